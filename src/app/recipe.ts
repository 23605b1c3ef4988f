// A module instance has one parent and one build. So each further instance of a module class needs imports of its own,
// made like those that its definition lists.
import { InjectorModule } from '../container/module.js';
import { InjectorError } from '../reflection/errors.js';
import { descriptorOf } from '../reflection/read.js';
import type { ClassType } from '../reflection/type.js';
import { AppModule } from './module.js';

/** Makes modules like these, as they are now. Each is constructed afresh, so it shares no state with its model. */
export function recipeFor(models: readonly InjectorModule[]): () => InjectorModule[] {
  const recipes = models.map(recipeForOne);
  return () => recipes.map((make) => make());
}

/** `begun` is the module, if its importer's constructor has made it already. */
function recipeForOne(model: InjectorModule): (begun?: InjectorModule) => InjectorModule {
  const { label, root, exportsDisabled, configDefinition } = model;
  const { name } = model as AppModule;
  const lists = listsOf(model).map((list) => [...list]);
  const layers = [...model.configuration.coded];
  const imports = model.imports.map((one) => ({ type: one.constructor, make: recipeForOne(one) }));

  return (begun) => {
    const module = begun ?? construct(model.constructor as ClassType<InjectorModule>, label);
    Object.assign(module, { root, exportsDisabled, model: model.model ?? model }, name !== undefined && { name });
    if (configDefinition) module.setConfigDefinition(configDefinition);
    for (const { values } of layers) module.configure(values);
    // The constructor has filled the start of each list. The rest was added to the model afterwards.
    for (const [at, list] of listsOf(module).entries()) list.push(...lists[at].slice(list.length));
    const unmatched = new Set(module.imports);
    for (const { type, make } of imports) {
      const made = make([...unmatched].find((one) => one.constructor === type));
      unmatched.delete(made);
      module.addImport(made);
    }
    exportCopies(module);
    return module;
  };
}

/** Where a module exports an import by its instance, puts in the import that was made like it. */
export function exportCopies(module: InjectorModule): void {
  module.exports = module.exports.map((entry) => {
    if (!(entry instanceof InjectorModule)) return entry;
    return module.imports.find(({ model }) => model === (entry.model ?? entry)) ?? entry;
  });
}

function listsOf(module: InjectorModule): unknown[][] {
  return [
    module.providers,
    module.exports,
    module.overrides,
    module.configurationProviderRegistry.configurations,
    module.globalConfigurationProviderRegistry.configurations,
    ...(module instanceof AppModule ? [module.controllers, module.middlewares] : []),
  ];
}

function construct(type: ClassType<InjectorModule>, label: string): InjectorModule {
  for (let at: Function = type; at !== InjectorModule; at = Object.getPrototypeOf(at)) {
    if (at.length === 0 && !descriptorOf(at)?.parameters?.length) continue;
    throw new InjectorError(
      `Module "${label}" is needed a second time, and its constructor takes arguments. Import it with \`imports: () => [...]\`.`,
    );
  }
  return new type();
}
