import { InjectorError } from '../reflection/errors.js';
import type { Table } from './plan/table.js';
import type { View } from './plan/view.js';
import { execute } from './run/execute.js';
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

/** Every `get` comes through here. With `wait`, the result may be a `Pending`. */
export function obtain(
  view: View,
  token: unknown,
  holder: Lifetime,
  optional: boolean,
  wait = false,
  asker?: string,
): unknown {
  if (holder.closed) holder.checkOpen();
  const node = view.find(token);
  if (node !== undefined) {
    if (node.value !== undefined) return node.value;
    const value = execute(node, holder, wait);
    if (value !== undefined) return value;
  }
  if (optional) return undefined;
  throw view.notFound(token, asker);
}

/** Every `set` comes through here. */
export function assign(
  view: View,
  token: unknown,
  value: unknown,
  holder: Lifetime,
  optional: boolean,
  asker?: string,
): void {
  const node = view.find(token);
  if (node !== undefined && !node.transient) node.homeFor(holder).assign(node, value);
  else if (node !== undefined) throw new InjectorError(`${node.label} is transient, so it has no value to set.`);
  else if (!optional) throw view.notFound(token, asker);
}

export function resolverFor(
  table: Table,
  token: unknown,
  fallback?: Scope,
  asker?: string,
  wait?: boolean,
): (scope?: Scope, optional?: boolean) => unknown {
  return (scope = fallback, optional = false) => {
    const holder = table.plan.holderOf(scope);
    return obtain(table.view(holder.name), token, holder, optional, wait, asker);
  };
}

export function setterFor(table: Table, token: unknown, fallback?: Scope, asker?: string): Setter<unknown> {
  return (value, scope = fallback, optional = false) => {
    const holder = table.plan.holderOf(scope);
    assign(table.view(holder.name), token, value, holder, optional, asker);
  };
}
