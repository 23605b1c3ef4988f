import { ConfigurationProviderRegistry } from './configure-provider.js';
import { TagRegistry } from './tag.js';

/** What one build gathers from the whole module tree. */
export class BuildContext {
  /** The next `id`. */
  static ids = 0;

  /**
   * How many times a token is resolved by the interpreter before code is generated for it, or closures where that is
   * forbidden. `Infinity` keeps to the interpreter, which spares a page with a Content-Security-Policy its one
   * violation report.
   */
  static compileAfter = 64;

  id: number = BuildContext.ids++;

  /** Free for tools that take part in a build. Mortise keeps nothing in it. */
  runtimeContext: Record<string, unknown> = {};

  /** Every tagged provider. */
  tagRegistry: TagRegistry = new TagRegistry();

  /** Numbers the providers of the plan. */
  providerIndex: { offset: number; reserve(): number } = {
    offset: 0,
    reserve() {
      return this.offset++;
    },
  };

  /** Every module's `global` `configureProvider` functions. */
  globalConfigurationProviderRegistry: ConfigurationProviderRegistry = new ConfigurationProviderRegistry();
}
