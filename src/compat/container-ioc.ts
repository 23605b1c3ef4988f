import { OpenContainer } from '../container/open/open-container.js';
import type { NormalizedProvider } from '../container/providers.js';
import type { Token } from '../container/tokens.js';
import { TYPE_SLOTS } from '../reflection/descriptor.js';
import { InjectorError } from '../reflection/errors.js';
import { missingTypeArgument } from '../reflection/type.js';
import type { ClassType } from '../reflection/type.js';
import { AnnotatorProvider } from './annotator.js';
import { constructorTokens } from './constructor-tokens.js';
import { providerObjects, recipeIn } from './entries.js';

export { InjectionToken } from '../container/tokens.js';
export { AnnotatorProvider } from './annotator.js';
export type { IMetadataAnnotator } from './annotator.js';

/** How long a provider's value is kept. */
export enum LifeTime {
  /** It is made once. The default for a class. */
  Persistent,
  /** It is made for each consumer and each `resolve`. The default for a factory. */
  PerRequest,
}

interface Registration {
  token: Token;
  useClass?: ClassType;
  useValue?: any;
  useFactory?: (...args: any[]) => any;
  /** The tokens to pass to the factory or the constructor. */
  inject?: readonly Token[];
  lifeTime?: LifeTime;
}

/** It names its class, because an annotator may give a subclass what was kept for its base. */
interface Injections {
  readonly owner: Function;
  readonly tokens: ReadonlyMap<number, Token>;
}

const INJECTABLE = 'mortise:injectable';
const INJECTIONS = 'mortise:injections';

/** Marks a class as a service. It is optional, except to make TypeScript emit `design:paramtypes`. */
export function Injectable(): (target: Function, context?: unknown) => void {
  return (target) => void AnnotatorProvider.get().defineMetadata(INJECTABLE, true, target);
}

/** Names the token of a constructor parameter. It needs `experimentalDecorators`. */
export function Inject(token: Token): (target: object, member: undefined, position: number) => void {
  return (owner, _, position) => {
    if (typeof owner !== 'function' || typeof position !== 'number') {
      throw new InjectorError('@Inject goes on a constructor parameter, and needs "experimentalDecorators".');
    }
    const tokens = new Map(injectionsOf(owner)).set(position, token);
    AnnotatorProvider.get().defineMetadata(INJECTIONS, { owner, tokens } satisfies Injections, owner);
  };
}

/** A container that takes providers at any time. */
export class Container {
  private readonly engine: OpenContainer;

  /** With a `parent`, it is the same as `parent.createScope()`. */
  constructor(parent?: Container) {
    this.engine = new OpenContainer(parent ? 'scope' : 'root', parent ? [parent.engine] : [], 'keep');
  }

  /** Adds providers, each in place of any earlier one for its token. */
  register(providers: ClassType | Registration | readonly (ClassType | Registration)[]): void {
    this.engine.register(providerObjects<Registration>([providers].flat(), 'token').map(translate));
  }

  /** The value of a token, or of the type argument, from this container or the nearest ancestor that has it. */
  resolve<T = any>(token: Token<T> = missingTypeArgument('resolve')): T {
    return this.engine.get(token) as T;
  }

  /** A child container. What it lacks comes from this one, which builds that with its own providers. */
  createScope(): Container {
    return new Container(this);
  }
}
Object.defineProperty(Container.prototype, TYPE_SLOTS, { value: { resolve: 0 } });

function injectionsOf(owner: Function): ReadonlyMap<number, Token> | undefined {
  const injections = AnnotatorProvider.get().getMetadata(INJECTIONS, owner) as Injections | undefined;
  return injections?.owner === owner ? injections.tokens : undefined;
}

function translate(registration: Registration): NormalizedProvider {
  const { token: provide, useClass, useValue, useFactory, inject, lifeTime } = registration;
  const recipe = recipeIn(registration);
  if (recipe === 'useValue') return { provide, useValue };
  if (recipe === 'useFactory') return { provide, useFactory, inject, transient: lifeTime !== LifeTime.Persistent };
  return {
    provide,
    ...(recipe && { useClass }),
    inject: inject ?? constructorTokens(useClass ?? provide, injectionsOf, 'Give the parameter an @Inject(token)'),
    transient: lifeTime === LifeTime.PerRequest,
  };
}
