import { FORMAT, TYPE } from '../../reflection/descriptor.js';
import type { TypeNode } from '../../reflection/descriptor.js';
import type { Scope } from '../source/scope.js';
import { contextAt } from './context.js';
import type { Context, Depth, Unit } from './context.js';
import { print } from './print.js';

/**
 * An expression for a function that returns a `StoredType`. The function returns the same object each time wherever
 * it can, so that a hot call allocates nothing and the runtime can remember what the type resolved to.
 */
export function storeType(unit: Unit, scope: Scope, depth: Depth, describe: (context: Context) => TypeNode): string {
  const context = contextAt(unit, scope, depth);
  const node = print(describe(context));
  const { anchor, varies } = context.placement;
  const stored = (at: Scope): string => `{[${unit.output.symbol(TYPE, at)}]:${FORMAT},node:${node}}`;
  const home = scope.outermostBlock(anchor);
  if (varies || !home) return `(()=>(${stored(scope)}))`;
  const value = stored(home);
  return unit.output.share('type', node, (name) => `function ${name}(){return ${name}.value??=${value}}`, home);
}
