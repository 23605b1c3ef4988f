import type { Node, TSIndexedAccessType, TSTypeOperator } from 'oxc-parser';
import type { TypeNode } from '../../reflection/descriptor.js';
import type { Constant } from '../names/constants.js';
import { syntax } from '../names/entity.js';
import { classOf } from '../names/values.js';
import { annotationOf, dottedName, isClass, isSignature, nameOfMember, unwrap } from '../source/syntax.js';
import { isData } from './context.js';
import type { Context } from './context.js';
import { describeEntity, describeNamed, isReference } from './references.js';
import { describeType } from './types.js';

export function literalOf(value: Constant | undefined): TypeNode | undefined {
  if (value === null) return { kind: 'null' };
  return value === undefined || typeof value === 'object' ? undefined : { kind: 'literal', value };
}

export function unionOf(values: readonly (Constant | undefined)[]): TypeNode | undefined {
  const types = [...new Set(values)].map(literalOf);
  return types.every((type) => type !== undefined) ? { kind: 'union', types } : undefined;
}

/** The usual stand-ins for an enum: `(typeof list)[number]`, `keyof typeof table`, `(typeof table)[keyof typeof table]`. */
export function describeComputed(node: TSTypeOperator | TSIndexedAccessType, context: Context): TypeNode | undefined {
  if (node.type === 'TSTypeOperator') {
    const keys = keysOf(unwrap(node.typeAnnotation), context);
    return keys && unionOf(keys);
  }
  const [object, index] = [unwrap(node.objectType), unwrap(node.indexType)];
  const takesAll = index.type === 'TSNumberKeyword' || (index.type === 'TSTypeOperator' && index.operator === 'keyof');
  if (object.type !== 'TSTypeQuery' || !takesAll || !isFrozen(object.exprName, context)) return undefined;
  const table = context.unit.constants.compute(object, context.scope);
  if (table && typeof table === 'object') return unionOf(Object.values(table));
  if (index.type !== 'TSNumberKeyword' || !(isData(context.depth) || context.depth === 'argument')) return undefined;
  // The runtime can read the elements from the list itself.
  return { kind: 'index', object: describeType(object, { ...context, depth: 'name' }), key: { kind: 'number' } };
}

/** Without `as const`, the elements' type is wider than their values. */
function isFrozen(name: Node, { unit, scope }: Context): boolean {
  const path = dottedName(name);
  const found = path && unit.names.resolve(scope, path, 'value');
  let node = found?.kind === 'declared' ? found.binding.constant?.node : undefined;
  while (node?.type === 'TSSatisfiesExpression') node = node.expression;
  return node?.type === 'TSAsExpression' && isConstAssertion(node.typeAnnotation);
}

function isConstAssertion(type: Node): boolean {
  return type.type === 'TSTypeReference' && dottedName(type.typeName)?.[0] === 'const';
}

function keysOf(operand: Node, { unit, scope }: Context): (string | undefined)[] | undefined {
  const found = operand.type === 'TSTypeQuery' ? unit.values.evaluate(operand, scope) : undefined;
  if (found?.kind === 'syntax') {
    return found.node.type === 'ObjectExpression' ? found.node.properties.map(nameOfMember) : undefined;
  }
  if (found?.kind !== 'declared') return undefined;
  const enums = found.binding.value.filter((node) => node.type === 'TSEnumDeclaration');
  const keys = enums.flatMap((node) => [...unit.constants.enumerate(node, found.binding.scope).keys()]);
  return keys.length > 0 ? keys : undefined;
}

/** The widened type of an initialiser, where syntax tells it. */
export function describeInitialiser(written: Node, context: Context): TypeNode | undefined {
  if (written.type === 'TSAsExpression' && !isConstAssertion(written.typeAnnotation)) {
    return describeType(written.typeAnnotation, context);
  }
  const { unit, scope } = context;
  const node = unwrap(written);
  if (isSignature(node) || isClass(node)) return { kind: 'function' };
  if (node.type === 'TemplateLiteral') return { kind: 'string' };
  if (node.type === 'NewExpression') {
    const named = dottedName(node.callee) && describeNamed(node.callee, node.typeArguments?.params, context);
    if (named && isReference(named) && named.id !== `#${dottedName(node.callee)!.join('.')}`) return named;
    const made = unit.values.evaluate(node.callee, scope);
    const site = classOf(made);
    if (site) return describeEntity(syntax(site.node, site.scope), node.callee, node.typeArguments?.params, context);
    return made?.kind === 'ambient' && named ? named : undefined;
  }
  const path = dottedName(node);
  const named = path && unit.names.resolve(scope, path, 'value');
  if (named?.kind === 'syntax' && node.type === 'MemberExpression')
    return describeNamed(node.object, undefined, context);
  const annotation = named?.kind === 'declared' ? named.binding.value.map(annotationOf).find(Boolean) : undefined;
  if (named?.kind === 'declared' && annotation)
    return describeType(annotation, { ...context, scope: named.binding.scope });
  return node.type === 'CallExpression' ? undefined : widen(unit.constants.compute(node, scope));
}

function widen(value: Constant | undefined): TypeNode | undefined {
  const kind = typeof value;
  if (kind === 'string' || kind === 'number' || kind === 'boolean' || kind === 'bigint') return { kind };
  if (!Array.isArray(value) || value.some((element) => typeof element !== typeof value[0])) return undefined;
  const element = widen(value[0]);
  return element && { kind: 'array', element };
}
