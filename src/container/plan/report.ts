import type { Problem } from '../../reflection/errors.js';
import { placeOf } from './faults.js';
import type { Need, Node } from './node.js';
import type { Table } from './table.js';

/** A problem, and where in the plan it lies. */
export interface Fault {
  readonly problem: Problem;
  readonly table: Table;
  readonly node?: Node;
  /** The need at fault. For a cycle: an edge of it. */
  readonly edge?: Need;
  /** The provider that the need may not have: one out of scope, or the other half of a tie. */
  readonly culprit?: Node;
}

const LONGEST_CHAIN = 12;

/** Completes each fault with its module and the chain of providers that lead to it. */
export function problemsOf(faults: readonly Fault[], nodes: readonly Node[]): Problem[] {
  if (faults.length === 0) return [];
  const dependant = new Map<Node | undefined, Node>();
  for (const node of nodes) {
    for (const { target } of node.edges) if (!dependant.has(target)) dependant.set(target, node.asker ?? node);
  }
  return faults.map(({ problem, table, node }) => {
    const chain = new Set<Node>();
    for (let step = node; step && !chain.has(step) && chain.size < LONGEST_CHAIN; step = dependant.get(step)) {
      chain.add(step);
    }
    return {
      chain: [...chain].reverse().map(({ label }) => label),
      ...problem,
      at: problem.at ?? placeOf(node?.key.descriptor ?? {}),
      module: table.module.label,
    };
  });
}
