import { placeOf } from './faults.js';
import { components } from './components.js';
import type { Need, Node } from './node.js';
import { shortestCycle } from './shortest-cycle.js';
import { wrapsOwnToken } from './sources.js';

/** Reports each cycle among these nodes, and returns those that can be made: the cycles of properties alone. */
export function checkCycles(nodes: readonly Node[]): Node[][] {
  const knots: Node[][] = [];
  for (const component of cyclesAmong(nodes)) {
    const transients = component.filter(({ transient }) => transient);
    if (reportCycle(component, ({ role }) => role !== 'property')) continue;
    // Each turn round a cycle of transients would make new ones, without end.
    const [endless] = cyclesAmong(transients, new Set(transients));
    if (endless) reportCycle(endless, () => true);
    else knots.push(component);
  }
  return knots;
}

function cyclesAmong(nodes: readonly Node[], only?: ReadonlySet<Node>): Node[][] {
  const edgesOf = ({ needs }: Node): Need[] => (only ? needs.filter(({ target }) => only.has(target!)) : needs);
  // A node that needs only what leads to no cycle leads to none. One cheap pass settles many nodes that way.
  const settled = new Set<Node | undefined>([undefined]);
  const isSettled = ({ target }: Need): boolean => settled.has(target);
  const suspects: Node[] = [];
  for (const node of nodes) {
    if (node.needs.every(isSettled)) settled.add(node);
    else suspects.push(node);
  }
  return components(suspects, edgesOf).filter(
    (component) => component.length > 1 || component[0].needs.some(({ target }) => target === component[0]),
  );
}

/** Reports the shortest cycle through a component's first edge that is at fault. False if no edge is. */
function reportCycle(component: readonly Node[], isAtFault: (edge: Need) => boolean): boolean {
  const members = new Set(component);
  const edgesWithin = ({ needs }: Node): Need[] => needs.filter(({ target }) => members.has(target!));
  const node = component.find((member) => edgesWithin(member).some(isAtFault));
  if (!node) return false;
  const edge = edgesWithin(node).find(isAtFault)!;
  const cycle = shortestCycle(node, edge.target!, (member) => edgesWithin(member).map(({ target }) => target!))!;

  const labels = cycle.map(({ label }) => label);
  if (labels.length > 20) labels.splice(10, labels.length - 19, `(${labels.length - 19} more)`);
  const fix =
    edge.role === 'alias'
      ? 'One of these aliases must lead to a provider that makes a value.'
      : edge.target === node && wrapsOwnToken(node, edge)
        ? `A provider never matches its own parameter, and no other ${labels[0]} is in reach. Register what it wraps under another token, such as its class.`
        : `Have one of them ask for the next lazily, such as Lazy<${labels[1]}> in ${labels[0]}.`;
  const message = `${labels[0]} needs itself: ${labels.join(' -> ')}.`;
  node.table.plan.fault(node, { kind: 'cycle', message, fix, at: placeOf(edge), chain: [] }, edge);
  return true;
}
