import type { AbstractClassType, ClassType, ReceiveType } from '../reflection/type.js';
import { missingTypeArgument } from '../reflection/type.js';
import type { TagProvider } from './tag.js';
import type { OptionalToken, Token } from './tokens.js';

/** The options that every provider object takes. */
export interface ProviderBase<T = any> {
  /** Makes a new value for each consumer and each `get`. */
  transient?: boolean;
  /** Runs at `start()`, in place of the value's `[onStart]()`. */
  start?(value: T): unknown;
  /** Runs at disposal, in place of the value's `Symbol.asyncDispose` or `Symbol.dispose`. */
  dispose?(value: T): unknown;
  /** @internal What else to suggest for a parameter that nothing in the container is likely to be meant for. */
  advise?(parameter: string): string;
}

/** The scope that a provider lives in. */
export interface ProviderScope {
  /** Each scope of this name has its own instance. With none, there is one instance for all. */
  scope?: string;
}

interface InjectList {
  /** The tokens to pass as arguments, in place of the parameters' types. It needs no transform. */
  inject?: readonly (Token | OptionalToken)[];
}

/** Provides a value that exists already. It stays the caller's to dispose. */
export interface ValueProvider<T> extends ProviderBase<T> {
  provide: Token<T>;
  /** `undefined` means "no value": the provider then waits for `set`. */
  useValue: T;
}

/** Provides an instance of a class. */
export interface ClassProvider<T> extends ProviderBase<T>, InjectList {
  provide: Token<T>;
  /** The class to construct. It defaults to `provide`. */
  useClass?: ClassType<T>;
}

/** Provides another token's value under this one. */
export interface ExistingProvider<T> extends ProviderBase<T> {
  provide: Token<T>;
  useExisting: Token<T>;
}

/** Provides what a function returns. Its parameters are injected, and a promise is awaited. */
export interface FactoryProvider<T> extends ProviderBase<T>, InjectList {
  provide: Token<T>;
  useFactory: (...args: any[]) => T | undefined | Promise<T | undefined>;
}

/** A provider written as an object. */
export type ProviderProvide<T = any> = ValueProvider<T> | ClassProvider<T> | ExistingProvider<T> | FactoryProvider<T>;

/** A class, a provider object or a tagged provider. */
export type Provider<T = any> = AbstractClassType | ProviderProvide<T> | TagProvider<T>;

/** A provider object, with its scope. */
export type NormalizedProvider<T = any> = ProviderProvide<T> & ProviderScope;

/** An entry of a module's providers. */
export type ProviderWithScope<T = any> = AbstractClassType | NormalizedProvider<T> | TagProvider<any>;

type Factory<T> = FactoryProvider<T>['useFactory'];
/** A class whose constructor is private or protected is no `AbstractClassType`, but its prototype tells its type. */
type ClassWithHiddenConstructor<T> = { readonly prototype: T };
/** `Token` admits any function, and with that any class. This admits only a class that fits. */
type FittingToken<T> =
  | Exclude<Token<T>, Function>
  | AbstractClassType<T>
  | ClassWithHiddenConstructor<T>
  | ((...args: any[]) => unknown);
type ProvideOptions<T> = ProviderBase<T> &
  ProviderScope &
  InjectList & { useValue?: T; useClass?: ClassType<T>; useExisting?: FittingToken<T>; useFactory?: Factory<T> };

/**
 * A provider whose token is the type `T`. A class means `useClass`, a function `useFactory`, an object holds provider
 * options, and nothing means "construct `T`". It needs the transform.
 */
export function provide<T>(
  provider?: ProvideOptions<T> | ClassType<T> | Factory<T>,
  type?: ReceiveType<T>,
): NormalizedProvider {
  const token = type ?? missingTypeArgument('provide');
  if (typeof provider !== 'function') return { ...provider, provide: token };
  return isClass(provider) ? { provide: token, useClass: provider } : { provide: token, useFactory: provider };
}

/** Class syntax, or an older constructor function: one whose prototype has methods or a base. */
function isClass(target: Function): target is ClassType {
  const prototype = Object.getOwnPropertyDescriptor(target, 'prototype');
  return (
    prototype !== undefined &&
    (!prototype.writable ||
      Reflect.ownKeys(prototype.value).length > 1 ||
      Object.getPrototypeOf(prototype.value) !== Object.prototype)
  );
}

/** Any form of provider as a provider object. */
export function normalize(provider: ProviderWithScope): NormalizedProvider {
  if (typeof provider === 'function') return { provide: provider };
  return isTagProvider(provider) ? provider.provider : provider;
}

/** By its shape, since a library may have made it with its own copy of Mortise. */
export function isTagProvider(value: unknown): value is TagProvider<any> {
  return (
    typeof value === 'object' &&
    value !== null &&
    'tag' in value &&
    typeof value.tag === 'object' &&
    'provider' in value
  );
}
