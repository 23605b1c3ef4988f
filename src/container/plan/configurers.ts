import { aliasTarget, typeText } from '../../reflection/nodes.js';
import type { ConfigureProviderEntry } from '../configure-provider.js';
import { aliasChain, servingMatches, tablesFor } from './fallbacks.js';
import { unusableTypeFix } from './faults.js';
import type { Key } from './keys.js';
import { listAt } from './list-at.js';
import { endOf } from './lookup.js';
import type { Node } from './node.js';
import { withOverrides } from './overrides.js';
import type { Plan } from './plan.js';
import { tablesByKey } from './table.js';
import type { Table } from './table.js';

/** A `configureProvider` call, and the module in which its parameters are looked up. */
export interface PlacedEntry {
  readonly entry: ConfigureProviderEntry;
  readonly table: Table;
}

/** For each node, the `configureProvider` functions that reach it, in running order. */
export function assignConfigurers(plan: Plan): Map<Node, PlacedEntry[]> {
  const tables = [...plan.tables.values()];
  const registry = plan.context.globalConfigurationProviderRegistry;
  const globals = new Set(registry.configurations);
  const homes = new Map<ConfigureProviderEntry, Table>();
  for (const table of tables) {
    const { configurationProviderRegistry: local, globalConfigurationProviderRegistry: global } = table.module;
    for (const entry of global.configurations) globals.add(entry);
    for (const entry of [...local.configurations, ...global.configurations]) homes.set(entry, table);
  }
  registry.configurations = [...globals];
  const everywhere = tablesByKey(globals.size > 0 ? tables.flatMap(withOverrides) : []);
  const entries = [...new Set([...homes.keys(), ...globals])].sort(
    (a, b) => a.options.order - b.options.order || +globals.has(a) - +globals.has(b) || a.sequence - b.sequence,
  );

  const assigned = new Map<Node, PlacedEntry[]>();
  for (const entry of entries) {
    const table = homes.get(entry) ?? tables.at(-1)!;
    const key = providedKey(plan.keys.of(entry.type), plan);
    if (key.key === undefined) {
      plan.report(
        'invalid',
        `configureProvider cannot match ${typeText(key.type!)}.`,
        unusableTypeFix(key.type!),
        table,
      );
    }
    const reach = globals.has(entry) ? tablesFor(key, everywhere, plan.keys) : withOverrides(table);
    const matched = reach.flatMap((own) => servingMatches(own, key).map(({ node }) => node));
    // An alias makes no instance, so what is meant for it goes to the provider that does.
    const nodes = [...matched, ...matched.flatMap((node) => standInsFor(node, key))].map((node) =>
      endOf(node.winner()),
    );
    for (const node of new Set(nodes)) listAt(assigned, node).push({ entry, table });
  }
  return assigned;
}

/** The overrides that took a node's place as an implementation, and satisfy a token as it did. */
function standInsFor({ displacedBy = [] }: Node, key: Key): Node[] {
  return displacedBy.filter((override) =>
    servingMatches(override.table.overrides!, key).some(({ node }) => node === override),
  );
}

/** An alias that nobody provides stands for the type that it names. */
function providedKey(key: Key, plan: Plan): Key {
  if (!key.type || !aliasTarget(key.type)) return key;
  const tables: Table[] = [];
  for (let within: Plan | undefined = plan; within; within = within.parent) {
    for (const table of within.tables.values()) tables.push(...withOverrides(table));
  }
  for (const step of aliasChain(key, plan.keys)) {
    if (tables.some((table) => servingMatches(table, step).length > 0)) return step;
  }
  return key;
}
