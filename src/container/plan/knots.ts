import { construct, equip, setProperties } from '../run/make.js';
import { UNMADE } from '../run/lifetime.js';
import { Pending } from '../run/pending.js';
import { Node, need } from './node.js';
import type { Derive, Need } from './node.js';

/** One instance that a knot makes. Each of its needs is another part, or a position among the knot's own needs. */
interface Part {
  readonly node: Node;
  sources: (Part | number)[];
}

/**
 * Replaces a cycle of properties by one node, which makes all its members together, and from which each member then
 * takes its own. So the executors see no cycles, and a failure leaves no member cached with a half-made partner.
 */
export function tie(cycle: readonly Node[]): void {
  const members = new Set(cycle);
  const shared = new Map(
    cycle.filter(({ transient }) => !transient).map((node) => [node, { node, sources: [] } as Part]),
  );
  const parts = [...shared.values()];
  const outside: Need[] = [];
  for (const part of parts) {
    part.sources = part.node.needs.map((edge) => {
      const target = edge.target!;
      if (!members.has(target)) return outside.push(edge) - 1;
      // A transient member is made anew for each edge that leads to it.
      return shared.get(target) ?? parts[parts.push({ node: target, sources: [] }) - 1];
    });
  }
  // The members are rewritten below, and the knot needs them as they are now.
  const originals = parts.map(({ node }) => Object.assign(Object.create(Node.prototype) as Node, node));

  const makeAll: Derive = (args, holder) => {
    const values = new Map<Part, unknown>();
    const argsOf = ({ sources }: Part): unknown[] =>
      sources.map((at) => (typeof at === 'number' ? args[at] : values.get(at)));
    const fresh: [Part, Node][] = [];
    parts.forEach((part, index) => {
      // A member may have been `set`. One that is pending is waiting for this very call.
      const given = part.node.transient ? UNMADE : holder.peek(part.node);
      const unmade = given === UNMADE || given instanceof Pending;
      values.set(part, unmade ? construct(originals[index], argsOf(part)) : given);
      if (unmade) fresh.push([part, originals[index]]);
    });
    for (const [part, node] of fresh) setProperties(node, values.get(part), argsOf(part));
    for (const [part, node] of fresh.reverse()) {
      values.set(part, equip(node, values.get(part), argsOf(part), holder));
      part.node.count++;
    }
    // A configurer may have replaced a member.
    for (const [part, node] of fresh) setProperties(node, values.get(part), argsOf(part));
    return values;
  };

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
