import type { InjectorModule } from '../container/module.js';
import { AppModule } from './module.js';

/** A module and all that it imports, parent first. A module's imports are read only after it has been yielded. */
export function* modulesOf(root: InjectorModule): Generator<InjectorModule> {
  const seen = new Set<InjectorModule>();
  const pending = [root];
  for (let module = pending.pop(); module; module = pending.pop()) {
    if (seen.has(module)) continue;
    seen.add(module);
    yield module;
    for (const child of module.getChildren().reverse()) {
      // It is so already, unless `imports` was written as a class field.
      child.parent = module;
      pending.push(child);
    }
  }
}

/** The same, without the plain `InjectorModule`s. */
export function appModulesOf(root: InjectorModule): AppModule[] {
  return [...modulesOf(root)].filter((module) => module instanceof AppModule);
}
