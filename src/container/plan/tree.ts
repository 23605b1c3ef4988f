import type { InjectorModule } from '../module.js';

/** The top of the tree that a module is built with: its highest ancestor that is not built yet. */
export function topOf(module: InjectorModule): InjectorModule {
  while (module.parent && !module.parent.table) module = module.parent;
  return module;
}

/** A module and all below it, each after its imports, and those in order. */
export function importsFirst(top: InjectorModule): InjectorModule[] {
  const modules: InjectorModule[] = [];
  for (const stack = [top]; stack.length > 0;) {
    const module = stack.pop()!;
    modules.push(module);
    for (const child of module.getChildren()) {
      // It is true already, unless the module was put into `imports` by hand.
      child.parent = module;
      stack.push(child);
    }
  }
  return modules.reverse();
}

/**
 * The modules whose config these can inject, nearest first: themselves, their ancestors, then their imports,
 * the last first, as for providers.
 */
export function* visibleModules(modules: readonly InjectorModule[]): Generator<InjectorModule> {
  for (const module of modules) {
    for (let above: InjectorModule | undefined = module; above; above = above.parent) yield above;
  }
  const importsOf = (module: InjectorModule): InjectorModule[] => module.getChildren().reverse();
  const below = modules.flatMap(importsOf);
  for (const module of below) {
    yield module;
    below.push(...importsOf(module));
  }
}
