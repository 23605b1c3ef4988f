import { typeText } from '../../reflection/nodes.js';
import type { ConfigureProviderEntry } from '../configure-provider.js';
import { aliasChain, satisfies, servingMatches, tableFinder } from './fallbacks.js';
import type { TableFinder } from './fallbacks.js';
import { unusableTypeFix } from './faults.js';
import type { Key } from './keys.js';
import { listAt } from './list-at.js';
import { endOf } from './lookup.js';
import type { Node } from './node.js';
import { withOverrides } from './overrides.js';
import type { Plan } from './plan.js';
import type { Match, Table } from './table.js';

/** A `configureProvider` call, and the module in which its parameters are looked up. */
export interface PlacedEntry {
  readonly entry: ConfigureProviderEntry;
  readonly table: Table;
}

/** For each node, the `configureProvider` functions that reach it, in running order. */
export function assignConfigurers(plan: Plan): Map<Node, PlacedEntry[]> {
  const tables = [...plan.tables.values()];
  const top = tables.at(-1)!;
  const registry = plan.context.globalConfigurationProviderRegistry;
  const globals = new Set(registry.configurations);
  const homes = new Map<ConfigureProviderEntry, Table>();
  for (const table of tables) {
    const { configurationProviderRegistry: local, globalConfigurationProviderRegistry: global } = table.module;
    for (const entry of global.configurations) globals.add(entry);
    for (const entry of [...local.configurations, ...global.configurations]) homes.set(entry, table);
  }
  registry.configurations = [...globals];
  const entries = [...new Set([...homes.keys(), ...globals])].sort(
    (a, b) => a.options.order - b.options.order || +globals.has(a) - +globals.has(b) || a.sequence - b.sequence,
  );

  const everywhere = tableFinder(entries.length > 0 ? tables.flatMap(withOverrides) : [], plan.keys);
  const assigned = new Map<Node, PlacedEntry[]>();
  for (const entry of entries) {
    const table = homes.get(entry) ?? top;
    const key = providedKey(plan.keys.of(entry.type), top, everywhere);
    if (key.key === undefined) {
      plan.report(
        'invalid',
        `configureProvider cannot match ${typeText(key.type!)}.`,
        unusableTypeFix(key.type!),
        table,
      );
    }
    const reach = globals.has(entry) ? everywhere(key).flat() : withOverrides(table);
    const matched = reach.flatMap((own) => reachedIn(own, key).map(({ node }) => node));
    // An alias makes no instance, so what is meant for it goes to the provider that does.
    const nodes = matched.flatMap((node) => withStandIns(node, key)).map((node) => endOf(node.winner()));
    for (const node of new Set(nodes)) listAt(assigned, node).push({ entry, table });
  }
  return assigned;
}

/** A node, and the overrides that took its place as an implementation and satisfy a token as it did. */
function withStandIns(node: Node, key: Key): Node[] {
  return [node, ...(node.displacedBy?.filter((override) => satisfies(override, key, override.table.overrides!)) ?? [])];
}

/** A bare generic class is not reached as an instantiation that is provided above it, since it never serves as that. */
function reachedIn(table: Table, key: Key): readonly Match[] {
  const matches = servingMatches(table, key);
  const provides = (own: Table): boolean => own.matches(key).length > 0;
  return !provides(table) && table.someAbove(provides) ? [] : matches;
}

/** An alias that nobody provides, in the tree under `top` or above it, stands for the type that it names. */
function providedKey(key: Key, top: Table, everywhere: TableFinder): Key {
  for (const step of aliasChain(key, top.plan.keys)) {
    const provides = (table: Table): boolean =>
      withOverrides(table).some((own) => servingMatches(own, step).length > 0);
    if (everywhere(step).some((tables) => tables.some(provides)) || top.someAbove(provides)) return step;
  }
  return key;
}
