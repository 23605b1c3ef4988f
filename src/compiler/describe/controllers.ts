import type { Class, Node } from 'oxc-parser';
import type { Reference } from '../../reflection/descriptor.js';
import { ambientIdOf } from '../names/entity.js';
import type { Syntax } from '../names/entity.js';
import { dottedName, forEachChild, methodsOf, walk } from '../source/syntax.js';
import type { Context, Unit } from './context.js';
import { describeType } from './types.js';

const ACTION_MARKS = /^mortise\/http#(http(\.|$)|Http(Body|Query|Queries|Header)$)/;

/** In `Books extends Collection<Book>`, an inherited action may take `HttpBody<T>`, so `Book` is described in full. */
export function withInputArguments(
  base: Reference | undefined,
  site: Syntax<Class>,
  context: Context,
): Reference | undefined {
  const written = site.node.superTypeArguments?.params;
  if (!base || !written) return base;
  const [, ...ancestors] = context.unit.values.lineage(site);
  if (!ancestors.some((ancestor) => hasActions(ancestor, context.unit))) return base;
  const input: Context = { ...context, depth: 'input' };
  return { ...base, args: base.args?.map((arg, at) => (written[at] ? describeType(written[at], input) : arg)) };
}

/** A declaration file has lost its decorators, so there the parameters' types must tell. */
function hasActions({ node, scope }: Syntax<Class>, { names }: Unit): boolean {
  if (!node.typeParameters) return false;
  let found = false;
  for (const part of methodsOf(node).flatMap(({ decorators, value }): Node[] => [...decorators, ...value.params])) {
    walk(part, (inner, next) => {
      const isType = inner.type === 'TSTypeReference';
      const path = isType ? dottedName(inner.typeName) : part.type === 'Decorator' && dottedName(inner);
      if (path) found ||= ACTION_MARKS.test(ambientIdOf(names.resolve(scope, path, isType ? 'type' : 'value')) ?? '');
      forEachChild(inner, next);
    });
  }
  return found;
}
