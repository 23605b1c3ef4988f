import type { Node, TSIndexedAccessType, TSTypeOperator } from 'oxc-parser';
import type { TypeNode } from '../../reflection/descriptor.js';
import type { Constant } from '../names/constants.js';
import { dottedName, nameOfMember, unwrap } from '../source/syntax.js';
import { isData } from './context.js';
import type { Context } from './context.js';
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

export function isConstAssertion(type: Node): boolean {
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
