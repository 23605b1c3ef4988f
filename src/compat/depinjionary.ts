import { OpenContainer } from '../container/open/open-container.js';
import type { NormalizedProvider } from '../container/providers.js';
import type { Token as CoreToken } from '../container/tokens.js';
import { TYPE_SLOTS } from '../reflection/descriptor.js';
import { InjectorError } from '../reflection/errors.js';
import { missingTypeArgument } from '../reflection/type.js';
import type { ClassType } from '../reflection/type.js';
import { constructorTokens } from './constructor-tokens.js';
import { providerObjects, recipeIn } from './entries.js';

/** What a provider is registered under: a string, a symbol, a class, or any other token of Mortise's. */
// oxlint-disable-next-line no-wrapper-object-types -- Code written for Depinjionary may type a token as `Symbol`.
export type Token<T = unknown> = CoreToken<T> | Symbol;

/** How a token's value is made. With `provide` alone, that class is constructed. */
export interface Provider<T = any> {
  provide: Token;
  useClass?: ClassType<T>;
  useValue?: T;
  /** It runs once, and a promise is awaited. */
  useFactory?: (...args: any[]) => T | PromiseLike<T>;
  /** The tokens to pass to the factory or the constructor. */
  injectTokens?: readonly Token[];
}

/** A container. Each value is made once, when it is first needed. */
export interface ContainerInterface {
  /** The value of a token, or of the type argument. */
  resolve<T = any>(token?: Token<T>): Promise<T>;
}

let latest: ContainerInterface | undefined;

/** Makes containers, and remembers the latest. */
export const ContainerResolver = {
  /** A new container. Earlier ones go on working. */
  init(providers: readonly Provider[]): ContainerInterface {
    const engine = new OpenContainer('root', [], 'await');
    engine.register(providerObjects<Provider>(providers, 'provide').map(translate));
    const resolve = async (token: unknown = missingTypeArgument('resolve')): Promise<any> => engine.getAsync(token);
    return (latest = Object.defineProperty({ resolve }, TYPE_SLOTS, { value: { resolve: 0 } }));
  },

  /** The container that `init` made last. */
  get(): ContainerInterface {
    if (latest) return latest;
    throw new InjectorError('There is no container yet. Call ContainerResolver.init(providers) first.');
  },
};

/** Makes TypeScript emit `design:paramtypes` for a class. With the transform it is not needed. */
export function Injectable(): (target: Function, context?: unknown) => void {
  return () => {};
}

function translate(provider: Provider): NormalizedProvider {
  const { useClass, useValue, useFactory } = provider;
  const provide = provider.provide as CoreToken;
  const inject = provider.injectTokens as CoreToken[] | undefined;
  const recipe = recipeIn(provider);
  if (recipe === 'useValue') return { provide, useValue };
  if (recipe === 'useFactory') {
    if (!inject || typeof useFactory !== 'function') return { provide, useFactory };
    // The container leaves a promise that was given as a value alone, but here a factory gets what it resolves to.
    return { provide, inject, useFactory: async (...args) => useFactory(...(await Promise.all(args))) };
  }
  const fix = 'Provide the class with useFactory and injectTokens';
  return {
    provide,
    ...(recipe && { useClass }),
    inject: inject ?? constructorTokens(useClass ?? provide, () => undefined, fix),
  };
}
