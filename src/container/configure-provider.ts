import type { Type } from '../reflection/type.js';
import { Keys } from './plan/keys.js';
import { satisfiedBy } from './plan/heritage.js';
import type { Token } from './tokens.js';

/** How a `configureProvider` function runs. */
export interface ConfigureProviderOptions {
  /** Lower runs first. The default is 0. */
  order: number;
  /** What the function returns takes the instance's place. */
  replace: boolean;
  /** It reaches the providers of every module, not only this module's and those exported to it. */
  global: boolean;
}

/** One call of `configureProvider`. */
export interface ConfigureProviderEntry {
  type: Type;
  options: ConfigureProviderOptions;
  call: Function;
  /** @internal Counts registrations over all registries: the last word on order. */
  sequence: number;
}

let sequence = 0;

/** The `configureProvider` functions of a module, or the global ones of a build. */
export class ConfigurationProviderRegistry {
  configurations: ConfigureProviderEntry[] = [];

  /** Registers a function for the providers that satisfy `type`. */
  add(type: Type, call: Function, options: ConfigureProviderOptions): void {
    this.configurations.push({ type, call, options, sequence: sequence++ });
  }

  /** Copies the entries that another registry lacks into it. */
  mergeInto(registry: ConfigurationProviderRegistry): void {
    for (const entry of this.configurations) {
      if (!registry.configurations.includes(entry)) registry.configurations.push(entry);
    }
  }

  /** The entries that apply to a provider of this token. */
  get(token: Token): ConfigureProviderEntry[] {
    const keys = new Keys();
    const satisfied = satisfiedBy(keys.of(token), keys).map(({ key }) => key);
    return this.configurations.filter(({ type }) => satisfied.includes(keys.of(type).key));
  }
}
