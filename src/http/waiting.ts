import { Pending } from '../container/run/pending.js';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** What a resolver gave or, if that was a `Pending`, what it comes to. */
export async function valueOf(resolved: unknown): Promise<unknown> {
  if (!(resolved instanceof Pending)) return resolved;
  await resolved.settled;
  return resolved.take();
}
