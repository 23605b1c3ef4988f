/// <reference lib="esnext.disposable" preserve="true" />
export { BuildContext } from './container/build-context.js';
export { ConfigurationProviderRegistry } from './container/configure-provider.js';
export type { ConfigureProviderEntry, ConfigureProviderOptions } from './container/configure-provider.js';
export { InjectorContext } from './container/context.js';
export {
  AsyncProviderError,
  CircularDependencyError,
  ConfigurationInvalidError,
  DependenciesUnmetError,
  ServiceNotFoundError,
} from './container/errors.js';
export { injectedFunction, partialFactory } from './container/injected-function.js';
export { Injector } from './container/injector.js';
export { onStart, TransientInjectionTarget } from './container/markers.js';
export type { Inject, Lazy, PartialFactory } from './container/markers.js';
export { InjectorModule } from './container/module.js';
export type { ExportType, InjectorModuleConfig } from './container/module.js';
export type { PreparedProvider } from './container/prepared-providers.js';
export {
  getProviders,
  getScope,
  isClassProvider,
  isExistingProvider,
  isFactoryProvider,
  isInjectionProvider,
  isProvided,
  isScopedProvider,
  isTransient,
  isValueProvider,
  resolveToken,
} from './container/provider-helpers.js';
export { provide } from './container/providers.js';
export type {
  ClassProvider,
  ExistingProvider,
  FactoryProvider,
  NormalizedProvider,
  Provider,
  ProviderBase,
  ProviderProvide,
  ProviderScope,
  ProviderWithScope,
  ValueProvider,
} from './container/providers.js';
export type { Resolver, Scope, Setter } from './container/resolvers.js';
export { Tag, TagProvider, TagRegistry } from './container/tag.js';
export {
  findModuleForConfig,
  getContainerToken,
  getContainerTokenFromType,
  getInjectOptions,
  nominalCompatibility,
} from './container/token-helpers.js';
export type { ContainerToken } from './container/token-helpers.js';
export { InjectionToken, optional, tokenLabel } from './container/tokens.js';
export type { ResolveToken, Token } from './container/tokens.js';
export type { Problem } from './reflection/errors.js';
export { InjectorError } from './reflection/errors.js';
export { isType, typeOf } from './reflection/type.js';
export type { AbstractClassType, ClassType, ReceiveType, Type } from './reflection/type.js';
export type {
  AfterDate,
  AfterNow,
  Alpha,
  Alphanumeric,
  Ascii,
  BeforeDate,
  BeforeNow,
  Decimal,
  Email,
  Env,
  Excludes,
  ExclusiveMaximum,
  ExclusiveMinimum,
  Includes,
  integer,
  MapName,
  Maximum,
  MaxLength,
  Minimum,
  MinLength,
  MultipleOf,
  Negative,
  NegativeNoZero,
  Pattern,
  Positive,
  PositiveNoZero,
  UUID,
  Validate,
} from './schema/constraint-types.js';
export { serviceProvider } from './services/service-provider.js';
export type { ServiceProvider, Services } from './services/service-provider.js';
