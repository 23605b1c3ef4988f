import type { NewExpression, Node, TSType } from 'oxc-parser';
import type { TypeNode } from '../../reflection/descriptor.js';
import type { Constant } from '../names/constants.js';
import { classOf } from '../names/values.js';
import { annotationOf, dottedName, isClass, isSignature, unwrap } from '../source/syntax.js';
import { isData } from './context.js';
import type { Context } from './context.js';
import { describeDefault, isAssertion } from './defaults.js';
import { describeEntity, describeNamed, isReference } from './references.js';
import { describeType } from './types.js';

/** The type of a parameter or property: its annotation or, lacking one, its initialiser's. */
export function describeVariable(
  annotation: TSType | undefined,
  initialiser: Node | undefined,
  context: Context,
): TypeNode | undefined {
  return annotation ? describeType(annotation, context) : initialiser && describeInitialiser(initialiser, context);
}

/** The widened type of an initialiser, where syntax tells it. */
export function describeInitialiser(written: Node, context: Context): TypeNode | undefined {
  if (isAssertion(written)) return describeType(written.typeAnnotation, context);
  const stated = isData(context.depth) && describeDefault(written, context);
  if (stated) return stated;
  const { unit, scope } = context;
  const node = unwrap(written);
  if (isSignature(node) || isClass(node)) return { kind: 'function' };
  if (node.type === 'TemplateLiteral') return { kind: 'string' };
  if (node.type === 'NewExpression') return describeConstructed(node, context);
  const path = dottedName(node);
  const named = path && unit.names.resolve(scope, path, 'value');
  if (named?.kind === 'syntax' && node.type === 'MemberExpression')
    return describeNamed(node.object, undefined, context);
  const annotation = named?.kind === 'declared' ? named.binding.value.map(annotationOf).find(Boolean) : undefined;
  if (named?.kind === 'declared' && annotation)
    return describeType(annotation, { ...context, scope: named.binding.scope });
  return node.type === 'CallExpression' ? undefined : widen(unit.constants.compute(node, scope));
}

function describeConstructed({ callee, typeArguments }: NewExpression, context: Context): TypeNode | undefined {
  const path = dottedName(callee);
  const named = path && describeNamed(callee, typeArguments?.params, context);
  // A name that is only a value here, such as a constant that holds a class, reads as a global type.
  if (named && isReference(named) && named.id !== `#${path.join('.')}`) return named;
  const made = context.unit.values.evaluate(callee, context.scope);
  const site = classOf(made);
  if (site) return describeEntity(site, callee, typeArguments?.params, context);
  return made?.kind === 'ambient' ? named : undefined;
}

function widen(value: Constant | undefined): TypeNode | undefined {
  const kind = typeof value;
  if (kind === 'string' || kind === 'number' || kind === 'boolean' || kind === 'bigint') return { kind };
  if (!Array.isArray(value) || value.some((element) => typeof element !== typeof value[0])) return undefined;
  const element = widen(value[0]);
  return element && { kind: 'array', element };
}
