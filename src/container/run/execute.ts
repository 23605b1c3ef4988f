import { BuildContext } from '../build-context.js';
import { AsyncProviderError } from '../errors.js';
import type { Node } from '../plan/node.js';
import { compose } from './compose.js';
import { generate } from './generate.js';
import { noteWait } from './hidden-cycles.js';
import { interpret } from './interpreter.js';
import type { Lifetime } from './lifetime.js';
import { outline } from './outline.js';
import { Pending } from './pending.js';

/** Resolves a node that has no generated code, and gives it some once it is hot. */
export function warmUp(holder: Lifetime, wait: boolean, node: Node): unknown {
  // A singleton is made once, so code for it would never run again.
  if ((node.transient || node.scope !== '') && node.calls++ === BuildContext.compileAfter) {
    holder.checkOpen();
    const steps = outline(node);
    node.compiled = generate(steps, { run, deliver }) ?? compose(steps, { run, deliver });
    node.table.plan.hot.push(node);
    return node.compiled(holder, wait, node);
  }
  return run(node, holder, wait);
}

/** Resolves a node by the interpreter. With `wait` the result may be a `Pending`; without, that is an error. */
export function run(node: Node, holder: Lifetime, wait: boolean, consumer?: Node): unknown {
  holder.checkOpen();
  const begun = node.transient ? (holder.rest?.get(node) as Pending | undefined) : undefined;
  if (begun) holder.release(node);
  const result = begun && !begun.failed ? begun : interpret(node, holder, consumer);
  return deliver(node, result, holder, wait);
}

function deliver(node: Node, result: unknown, holder: Lifetime, wait: boolean): unknown {
  if (!(result instanceof Pending)) return result;
  if (result.done) return result.take();
  noteWait(result);
  if (wait) return result;
  // Nothing else would keep the work begun on a transient, so it waits here for the next call.
  if (node.transient) holder.hold(node, result);
  const blocker = result.blocker();
  const factory = blocker === node ? 'its async factory' : `the async factory of ${blocker.label}`;
  throw new AsyncProviderError(
    `${node.label} needs ${factory}, which has not finished. Use \`await getAsync(...)\`, or \`await start()\` first.`,
  );
}
