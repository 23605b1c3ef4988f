import { aliasTarget, MAX_ALIASES } from '../../reflection/nodes.js';
import { servesArguments } from './heritage.js';
import { OPEN } from './keys.js';
import type { Key, Keys } from './keys.js';
import { listAt } from './list-at.js';
import type { Node } from './node.js';
import type { Match, Table } from './table.js';

/** The generic providers of one module that serve an instantiation, such as `Store<User>`, for want of an exact one. */
export function genericMatches(table: Table, key: Key): readonly Match[] {
  const { type } = key;
  if (type?.kind !== 'ref' || !type.args) return [];
  const { keys } = table.plan;
  const args = type.args.map((arg) => keys.text(arg));
  return table.matches(keys.bare(key)).filter((match) => servesArguments(match, args));
}

/** One module's exact matches for a token, else its generic ones. */
export function servingMatches(table: Table, key: Key): readonly Match[] {
  const exact = table.matches(key);
  return exact.length > 0 ? exact : genericMatches(table, key);
}

/**
 * The providers of a generic class under its other spelling: for the class, its instantiations, and for an
 * instantiation, the class. With default type arguments, `Client` and `provide<Client>` look like one token.
 */
export function otherSpellings(table: Table, key: Key): Node[] {
  const bare = table.plan.keys.bare(key);
  if (!key.owner) return bare.key === key.key ? [] : table.declared(bare);
  return table.matches(key).flatMap(({ node, steps, args }) => (steps === 0 && args ? node : []));
}

/** Indexes tables. The result gives those of them that may have serving matches for a token. */
export function tableFinder(tables: readonly Table[], keys: Keys): (key: Key) => Table[] {
  const byKey = new Map<unknown, Table[]>();
  for (const table of tables) for (const key of table.keys()) listAt(byKey, key).push(table);
  // A table that has only other instantiations is left out, or each of them would be searched for every one.
  const generic = new Map<unknown, Table[]>();
  return (key) => {
    const bare = keys.bare(key);
    if (!generic.has(bare.key)) {
      generic.set(bare.key, byKey.get(bare.key)?.filter((table) => table.matches(bare).some(isOpen)) ?? []);
    }
    return [...new Set([...(byKey.get(key.key) ?? []), ...generic.get(bare.key)!])];
  };
}

function isOpen({ args }: Match): boolean {
  return !args || args.some((arg) => arg.includes(OPEN));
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
