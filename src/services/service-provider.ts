import { InjectorError } from '../reflection/errors.js';
import { nearestName } from '../schema/nearest-name.js';
import { buildServices } from './build-services.js';
import type { Definition } from './build-services.js';

/** Injects an object that has the members of `T`, each resolved by its type. To the type checker it is just `T`. */
export type Services<T> = T;

/** `N`, if it can name a new service. If not, a sentence, which the compiler then shows as the type it expected. */
type NewName<S, N extends string> = string extends N
  ? 'The name of a service must be a string literal'
  : N extends keyof S
    ? `The service '${N}' is added already: use replace`
    : N;

declare const replaced: unique symbol;

/** No value has this type. It is here to put the service's name into the compiler's message. */
interface ReplacementFor<Name> {
  readonly [replaced]: Name;
}

interface ServiceOptions<T> {
  /** Runs at disposal, in place of the value's `Symbol.asyncDispose` or `Symbol.dispose`. */
  dispose?: (value: Awaited<T>) => unknown;
}

/** An immutable list of named services, whose types are `S`. `serviceProvider()` gives an empty one. */
export class ServiceProvider<S> {
  /** @internal */
  constructor(private readonly definitions: ReadonlyMap<string, Definition>) {}

  /** A provider with one more service. Its factory gets those that were added before it. */
  add<Name extends string, T>(
    name: NewName<S, Name>,
    factory: (services: S) => T,
    options?: ServiceOptions<T>,
  ): ServiceProvider<S & { readonly [K in Name]: T }> {
    if (typeof name !== 'string') throw new InjectorError('The name of a service must be a string.');
    if (this.definitions.has(name)) throw new InjectorError(`The service "${name}" is added already. Use replace.`);
    return this.define(name, factory, options);
  }

  /** A provider in which another factory makes a service. That factory gets all the other services added so far. */
  replace<Name extends keyof S & string>(
    name: Name,
    factory: (services: Omit<S, Name>) => NoInfer<S[Name] | ReplacementFor<Name>>,
    options?: ServiceOptions<S[Name]>,
  ): ServiceProvider<S> {
    if (this.definitions.has(name)) return this.define(name, factory, options);
    const near = nearestName(String(name), this.definitions.keys());
    const fix = near ? `Did you mean "${near}"?` : 'Use add.';
    throw new InjectorError(`There is no service "${String(name)}" to replace. ${fix}`);
  }

  /** An object with a property for each service, which is made when first read. `await using` disposes them. */
  build(): { readonly [K in keyof S]: S[K] } & AsyncDisposable {
    return buildServices(this.definitions) as S & AsyncDisposable;
  }

  private define<Next>(name: string, factory: unknown, options?: ServiceOptions<never>): ServiceProvider<Next> {
    if (typeof factory !== 'function') {
      throw new InjectorError(`The service "${name}" needs a function that makes it. For a value, write () => value.`);
    }
    const definition = { factory, dispose: options?.dispose, sees: this.definitions.size } as Definition;
    return new ServiceProvider(new Map(this.definitions).set(name, definition));
  }
}

/** Starts a list of named services, whose wiring the type checker proves. It needs no transform. */
export function serviceProvider(): ServiceProvider<{}> {
  return new ServiceProvider(new Map());
}
