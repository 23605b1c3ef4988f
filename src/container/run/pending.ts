import type { Node } from '../plan/node.js';

/** Listeners that are due. One loop runs them all, so that a long chain of consumers does not deepen the stack. */
const due: (() => void)[] = [];

/**
 * A value that is waiting for an async factory: its own, or one that it needs.
 *
 * It is not a promise, for two reasons. A promise can be a provider's value. And listeners run at once, not in a later
 * microtask, so that the moment a factory's value exists, so do the consumers that were waiting for it.
 */
export class Pending {
  done = false;
  failed = false;
  waitsFor: Pending[] = [];
  /** How many factories' own lookups it lies within. */
  depth = 0;
  private result: unknown;
  private listeners: (() => void)[] = [];

  constructor(readonly node: Node) {}

  /** It never rejects. `take` gives the outcome. */
  get settled(): Promise<void> {
    return new Promise((resolve) => this.listen(resolve));
  }

  listen(listener: () => void): void {
    if (this.done) listener();
    else this.listeners.push(listener);
  }

  take(): unknown {
    if (this.failed) throw this.result;
    return this.result;
  }

  settle(result: unknown, failed: boolean): void {
    Object.assign(this, { result, failed, done: true, waitsFor: [] });
    const idle = due.length === 0;
    for (const listener of this.listeners.splice(0)) due.push(listener);
    if (!idle) return;
    for (const listener of due) listener();
    due.length = 0;
  }

  /** The factory that is holding this up. */
  blocker(): Node {
    let pending = this as Pending;
    for (let next; (next = pending.waitsFor.find(({ done }) => !done));) pending = next;
    return pending.node;
  }
}

/** A result of the executors or, if that is a `Pending`, what it comes to. */
export async function awaited(result: unknown): Promise<unknown> {
  if (!(result instanceof Pending)) return result;
  await result.settled;
  return result.take();
}
