import type { Class, Node } from 'oxc-parser';
import { ambientIdOf } from '../names/entity.js';
import type { Syntax } from '../names/entity.js';
import { dottedName, forEachChild, methodsOf, walk } from '../source/syntax.js';
import type { Context, Depth, Unit } from './context.js';
import { dataProperties, takesNoArguments } from './members.js';

const ACTION_MARKS = /^mortise\/http#(http(\.|$)|Http(Body|Query|Queries|Header)$)/;

/**
 * The type arguments of a class's base are mostly only part of a token. They need more where data is checked against
 * them: an inherited action may take `HttpBody<T>`, and an inherited property of type `T` may be an option.
 */
export function baseArgumentDepth(site: Syntax<Class>, context: Context): Depth | undefined {
  const { unit } = context;
  const generic = [...unit.values.lineage(site)].slice(1).filter(({ node }) => node.typeParameters);
  if (generic.some((ancestor) => hasActions(ancestor, unit))) return 'input';
  const hasData = ({ node, scope }: Syntax<Class>): boolean =>
    !unit.project.packageOf(scope.file).foreign &&
    dataProperties(node, { ...context, scope: scope.enter(node) }).length > 0;
  return takesNoArguments(site.node) && generic.some(hasData) ? 'config' : undefined;
}

/** A declaration file has lost its decorators, so there the parameters' types must tell. */
function hasActions({ node, scope }: Syntax<Class>, { names }: Unit): boolean {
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
