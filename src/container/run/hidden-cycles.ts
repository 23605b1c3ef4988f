import { InjectorError } from '../../reflection/errors.js';
import { CircularDependencyError } from '../errors.js';
import type { Node } from '../plan/node.js';
import { shortestCycle } from '../plan/shortest-cycle.js';
import { builtinModule } from '../platform.js';
import type { Pending } from './pending.js';

/**
 * The build cannot see lookups that a factory makes by itself. If one of them, after an `await`, leads back to the
 * factory, both would wait for ever. Telling that from an ordinary overlapping call takes knowing who is asking, which
 * only AsyncLocalStorage can say. It slows every promise down on older Nodes, so it is on only while a factory that is
 * `watched` runs: one that has yet to finish once, or an async one that is handed the container.
 */
interface Storage {
  run<T>(store: Pending, call: () => T): T;
  getStore(): Pending | undefined;
  disable(): void;
}

/** How deep lookups may nest inside constructors and factories. The call stack bounds this, unlike the plan's depth. */
export const NESTING_LIMIT = 200;

let storage: Storage | undefined;
let watching = 0;
/** The making whose synchronous part is running. */
let running: Pending | undefined;

function asker(): Pending | undefined {
  const pending = running ?? (watching > 0 ? storage?.getStore() : undefined);
  return pending?.done ? undefined : pending;
}

/** The `depth` of work that begins now. */
export function nesting(): number {
  return (asker()?.depth ?? 0) + 1;
}

/** Runs a step of making `pending`, so that lookups inside it are known to be its own. */
export function within<T>(pending: Pending, step: () => T): T {
  const outer = running;
  running = pending;
  try {
    return step();
  } finally {
    running = outer;
  }
}

/** Like `within`, for a factory, and across its awaits until `pending` settles. */
export function watch<T>(pending: Pending, factory: () => T): T {
  const hooks = builtinModule('async_hooks') as { AsyncLocalStorage?: new () => Storage } | undefined;
  storage ??= hooks?.AsyncLocalStorage && new hooks.AsyncLocalStorage();
  pending.depth ||= nesting();
  const { node, depth } = pending;
  // Where nothing was awaited, the interpreter notices, and it knows the whole path.
  const followsAwait = running === undefined || running === pending;
  if (depth > NESTING_LIMIT && followsAwait) {
    // Only a transient can come back to itself unnoticed. Anything else is just nested too deep.
    throw node.transient ? cycleError([node, node]) : nestingError(node);
  }
  watching++;
  pending.listen(unwatch);
  return within(pending, () => (storage ? storage.run(pending, factory) : factory()));
}

/**
 * For the running factory to make its lookups with. Where there is no AsyncLocalStorage, that is a stand-in for
 * `container` whose `method` knows who is asking even after an `await`.
 */
export function bindToFactory<T extends object>(container: T, method: keyof T): T {
  const pending = running;
  if (storage || !pending) return container;
  const lookUp = (container[method] as Function).bind(container);
  const value = (token: unknown): unknown => (pending.done ? lookUp(token) : within(pending, () => lookUp(token)));
  return Object.create(container, { [method]: { value } });
}

function unwatch(): void {
  try {
    if (--watching === 0) storage?.disable();
  } catch {
    // workerd cannot disable it, and does not need to.
  }
}

/** Notes that whoever is asking now waits for `wanted`. It throws if `wanted` is waiting for the asker. */
export function noteWait(wanted: Pending): void {
  const waiter = asker();
  if (!waiter) return;
  const cycle = shortestCycle(waiter, wanted, ({ waitsFor }) => waitsFor);
  if (cycle) throw cycleError(cycle.map(({ node }) => node));
  waiter.waitsFor.push(wanted);
}

export function cycleError(path: readonly Node[]): CircularDependencyError {
  const labels = path.map(({ label }) => label);
  return new CircularDependencyError(
    `${labels[0]} needs itself: ${labels.join(' -> ')}. A constructor or factory among these makes a lookup of its own, or calls a Lazy, while it runs. Move that to a method that is called later.`,
  );
}

export function nestingError(node: Node): InjectorError {
  return new InjectorError(
    `Lookups inside constructors and factories nest more than ${NESTING_LIMIT} deep, at ${node.label}. Declare them as parameters, which have no limit.`,
  );
}
