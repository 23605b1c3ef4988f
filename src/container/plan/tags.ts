import { baseOf, descriptorOf } from '../../reflection/read.js';
import type { ClassType } from '../../reflection/type.js';
import { Tag } from '../tag.js';
import { scopeFault } from './faults.js';
import { satisfiedBy } from './heritage.js';
import { sameToken } from './keys.js';
import type { Key, Keys } from './keys.js';
import { listAt } from './list-at.js';
import { endOf } from './lookup.js';
import { derived, need } from './node.js';
import type { Need, Node } from './node.js';
import type { Plan } from './plan.js';

/** A tag's class, and for each member the nodes of its token, one for each scope. */
export interface TagMembers {
  readonly tag: Key;
  readonly members: Node[][];
}

/** Drops what an earlier plan of this tree registered with the same context. */
export function forgetTags({ context: { tagRegistry }, tables }: Plan): void {
  if (tagRegistry.tags.length === 0) return;
  const listed = new Set([...tables.keys()].flatMap((own) => [...own.providers, ...own.overrides]));
  tagRegistry.tags = tagRegistry.tags.filter(
    ({ tagProvider, module }) => !tables.has(module) || !listed.has(tagProvider),
  );
}

/** Files each tagged provider under its tag and the tags that it extends. */
export function indexTags(plan: Plan): Map<unknown, TagMembers[]> {
  const index = new Map<unknown, TagMembers[]>();
  for (const { tagProvider, module } of plan.context.tagRegistry.tags) {
    const table = plan.tables.get(module);
    const key = plan.keys.of(tagProvider);
    const nodes = [...(table?.declared(key) ?? []), ...(table?.overrides?.declared(key) ?? [])];
    for (let owner: Function | undefined = tagProvider.tag.constructor; owner; owner = baseOf(owner)) {
      const tag = plan.keys.of(owner);
      const namesakes = listAt(index, tag.key);
      if (!namesakes.some((entry) => entry.tag === tag)) namesakes.push({ tag, members: [] });
      if (nodes.length > 0) namesakes.find((entry) => entry.tag === tag)!.members.push(nodes);
    }
  }
  return index;
}

export function isTag(key: Key, keys: Keys): boolean {
  return satisfiedBy(key, keys).some((base) => base.key === 'mortise#Tag');
}

/** Whether a class is a tag that is made from its members, rather than by a constructor that chooses its own. */
export function isPlainTag(source: Function | undefined): boolean {
  if (!(source?.prototype instanceof Tag)) return false;
  const parameters = descriptorOf(source)?.parameters;
  return parameters ? parameters[0]?.type.kind === 'array' : baseOf(source) === Tag || isPlainTag(baseOf(source));
}

/** The node that gathers a tag's members for `asker`. Undefined if the token is no tag. */
export function tagNode(key: Key, label: string, asker: Node, wanted: Need): Node | undefined {
  const { plan } = asker.table;
  const type = key.type?.kind === 'ref' ? key.type : undefined;
  const bare = plan.keys.bare(key);
  const entries: TagMembers[] = [];
  for (let within: Plan | undefined = plan; within; within = within.parent) {
    entries.unshift(...(within.tags.get(bare.key) ?? []).filter(({ tag }) => sameToken(tag, bare)));
  }
  if (entries.length === 0 && !isTag(key, plan.keys)) return undefined;

  const targets = new Set<Node>();
  const outOfScope = new Set<Node>();
  for (const nodes of entries.flatMap(({ members }) => members)) {
    const winners = nodes.map((node) => node.winner());
    const member = winners.find(({ scope }) => scope === asker.scope) ?? winners.find(({ scope }) => scope === '');
    if (member) targets.add(endOf(member));
    else outOfScope.add(winners[0]);
  }
  for (const member of outOfScope) plan.fault(asker, scopeFault(asker, wanted, member), wanted, member);
  // A member that has no value is left out, so that a factory can decide not to take part.
  const needs = [...targets].map((target) => ({ ...need('member', { optional: true }, 0, wanted), target }));
  const owner = key.owner ?? entries[0]?.tag.owner ?? type?.declaration?.().value?.() ?? Tag;
  return derived(asker, label, (args) => new (owner as ClassType)(args.filter((arg) => arg !== undefined)), needs);
}
