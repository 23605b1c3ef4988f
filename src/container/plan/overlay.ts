import type { InjectorModule } from '../module.js';

/**
 * Lays one built module over another, as the parent for a container that sees both: first what `module` sees, then what
 * `base` sees. A module has one parent and cannot change once built, so this gives a stand-in for it, which shares its
 * providers and instances and differs only in what lies above.
 */
export function overlay(module: InjectorModule, base: InjectorModule): InjectorModule {
  const parent = module.parent ? overlay(module.parent, base) : base;
  const own = module.table!;
  const above = parent.table!;
  const plan = variantOf(own.plan, {
    parent: above.plan,
    hasConfig: own.plan.hasConfig || above.plan.hasConfig,
    hasOverrides: own.plan.hasOverrides || above.plan.hasOverrides,
  });
  return variantOf(module, { parent, table: variantOf(own, { parent: above, plan, configs: undefined }) });
}

function variantOf<T extends object>(original: T, changes: Partial<T>): T {
  return Object.assign(Object.create(original) as T, changes);
}
