import type { DeepPartial, InjectorModule } from '../container/module.js';
import { checkDefinition, type ModuleDefinition } from './definition.js';
import { AppModule } from './module.js';
import { exportCopies, recipeFor } from './recipe.js';

/** What `createModuleClass` returns: a class to extend, whose constructor takes some of its options. */
export type AppModuleClass<C extends object> = new (config?: DeepPartial<C>) => AppModule<C>;

/** A base for a module class: `class MailModule extends createModuleClass({ config: MailConfig }) {}`. */
export function createModuleClass<C extends object = {}>(definition: ModuleDefinition<C>): AppModuleClass<C> {
  checkDefinition(definition);
  /** The first instance takes the listed imports themselves, and each later one gets new ones like them. */
  let remake: (() => InjectorModule[]) | undefined;

  return class extends AppModule<C> {
    constructor(config: DeepPartial<C> = {} as DeepPartial<C>) {
      super(config, remake ? { ...definition, imports: remake } : definition);
      if (remake) exportCopies(this);
      else if (Array.isArray(definition.imports)) remake = recipeFor(this.imports);
    }
  };
}
