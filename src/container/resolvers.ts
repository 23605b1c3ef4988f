import { InjectorError } from '../reflection/errors.js';
import type { Table } from './plan/table.js';
import type { View } from './plan/view.js';
import { warmUp } from './run/execute.js';
import type { Lifetime } from './run/lifetime.js';

/** One instance of a named scope. Get it from `context.scope`. */
export interface Scope {
  name: string;
}

/** Resolves one token, in the scope that it is given. With `optional`, it gives undefined where there is no value. */
export interface Resolver<T> {
  (scope: Scope | undefined, optional: true): T | undefined;
  (scope?: Scope, optional?: boolean): T;
}

/** Sets one token's value, in the scope that it is given. With `optional`, an unknown token is ignored. */
export type Setter<T> = (value: T, scope?: Scope, optional?: boolean) => void;

// V8 inlines only so much bytecode into a caller. So `obtain` and `assign`, and what they call, keep to the common case
// and leave the rest to other functions. A request then costs no calls but the one to its generated code.

/** Every `get` comes through here. Undefined means no provider or no value. With `wait`, it may give a `Pending`. */
export function obtain(view: View, token: unknown, holder: Lifetime, wait: boolean): unknown {
  if (holder.closed) holder.checkOpen();
  const node = view.find(token);
  if (node === undefined) return node;
  const { value } = node;
  if (value !== undefined) return value;
  return node.compiled !== undefined ? node.compiled(holder, wait, node) : warmUp(holder, wait, node);
}

/** Every `set` comes through here. */
export function assign(view: View, token: unknown, value: unknown, holder: Lifetime, options?: SetOptions): void {
  if (token === view.setToken && holder.direct === view.plan && value !== undefined) holder.write(view.setSlot, value);
  else assignAny(view, token, value, holder, options);
}

interface SetOptions {
  readonly optional: boolean;
  readonly asker: string | undefined;
}

function assignAny(view: View, token: unknown, value: unknown, holder: Lifetime, options?: SetOptions): void {
  const node = view.find(token);
  if (!node) return options?.optional ? undefined : view.notFound(token, options?.asker);
  if (node.transient) throw new InjectorError(`${node.label} is transient, so it has no value to set.`);
  holder.checkOpen();
  node.homeFor(holder).assign(node, value);
  node.wasSet = true;
  if (node.scope === '') node.table.plan.share(value);
  view.noteSet(token, node);
}

export function resolveIn(
  table: Table,
  token: unknown,
  scope: Scope | undefined,
  optional: boolean,
  asker?: string,
  wait = false,
): unknown {
  const holder = table.plan.holderOf(scope);
  const view = table.view(holder.name);
  const value = obtain(view, token, holder, wait);
  return value !== undefined || optional ? value : view.notFound(token, asker);
}

export function resolverFor(
  table: Table,
  token: unknown,
  fallback?: Scope,
  asker?: string,
  wait?: boolean,
): (scope?: Scope, optional?: boolean) => unknown {
  return (scope = fallback, optional = false) => resolveIn(table, token, scope, optional, asker, wait);
}

export function setterFor(table: Table, token: unknown, fallback?: Scope, asker?: string): Setter<unknown> {
  return (value, scope = fallback, optional = false) => {
    const holder = table.plan.holderOf(scope);
    assign(table.view(holder.name), token, value, holder, { optional, asker });
  };
}
