import { distance, servesArguments } from './heritage.js';
import type { Key } from './keys.js';
import type { Node } from './node.js';
import type { Match, Table } from './table.js';

/** What a lookup came to. With no `node`, the other fields say what it had to pass over. */
export interface Found {
  node?: Node;
  /** A provider that is as good a match as `node`. */
  tie?: Node;
  outOfScope?: Node;
  /** The token is the asker's own. */
  self?: boolean;
}

/** Which provider answers a token for `asker`, looking from `from` if given, and else from where the asker lives. */
export function lookUp(key: Key, asker: Node, from?: Table): Found {
  const { plan } = asker.table;
  const found: Found = { node: undefined, tie: undefined };
  const start = from ?? asker.table;
  if (plan.hasOverrides && findOverride(key, asker, start, found)) return found;

  let hit = search(key, asker, from, found);
  const args = !hit && !found.outOfScope && plan.keys.argumentsOf(key);
  if (args) {
    hit = search(plan.keys.bare(key), asker, from, found, args);
    const generic = found.node;
    const overridden = (table: Table): boolean => findOverride(key, asker, table, found, generic);
    if (hit && plan.hasOverrides && (overridden(start) || overridden(generic!.table))) return found;
  }
  // An override inside an import also holds for what that import exports.
  if (hit && plan.hasOverrides) findOverride(key, asker, found.node!.table, found);
  return found;
}

function search(key: Key, asker: Node, from: Table | undefined, found: Found, args?: readonly string[]): boolean {
  const { before, after } = from ? ({} as Partial<Node>) : asker;
  if (before?.some((table) => choose(table.matches(key), asker, found, args))) return true;
  for (let table: Table | undefined = from ?? asker.table; table; table = table.parent) {
    if (choose(table.matches(key), asker, found, args)) return true;
  }
  return after?.some((table) => choose(table.matches(key), asker, found, args)) ?? false;
}

/** The outermost override of exactly this token, or of the instantiation of `generic` that satisfies it. */
function findOverride(key: Key, asker: Node, table: Table | undefined, found: Found, generic?: Node): boolean {
  const applies = ({ node, steps, args }: Match): boolean =>
    (steps === 0 && !args) || node.table.plan.keys.bare(node.key).key === generic?.key.key;
  let hit = false;
  for (; table; table = table.parent) {
    const exact = table.overrides?.matches(key).filter(applies);
    if (exact && choose(exact, asker, found)) hit = true;
  }
  return hit;
}

/** Picks from one module's matches, which come best first. Of equals, one in the asker's scope beats an unscoped one. */
function choose(matches: readonly Match[], asker: Node, found: Found, args?: readonly string[]): boolean {
  let best: Match | undefined;
  let chosen: Node | undefined;
  let tie: Node | undefined;
  for (let index = 0; index < matches.length; index++) {
    const match = matches[index];
    if (best && distance(match) > distance(best)) break;
    // Past the best match's origin there is no tie, and only a provider in the asker's scope can still beat it.
    if (best && match.origin !== best.origin && chosen!.scope === asker.scope) break;
    if (args && !servesArguments(match, args)) continue;
    const node = match.node.winner();
    if (endOf(node, asker) === asker) {
      // A wrapper is never the match for its own parameter.
      found.self ||= node === asker && match.steps === 0;
    } else if (node.scope !== '' && node.scope !== asker.scope) {
      found.outOfScope ??= node;
    } else if (!chosen || (node.scope !== '' && chosen.scope === '')) {
      best = match;
      chosen = node;
      tie = undefined;
    } else if (match.origin === best!.origin && node.table === chosen.table && node.scope === chosen.scope) {
      if (endOf(node, asker) !== endOf(chosen, asker)) tie ??= node;
    }
  }
  if (!chosen) return false;
  found.node = endOf(chosen, asker);
  found.tie = tie;
  return true;
}

/**
 * Where a chain of aliases ends, so that edges can skip it. An alias itself looks only one step ahead, which keeps
 * this from recursing. A chain that breaks off or runs in a circle ends at its last alias, which reports the fault.
 */
export function endOf(node: Node, asker?: Node): Node {
  if (node.recipe !== 'alias' || asker?.recipe === 'alias') return node;
  const chain = new Set<Node>();
  let end = node;
  while (end.recipe === 'alias' && !end.end && !chain.has(end)) {
    chain.add(end);
    end.table.plan.link(end);
    end = end.needs[0].target ?? end;
  }
  end = end.end ?? end;
  for (const alias of chain) alias.end = end;
  return end;
}
