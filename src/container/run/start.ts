import { onStart } from '../markers.js';
import type { Plan } from '../plan/plan.js';
import { close, dependenciesFirst, hooksOf } from './disposal.js';
import { run } from './execute.js';
import type { Made } from './lifetime.js';
import { Pending } from './pending.js';

/** Makes every singleton, then runs the start hooks. On any failure it disposes the root and throws that failure. */
export async function start(plan: Plan): Promise<void> {
  const { root } = plan;
  try {
    root.checkOpen();
    await makeSingletons(plan);
    const made = dependenciesFirst(root).filter(({ abandoned }) => !abandoned);
    const method = ({ value }: Made): unknown => (value as { [onStart]?: unknown } | null)?.[onStart];
    for (const { node, call } of hooksOf(made, 'start', method)) {
      root.checkOpen();
      // Disposal must not overtake a hook that is still running.
      const hook = new Pending(node);
      root.takeOn().running.add(hook);
      try {
        await call();
      } finally {
        root.takeOn().running.delete(hook);
        hook.settle(undefined, false);
      }
      if (root.duties!.closing) await root.duties!.closing;
    }
  } catch (error) {
    // The first error is the one that explains; a failure to clean up after it must not hide it.
    await close(root)?.catch(() => undefined);
    throw error;
  }
}

async function makeSingletons({ nodes, root }: Plan): Promise<void> {
  const singletons = nodes.filter(({ linked, scope, transient }) => linked && scope === '' && !transient);
  const waits = singletons.map((node) => run(node, root, true)).filter((result) => result instanceof Pending);
  await Promise.all(waits.map((pending) => pending.settled.then(() => void pending.take())));
}
