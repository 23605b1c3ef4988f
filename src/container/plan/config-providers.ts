import type { ClassType } from '../../reflection/type.js';
import { findModuleForConfig } from '../token-helpers.js';
import type { Plan } from './plan.js';
import { isBare } from './sources.js';

/** Made as a plain class, a config class would hide the configured one, where that is in reach, behind its defaults. */
export function refuseConfigProviders(plan: Plan): void {
  const definitions = new Set<unknown>([...plan.tables.keys()].map((module) => module.configDefinition));
  for (const node of plan.nodes) {
    const { source, table, exportedTo = table } = node;
    if (!source || !definitions.has(source) || node.replacement || !isBare(node.provider, node.recipe)) continue;
    if (!findModuleForConfig(source as ClassType, [exportedTo.module])) continue;
    const message = `${node.label} is a config class, and as a provider it would hold only its defaults.`;
    plan.report('invalid', message, 'Remove it from the providers: config is injected without one.', table);
  }
}
