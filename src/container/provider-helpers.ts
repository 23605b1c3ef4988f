import { missingTypeArgument } from '../reflection/type.js';
import { Keys, sameToken } from './plan/keys.js';
import { normalize } from './providers.js';
import type {
  ClassProvider,
  ExistingProvider,
  FactoryProvider,
  Provider,
  ProviderProvide,
  ProviderScope,
  ProviderWithScope,
  ValueProvider,
} from './providers.js';
import type { Token } from './tokens.js';

function has(value: unknown, key: string): boolean {
  return typeof value === 'object' && value !== null && 'provide' in value && Object.hasOwn(value, key);
}

/** Whether a value is a provider object of any kind. A bare class is not. */
export function isInjectionProvider(value: unknown): value is Provider {
  return has(value, 'provide');
}

/** Whether a value is a provider object with `scope`. */
export function isScopedProvider(value: unknown): value is ProviderProvide & ProviderScope {
  return has(value, 'scope');
}

/** Whether a value is a provider object with `useValue`. */
export function isValueProvider(value: unknown): value is ValueProvider<any> {
  return has(value, 'useValue');
}

/** Whether a value is a provider object with `useExisting`. */
export function isExistingProvider(value: unknown): value is ExistingProvider<any> {
  return has(value, 'useExisting');
}

/** Whether a value is a provider object with `useFactory`. */
export function isFactoryProvider(value: unknown): value is FactoryProvider<any> {
  return has(value, 'useFactory');
}

/** Whether a value is a provider object that constructs a class. */
export function isClassProvider(value: unknown): value is ClassProvider<any> {
  return (
    isInjectionProvider(value) && ![isValueProvider, isExistingProvider, isFactoryProvider].some((is) => is(value))
  );
}

/** Whether a provider makes a new value for each consumer. */
export function isTransient(provider: ProviderWithScope): boolean {
  return normalize(provider).transient === true;
}

/** A provider's token, through tags. */
export function resolveToken(provider: ProviderWithScope): Token {
  return normalize(provider).provide;
}

/** A provider's scope, or `''` if it has none. */
export function getScope(provider: ProviderWithScope): string {
  return normalize(provider).scope ?? '';
}

/** The providers of a scope. Those without one count as `'module'`. */
export function getProviders(providers: ProviderWithScope[], requestScope: string): Provider[] {
  return providers.filter((provider) => (getScope(provider) || 'module') === requestScope);
}

/** Whether a list has a provider for exactly this token. */
export function isProvided<T>(providers: ProviderWithScope[], token?: Token<T>): boolean {
  const keys = new Keys();
  const wanted = keys.of(token ?? missingTypeArgument('isProvided'));
  return providers.some((provider) => provider && sameToken(keys.of(resolveToken(provider)), wanted));
}
