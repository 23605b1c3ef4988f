import type { Need, Node } from './node.js';

/** Visits are numbered over all searches, so that a mark left by an earlier search reads as "not visited". */
let visits = 0;

/**
 * The strongly connected components of what `roots` reach, each after those it needs. This is Tarjan's search with a
 * stack of its own, since a chain may be deeper than the call stack.
 */
export function components(roots: Iterable<Node>, edgesOf: (node: Node) => readonly Need[]): Node[][] {
  const first = visits + 1;
  const found: Node[][] = [];
  const open: Node[] = [];
  const path: { node: Node; edges: readonly Need[]; next: number; low: number; base: number }[] = [];
  const enter = (node: Node): void => {
    node.mark = ++visits;
    path.push({ node, edges: edgesOf(node), next: 0, low: visits, base: open.push(node) - 1 });
  };
  // A node whose component is complete has its mark negated.
  const isNew = (node: Node): boolean => Math.abs(node.mark) < first;

  for (const root of roots) {
    if (isNew(root)) enter(root);
    while (path.length > 0) {
      const step = path[path.length - 1];
      if (step.next < step.edges.length) {
        const { target } = step.edges[step.next++];
        if (target && isNew(target)) enter(target);
        else if (target && target.mark > 0) step.low = Math.min(step.low, target.mark);
        continue;
      }
      path.pop();
      if (step.low < step.node.mark) {
        path[path.length - 1].low = Math.min(path[path.length - 1].low, step.low);
        continue;
      }
      const component = open.splice(step.base);
      for (const node of component) node.mark = -node.mark;
      found.push(component);
    }
  }
  return found;
}
