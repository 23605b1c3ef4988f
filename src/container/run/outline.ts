import type { Node } from '../plan/node.js';
import { cycleError } from './hidden-cycles.js';
import type { Lifetime } from './lifetime.js';
import { Pending } from './pending.js';

/** The most nodes that one hot resolver makes by itself. The interpreter makes the rest. */
const INLINE_LIMIT = 120;

/**
 * One node of a hot resolver. If the node has a value already, that serves. If not:
 *
 * - `interpret`: the interpreter resolves it, needs and all.
 * - `make`: its needs are resolved here, and the interpreter's `make` does the rest.
 * - `new`, `call`: there is no more to it than calling its class or factory, which is done here.
 */
export interface Step {
  readonly node: Node;
  readonly consumer: Node | undefined;
  readonly how: 'interpret' | 'make' | 'new' | 'call';
  /** One for each need. Undefined where an optional need has no provider. */
  readonly inputs: readonly (Step | undefined)[];
}

/** The slow ways out of a hot resolver: to the interpreter at the start, and with a result that may be a `Pending`. */
export interface Exits {
  run(node: Node, holder: Lifetime, wait: boolean): unknown;
  deliver(node: Node, result: unknown, holder: Lifetime, wait: boolean): unknown;
}

/** Unrolls the plan below a hot node into the steps that the interpreter would take, in the same order. */
export function outline(target: Node): Step {
  const { plan } = target.table;
  const scoped = new Set<Node>();
  let budget = INLINE_LIMIT;
  const stepFor = (node: Node, consumer: Node | undefined): Step => {
    // A singleton, and a scoped node that comes up a second time, have nearly always been made by then.
    const often = node.transient || (node.scope !== '' && !scoped.has(node));
    if (!often || node.recipe === 'value' || node.table.plan !== plan || budget-- <= 0) {
      return { node, consumer, how: 'interpret', inputs: [] };
    }
    scoped.add(node);
    const inputs = node.needs.map(({ target: child }) => child && stepFor(child, node.consumerOf(child, consumer)));
    const plain = !node.watched && !node.configurers && inputs.length === node.arity;
    const how = plain && node.recipe === 'class' ? 'new' : plain && node.recipe === 'factory' ? 'call' : 'make';
    return { node, consumer, how, inputs };
  };
  return stepFor(target, undefined);
}

/** A result that is no value, or not one yet. After a gap, a hot resolver sends every later step through `make`. */
export function isGap(value: unknown): boolean {
  return value === undefined || value instanceof Pending;
}

/** A scoped node got a value while its own constructor or factory ran: by `set`, or else by a lookup of itself. */
export function reentered(node: Node): void {
  if (!node.wasSet) throw cycleError([node, node]);
}
