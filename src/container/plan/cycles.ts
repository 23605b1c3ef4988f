import { placeOf } from './faults.js';
import { components } from './components.js';
import type { Need, Node } from './node.js';

/** Reports each cycle among these nodes, and returns those that can be made: the cycles of properties alone. */
export function checkCycles(nodes: readonly Node[]): Node[][] {
  const knots: Node[][] = [];
  for (const component of cyclesAmong(nodes)) {
    const members = new Set(component);
    const hard = firstEdge(component, members, ({ role }) => role !== 'property');
    // Each turn round a cycle of transients would make new ones, without end.
    const transients = hard ? [] : component.filter(({ transient }) => transient);
    const [endless] = cyclesAmong(transients, new Set(transients));
    if (hard) report(hard, members);
    else if (endless)
      report(
        firstEdge(endless, new Set(endless), () => true)!,
        new Set(endless),
      );
    else knots.push(component);
  }
  return knots;
}

function cyclesAmong(nodes: readonly Node[], only?: ReadonlySet<Node>): Node[][] {
  const edgesOf = ({ needs }: Node): Need[] => (only ? needs.filter(({ target }) => only.has(target!)) : needs);
  // A node that needs only what leads to no cycle leads to none. One cheap pass settles many nodes that way.
  const settled = new Set<Node | undefined>([undefined]);
  const isSettled = ({ target }: Need): boolean => settled.has(target);
  const suspects = nodes.filter((node) => !(node.needs.every(isSettled) && settled.add(node)));
  return components(suspects, edgesOf).filter(
    (component) => component.length > 1 || component[0].needs.some(({ target }) => target === component[0]),
  );
}

function firstEdge(nodes: Node[], members: Set<Node>, accept: (edge: Need) => boolean): [Node, Need] | undefined {
  for (const node of nodes) {
    const edge = node.needs.find((own) => members.has(own.target!) && accept(own));
    if (edge) return [node, edge];
  }
  return undefined;
}

/** Reports the shortest cycle through an edge. */
function report([node, edge]: [Node, Need], members: ReadonlySet<Node>): void {
  const cameFrom = new Map<Node, Node>([[edge.target!, node]]);
  for (const step of cameFrom.keys()) {
    for (const { target } of step.needs)
      if (members.has(target!) && !cameFrom.has(target!)) cameFrom.set(target!, step);
  }
  const path = [node];
  do path.push(cameFrom.get(path.at(-1)!)!);
  while (path.at(-1) !== node);

  const labels = path.reverse().map(({ label }) => label);
  if (labels.length > 20) labels.splice(10, labels.length - 19, `(${labels.length - 19} more)`);
  const fix =
    edge.role === 'alias'
      ? 'One of these aliases must lead to a provider that makes a value.'
      : `Have one of them ask for the next lazily, such as Lazy<${labels[1]}> in ${labels[0]}.`;
  const message = `${labels[0]} needs itself: ${labels.join(' -> ')}.`;
  node.table.plan.fault(node, { kind: 'cycle', message, fix, at: placeOf(edge), chain: [] }, edge);
}
