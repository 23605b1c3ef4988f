import type { Node } from '../plan/node.js';
import { NESTING_LIMIT, cycleError, nestingError } from './hidden-cycles.js';
import { UNMADE } from './lifetime.js';
import type { Lifetime } from './lifetime.js';
import { make } from './make.js';

/** A node whose needs are being resolved. */
interface Frame {
  readonly node: Node;
  readonly holder: Lifetime;
  readonly consumer: Node | undefined;
  readonly args: unknown[];
  next: number;
  readonly parent: Frame | undefined;
}

/** One call of `interpret`. Another lies within it when a constructor or a factory makes a lookup of its own. */
interface Walk {
  frame: Frame | undefined;
  readonly outer: Walk | undefined;
  readonly depth: number;
}

let current: Walk | undefined;

/**
 * The reference executor: gives a node's value, undefined if it has none, or a `Pending`. It keeps its own stack, so
 * only memory bounds the depth of a graph.
 */
export function interpret(target: Node, holder: Lifetime, consumer?: Node): unknown {
  let value = kept(target, holder);
  if (value !== UNMADE) return value;

  const outer = current;
  const walk: Walk = { frame: undefined, outer, depth: outer === undefined ? 0 : outer.depth + 1 };
  current = walk;
  try {
    let frame = enter(walk, target, holder, consumer);
    for (;;) {
      const { node, args, parent } = frame;
      if (frame.next < args.length) {
        const child = node.needs[frame.next].target;
        value = child === undefined ? undefined : kept(child, frame.holder);
        if (value === UNMADE) {
          frame = enter(walk, child!, frame.holder, node.consumerOf(child!, frame.consumer));
          continue;
        }
      } else {
        value = make(node, args, frame.holder, frame.consumer);
        node.active--;
        walk.frame = parent;
        if (parent === undefined) return value;
        frame = parent;
      }
      frame.args[frame.next++] = value;
    }
  } finally {
    for (let frame = walk.frame; frame !== undefined; frame = frame.parent) frame.node.active--;
    current = outer;
  }
}

function kept(node: Node, holder: Lifetime): unknown {
  if (node.value !== undefined) return node.value;
  return node.transient ? UNMADE : node.homeFor(holder).peek(node);
}

function enter(walk: Walk, node: Node, asker: Lifetime, consumer: Node | undefined): Frame {
  const holder = node.homeFor(asker);
  if (holder.closed) holder.checkOpen();
  if (walk.depth > 0) checkNesting(walk, node, holder);
  node.active++;
  // oxlint-disable-next-line no-new-array -- Array.from is several times slower, and this runs for each value made.
  return (walk.frame = { node, holder, consumer, args: new Array(node.needs.length), next: 0, parent: walk.frame });
}

/** The plan has no cycles, so only a nested walk can meet a node that is being made. */
function checkNesting(walk: Walk, node: Node, holder: Lifetime): void {
  // A transient may make another of its kind, as long as that comes to an end.
  const tooDeep = walk.depth > NESTING_LIMIT;
  if (node.active > 0 && (tooDeep || !node.transient)) {
    const path = [node];
    for (let step: Walk | undefined = walk; step; step = step.outer) {
      for (let frame = step.frame; frame; frame = frame.parent) {
        path.push(frame.node);
        if (frame.node === node && frame.holder === holder) throw cycleError(path.reverse());
      }
    }
  }
  if (tooDeep) throw nestingError(node);
}
