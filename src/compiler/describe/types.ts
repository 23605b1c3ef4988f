import type { Node, TSIndexedAccessType, TSTupleElement, TSType } from 'oxc-parser';
import type { Combination, Keyword, TupleType, TypeNode } from '../../reflection/descriptor.js';
import { unwrap } from '../source/syntax.js';
import { literalOf, describeComputed } from './computed.js';
import { inside, isData, opaque } from './context.js';
import type { Context } from './context.js';
import { describeSignatures } from './members.js';
import { flag } from './print.js';
import { describeQuery } from './queries.js';
import { describeImportType, describeNamed } from './references.js';
import { markIfStray } from './stray-constraints.js';

const KEYWORDS: Partial<Record<Node['type'], Keyword['kind']>> = {
  TSStringKeyword: 'string',
  TSTemplateLiteralType: 'string',
  TSNumberKeyword: 'number',
  TSBooleanKeyword: 'boolean',
  TSBigIntKeyword: 'bigint',
  TSSymbolKeyword: 'symbol',
  TSNullKeyword: 'null',
  TSUndefinedKeyword: 'undefined',
  TSVoidKeyword: 'undefined',
  TSAnyKeyword: 'any',
  TSUnknownKeyword: 'unknown',
  TSObjectKeyword: 'unknown',
  TSNeverKeyword: 'never',
  TSFunctionType: 'function',
  TSConstructorType: 'function',
};

export const NEEDS_CHECKER = 'is a type that only the type checker can work out. Write it out, or give it an alias';

/** A type as it was written, to the depth that the context asks for. It never fails: what it cannot follow is opaque. */
export function describeType(written: TSType, context: Context): TypeNode {
  const node = unwrap(written);
  const keyword = KEYWORDS[node.type];
  if (keyword) return { kind: keyword };
  switch (node.type) {
    case 'TSTypeReference':
      return describeNamed(node.typeName, node.typeArguments?.params, context);
    case 'TSImportType':
      return describeImportType(node, context);
    case 'TSTypeQuery':
      return describeQuery(node, context);
    case 'TSLiteralType':
      return literalOf(context.unit.constants.compute(node.literal, context.scope)) ?? { kind: 'string' };
    case 'TSArrayType':
      return { kind: 'array', element: describeType(node.elementType, inside(context)) };
    case 'TSTupleType':
      return { kind: 'tuple', elements: node.elementTypes.map((element) => describeElement(element, inside(context))) };
    case 'TSUnionType': {
      // `T | undefined` still asks for a T.
      const isChoice = node.types.filter(({ type }) => !/^TS(Undefined|Null|Void)Keyword$/.test(type)).length > 1;
      return combine(
        'union',
        node.types.map((arm) => describeType(arm, isChoice ? inside(context) : context)),
      );
    }
    case 'TSIntersectionType':
      return combine(
        'intersection',
        node.types.map((part) => markIfStray(describeType(part, context), part, context)),
      );
    case 'TSTypeLiteral':
      return context.outline ? { kind: 'unknown' } : { kind: 'object', ...describeSignatures(node.members, context) };
    case 'TSTypeOperator':
      if (node.operator !== 'keyof') return describeType(node.typeAnnotation, context);
      return describeComputed(node, context) ?? opaque(node, context, NEEDS_CHECKER);
    case 'TSIndexedAccessType':
      return describeComputed(node, context) ?? describeIndex(node, context);
    default:
      return opaque(node, context, NEEDS_CHECKER);
  }
}

function describeIndex({ objectType, indexType }: TSIndexedAccessType, context: Context): TypeNode {
  const object = unwrap(objectType);
  const key = describeType(indexType, inside(context));
  // As a token, `(typeof tokens)['db']` is `typeof tokens.db`.
  if (object.type === 'TSTypeQuery' && key.kind === 'literal' && !isData(context.depth)) {
    return describeQuery(object, context, [String(key.value)]);
  }
  return { kind: 'index', object: describeType(objectType, { ...inside(context), outline: false }), key };
}

function combine(kind: Combination['kind'], types: readonly TypeNode[]): TypeNode {
  return types.length === 1 ? types[0] : { kind, types };
}

function describeElement(node: TSTupleElement, context: Context): TupleType['elements'][number] {
  switch (node.type) {
    case 'TSNamedTupleMember':
      return { optional: flag(node.optional), ...describeElement(node.elementType, context) };
    case 'TSOptionalType':
      return { ...describeElement(node.typeAnnotation, context), optional: true };
    case 'TSRestType':
      return { ...describeElement(node.typeAnnotation, context), rest: true };
    default:
      return { type: describeType(node, context) };
  }
}
