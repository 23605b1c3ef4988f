import { aliasTarget, isInject } from '../reflection/nodes.js';
import { descriptorOf, nodeOf } from '../reflection/read.js';
import { typeFromNode } from '../reflection/type.js';
import type { AbstractClassType, ClassType, Type } from '../reflection/type.js';
import type { TypeNode } from '../reflection/descriptor.js';
import { pathOfConfigClass } from './config/injection.js';
import type { InjectorModule } from './module.js';
import { satisfiedBy } from './plan/heritage.js';
import { Keys, sameToken } from './plan/keys.js';
import { visibleModules } from './plan/tree.js';
import type { InjectionToken, Token } from './tokens.js';

/** A key that is `===` for the same token. */
export type ContainerToken =
  | symbol
  | number
  | bigint
  | boolean
  | string
  | AbstractClassType<unknown>
  | InjectionToken
  | Function;

/** A key that is `===` for the same token, however it was written. */
export function getContainerToken(token: Token): ContainerToken {
  const keys = new Keys();
  const { key, type, value, owner } = keys.of(token);
  if (key === undefined && type) return Symbol.for(keys.text(type));
  const target = owner ?? (type?.kind === 'ref' && !type.args ? type.declaration?.().value?.() : undefined);
  // Classes from one declaration inside a function share an id, and only their identity tells them apart.
  if (typeof target === 'function' && descriptorOf(target)?.local) return target;
  return typeof key === 'string' && typeof value !== 'string' ? Symbol.for(key) : (value as ContainerToken);
}

/** `getContainerToken` for a type. */
export function getContainerTokenFromType(type: Type): ContainerToken {
  return getContainerToken(type);
}

/** `K` of `Inject<T, K>`, else its `T`. Undefined for a type that is not `Inject`. */
export function getInjectOptions(type: Type): Type | undefined {
  for (let node: TypeNode | undefined = nodeOf(type); node; node = aliasTarget(node)) {
    if (isInject(node)) return typeFromNode(node.args!.at(-1)!);
  }
  return undefined;
}

/** 0 if a provider of `provider` does not satisfy `token`; else 1 plus the steps of inheritance between them. */
export function nominalCompatibility(token: Type, provider: Type): number {
  const keys = new Keys();
  const wanted = keys.of(token);
  const match = satisfiedBy(keys.of(provider), keys).find((satisfied) => sameToken(satisfied, wanted));
  return match ? match.steps + 1 : 0;
}

/**
 * The module whose options a config class describes: among each module itself, its ancestors, then its imports. `path`
 * is `''`, or the property that holds a nested class.
 */
export function findModuleForConfig(
  config: ClassType,
  modules: InjectorModule[],
): { module: InjectorModule; path: string } | undefined {
  for (const module of visibleModules(modules)) {
    const path = pathOfConfigClass(module.configuration, config);
    if (path !== undefined) return { module, path };
  }
  return undefined;
}
