import { construct, equip, setProperties } from '../run/make.js';
import { UNMADE } from '../run/lifetime.js';
import type { Lifetime } from '../run/lifetime.js';
import { Pending } from '../run/pending.js';
import { Node, need } from './node.js';
import type { Derive, Need } from './node.js';

/** One instance that a knot makes. Each of its needs is another part, or a position among the knot's own needs. */
interface Part {
  readonly node: Node;
  /** A copy of the node from before `tie` rewrote it. */
  readonly original: Node;
  sources: (Part | number)[];
}

function partFor(node: Node): Part {
  return { node, original: Object.assign(Object.create(Node.prototype) as Node, node), sources: [] };
}

/**
 * Replaces a cycle of properties by one node, which makes all its members together, and from which each member then
 * takes its own. So the executors see no cycles, and a failure leaves no member cached with a half-made partner.
 */
export function tie(cycle: readonly Node[]): void {
  const members = new Set(cycle);
  const shared = new Map(cycle.filter(({ transient }) => !transient).map((node) => [node, partFor(node)]));
  const parts = [...shared.values()];
  const outside: Need[] = [];
  for (const part of parts) {
    part.sources = part.node.needs.map((edge) => {
      const target = edge.target!;
      if (!members.has(target)) return outside.push(edge) - 1;
      // A transient member is made anew for each edge that leads to it.
      const source = shared.get(target) ?? partFor(target);
      if (target.transient) parts.push(source);
      return source;
    });
  }

  const makeAll: Derive = (args, holder) => makeParts(parts, args, holder);
  const [{ table, provider, key, scope }] = shared.keys();
  const knot = new Node(-1, table, provider, key, 'derived', makeAll, scope, false);
  knot.needs = outside;
  knot.linked = true;
  table.plan.include(knot);
  for (const [node, part] of shared) {
    node.written = node.needs;
    node.needs = [{ ...need('member', {}), target: knot }];
    node.recipe = 'derived';
    node.source = (([values]) => (values as Map<Part, unknown>).get(part)) satisfies Derive;
  }
}

/** Constructs every part, and only then sets their properties. `args` are the values of the knot's own needs. */
function makeParts(parts: readonly Part[], args: unknown[], holder: Lifetime): Map<Part, unknown> {
  const values = new Map<Part, unknown>();
  const argsOf = ({ sources }: Part): unknown[] =>
    sources.map((source) => (typeof source === 'number' ? args[source] : values.get(source)));
  const fill = (part: Part): void => setProperties(part.original, values.get(part), argsOf(part));

  const fresh: Part[] = [];
  for (const part of parts) {
    // A member may have been `set`. One that is pending is waiting for this very call.
    const given = part.node.transient ? UNMADE : holder.peek(part.node);
    const unmade = given === UNMADE || given instanceof Pending;
    values.set(part, unmade ? construct(part.original, argsOf(part)) : given);
    if (unmade) fresh.push(part);
  }
  fresh.forEach(fill);
  for (const part of fresh.reverse()) {
    values.set(part, equip(part.original, values.get(part), argsOf(part), holder));
    part.node.count++;
  }
  // A configurer may have replaced a member.
  fresh.forEach(fill);
  return values;
}
