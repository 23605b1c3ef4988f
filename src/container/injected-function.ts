import { nodeOf } from '../reflection/read.js';
import { missingTypeArgument } from '../reflection/type.js';
import type { Type } from '../reflection/type.js';
import { problemsError } from './errors.js';
import type { Injector } from './injector.js';
import { untypedFault } from './plan/faults.js';
import { functionNeeds } from './plan/signature.js';
import { callSite, partialBuilder } from './run/call-time.js';
import type { Scope } from './resolvers.js';
import { tokenLabel } from './tokens.js';

/**
 * Wraps a function so that its parameters are injected at each call, all but the first `skipParameters`, which the
 * caller passes after the scope. A parameter that nothing provides, in any scope, is an error at once.
 *
 * The parameters' types always come from the function itself; `_type` only keeps the place of `skipTypeParameters`, the
 * number of declared parameters to pass over if that differs from the number passed.
 */
export function injectedFunction<T extends (...args: any) => any>(
  fn: T,
  injector: Injector,
  skipParameters = 0,
  _type?: Type,
  skipTypeParameters: number = skipParameters,
): (scope?: Scope, ...args: any[]) => ReturnType<T> {
  const { table } = injector;
  const needs = functionNeeds(fn, skipTypeParameters);
  if (!needs) throw problemsError([untypedFault(tokenLabel(fn))]);
  const sites = needs.map((need) => callSite(table, fn, need));
  for (const site of sites) site.check();
  return (scope, ...args) => {
    const holder = table.plan.holderOf(scope);
    args.length = skipParameters;
    return fn(...args, ...sites.map((site) => site.resolve(holder)));
  };
}

/** For a class or an object type, gives `scope => partial => instance`: a `PartialFactory` by hand. */
export function partialFactory(
  type: Type | undefined,
  injector: Injector,
): (scope?: Scope) => <T>(partial: Partial<{ [K in keyof T]: T[K] }>) => T {
  const { table } = injector;
  const builder = partialBuilder(table, nodeOf(type ?? missingTypeArgument('partialFactory')));
  if (typeof builder !== 'function') throw problemsError([builder]);
  return (scope) => (partial) => builder(partial, table.plan.holderOf(scope)) as never;
}
