// The runtime takes the type of an unannotated option from its default value. A value cannot show that it is an enum's
// member, or was asserted to be a `Port`, so those parts of a default are described here, and the rest is `inferred`.
import type { Node, ObjectExpression } from 'oxc-parser';
import type { Member, TypeNode } from '../../reflection/descriptor.js';
import { annotationOf, dottedName, isWrapper, nameOfMember } from '../source/syntax.js';
import { isConstAssertion } from './computed.js';
import type { Context } from './context.js';
import { print } from './print.js';
import { describeNamed } from './references.js';
import { describeType } from './types.js';

/** Bounds the constants that are entered for one default, since they may lead in a circle. */
const MAX_CONSTANTS = 200;

/** The type of a default, if its syntax says more than its value will. */
export function describeDefault(written: Node, outer: Context): TypeNode | undefined {
  let constants = 0;

  const visit = (node: Node, context: Context): TypeNode | undefined => {
    if (isAssertion(node)) return describeType(node.typeAnnotation, context);
    if (isWrapper(node)) return visit(node.expression, context);
    switch (node.type) {
      case 'ObjectExpression':
        return object(node, context);
      case 'ArrayExpression': {
        const element = oneOf(node.elements, context);
        return element && { kind: 'array', element };
      }
      case 'ConditionalExpression':
        return oneOf([node.consequent, node.alternate], context);
      case 'LogicalExpression': {
        const [left, right] = [node.left, node.right].map((side) => oneOf([side], context));
        if (node.operator === '&&' || !left || !right) return undefined;
        return { kind: 'union', types: [{ kind: 'ref', id: '#NonNullable', args: [left] }, right] };
      }
      default:
        return named(node, context);
    }
  };

  /** An object among them would have no one value to infer its other members from. */
  const oneOf = (nodes: readonly (Node | null)[], context: Context): TypeNode | undefined => {
    const distinct = new Map<string, TypeNode>();
    for (const node of nodes) {
      const type = node && visit(node, context);
      if (!type || type.kind === 'object') return undefined;
      distinct.set(print(type), type);
    }
    const types = [...distinct.values()];
    return types.length > 1 ? { kind: 'union', types } : types[0];
  };

  const object = ({ properties }: ObjectExpression, context: Context): TypeNode | undefined => {
    const members = new Map<string, Member>();
    for (const property of properties) {
      const name = nameOfMember(property);
      if (name === undefined || property.type !== 'Property') return undefined;
      members.set(name, { name, type: visit(property.value, context) ?? { kind: 'inferred' } });
    }
    const all = [...members.values()];
    return all.some(({ type }) => type.kind !== 'inferred') ? { kind: 'object', members: all } : undefined;
  };

  const named = (node: Node, context: Context): TypeNode | undefined => {
    const path = dottedName(node);
    const entity = path && context.unit.names.resolve(context.scope, path, 'value');
    if (entity?.kind === 'syntax' && entity.node.type === 'TSEnumMember' && node.type === 'MemberExpression') {
      return describeNamed(node.object, undefined, context);
    }
    if (entity?.kind !== 'declared') return undefined;
    const { value, scope, constant } = entity.binding;
    const annotation = value.map(annotationOf).find(Boolean);
    if (annotation) return describeType(annotation, { ...context, scope });
    if (constant?.path.length !== 0 || ++constants > MAX_CONSTANTS) return undefined;
    return visit(constant.node, { ...context, scope });
  };

  return visit(written, outer);
}

/** `x as T` or `<T>x`, but not `as const`. */
export function isAssertion(node: Node): node is Node & { type: 'TSAsExpression' | 'TSTypeAssertion' } {
  return (node.type === 'TSAsExpression' || node.type === 'TSTypeAssertion') && !isConstAssertion(node.typeAnnotation);
}
