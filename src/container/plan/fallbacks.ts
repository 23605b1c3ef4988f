import { aliasTarget, MAX_ALIASES } from '../../reflection/nodes.js';
import { servesArguments } from './heritage.js';
import { OPEN } from './keys.js';
import type { Key, Keys } from './keys.js';
import { listAt } from './list-at.js';
import type { Node } from './node.js';
import type { Match, Table } from './table.js';

/** One module's exact matches for a token. For want of any, the generic providers that serve an instantiation. */
export function servingMatches(table: Table, key: Key): readonly Match[] {
  const exact = table.matches(key);
  const { keys } = table.plan;
  const args = exact.length === 0 && keys.argumentsOf(key);
  return args ? table.matches(keys.bare(key)).filter((match) => servesArguments(match, args)) : exact;
}

/** Whether a node is among the serving matches of the table that lists it. */
export function satisfies(node: Node, key: Key, table: Table = node.table): boolean {
  return servingMatches(table, key).some((match) => match.node === node);
}

/** The providers of a generic class's instantiations. None for a token that is no class. */
export function instantiationsOf(table: Table, key: Key): Node[] {
  return table.matches(key).flatMap(({ node, steps, args }) => (key.owner && steps === 0 && args ? node : []));
}

/** The tables that may have serving matches for a token. One may be in both lists, which are shared and not copied. */
export type TableFinder = (key: Key) => [exact: readonly Table[], generic: readonly Table[]];

export function tableFinder(tables: readonly Table[], keys: Keys): TableFinder {
  const byKey = new Map<unknown, Table[]>();
  // A table that has only other instantiations is not among these, or each would be searched for every one.
  const generic = new Map<unknown, Table[]>();
  for (const table of tables) {
    for (const [key, matches] of table.index) {
      listAt(byKey, key).push(table);
      if (matches.some(isOpen)) listAt(generic, key).push(table);
    }
  }
  return (key) => [byKey.get(key.key) ?? [], generic.get(keys.bare(key).key) ?? []];
}

function isOpen({ args }: Match): boolean {
  return !args || args.join().includes(OPEN);
}

/**
 * A token and, if it is an alias, each type that a lookup tries in turn when nobody provides it. One at a time, since
 * the key of `typeof x` reads `x`, which need not exist while the alias is provided.
 */
export function* aliasChain(key: Key, keys: Keys): Generator<Key> {
  for (let depth = 0; depth < MAX_ALIASES; depth++) {
    yield key;
    const target = key.type && aliasTarget(key.type);
    if (!target) return;
    key = keys.ofType(target);
  }
}
