import { visitorKeys } from 'oxc-parser';
import type { ArrowFunctionExpression, Class, Function as FunctionNode, MethodDefinition, Node } from 'oxc-parser';
import type { CallExpression, ParamPattern, TSFunctionType, TSMethodSignature, TSType } from 'oxc-parser';

export type Signature = FunctionNode | ArrowFunctionExpression | TSFunctionType | TSMethodSignature;

export function isClass(node: Node): node is Class {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}

export function isSignature(node: Node): node is Signature {
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'TSDeclareFunction':
    case 'TSEmptyBodyFunctionExpression':
    case 'TSFunctionType':
    case 'TSMethodSignature':
      return true;
    default:
      return false;
  }
}

/** Whether a node only wraps its `expression`, and leaves nothing of itself at run time. */
export function isWrapper(node: Node): node is Node & { expression: Node } {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return true;
    default:
      return false;
  }
}

export function unwrap(node: Node): Node {
  if (node.type === 'TSParenthesizedType') return unwrap(node.typeAnnotation);
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** The steps of a dotted name, in a type or an expression. Undefined for anything else. */
export function dottedName(node: Node): string[] | undefined {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'TSQualifiedName') return dottedName(node.left)?.concat(node.right.name);
  if (node.type !== 'MemberExpression' || node.computed || node.property.type !== 'Identifier') return undefined;
  return dottedName(node.object)?.concat(node.property.name);
}

/** The specifier of a `declare module 'x'` block, or '' for `declare global`. Undefined for any other node. */
export function specifierOfBlock(node: Node): string | undefined {
  if (node.type !== 'TSModuleDeclaration') return undefined;
  if (node.global) return '';
  return node.id.type === 'Literal' ? node.id.value : undefined;
}

/** A property's name, if syntax tells it. A private one starts with `#`. */
export function keyName(key: Node, computed = false): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  if (computed) return undefined;
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' ? key.name : undefined;
}

export function nameOfMember(member: Node): string | undefined {
  return 'key' in member && 'computed' in member ? keyName(member.key, member.computed) : undefined;
}

export function annotationOf(node: Node): TSType | undefined {
  const annotation = 'typeAnnotation' in node ? node.typeAnnotation : undefined;
  return annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
}

/** A parameter, with the ways of writing one levelled out. */
export interface PlainParameter {
  readonly pattern: Node;
  readonly annotation: TSType | undefined;
  readonly initialiser: Node | undefined;
  readonly optional: boolean;
  readonly rest: boolean;
}

export function plainParameter(written: ParamPattern): PlainParameter {
  const node = written.type === 'TSParameterProperty' ? written.parameter : written;
  const rest = node.type === 'RestElement';
  const initialiser = node.type === 'AssignmentPattern' ? node.right : undefined;
  const pattern = node.type === 'AssignmentPattern' ? node.left : rest ? node.argument : node;
  const annotation = annotationOf(pattern) ?? annotationOf(node);
  return { pattern, annotation, initialiser, optional: Boolean(initialiser ?? pattern.optional), rest };
}

/** The parameters that a call fills, which `this` is not among. */
export function parametersOf(signature: Signature): PlainParameter[] {
  return signature.params.filter((node) => node.type !== 'Identifier' || node.name !== 'this').map(plainParameter);
}

/** The position of the parameter that a node declares, whole and by a plain name, or -1. */
export function positionOfParameter(signature: Signature, declared: Node): number {
  return parametersOf(signature).findIndex(({ pattern, rest }) => pattern === declared && !rest);
}

/** The argument in a position, unless a spread hides which one that is. */
export function argumentAt({ arguments: args }: CallExpression, position: number): Node | undefined {
  return args.slice(0, position + 1).some(({ type }) => type === 'SpreadElement') ? undefined : args[position];
}

/** Among overloads, the implementation; but the longest overload if there is none, or it takes only `...args`. */
export function chooseOverload<T extends Signature>(overloads: readonly T[]): T | undefined {
  const implementation = overloads.find((node) => 'body' in node && node.body);
  if (implementation && implementation.params[0]?.type !== 'RestElement') return implementation;
  const declared = overloads.filter((node) => node !== implementation);
  return declared.toSorted((a, b) => b.params.length - a.params.length)[0] ?? implementation;
}

export function methodsOf(node: Class): MethodDefinition[] {
  return node.body.body.filter((member): member is MethodDefinition => member.type === 'MethodDefinition');
}

export function constructorOf(node: Class): FunctionNode | undefined {
  return chooseOverload(methodsOf(node).flatMap(({ kind, value }) => (kind === 'constructor' ? value : [])));
}

/**
 * Visits a tree, parents before children and in source order. `visit` hands each child that it wants visited to `next`.
 * It does not recurse, because generated code can nest deeper than the stack.
 */
export function walk<T>(root: T, visit: (item: T, next: (child: T) => void) => void): void {
  const stack = [root];
  const children: T[] = [];
  const next = (child: T): number => children.push(child);
  while (stack.length > 0) {
    visit(stack.pop()!, next);
    while (children.length > 0) stack.push(children.pop()!);
  }
}

/** Calls `visit` with each child, in source order. */
export function forEachChild(node: Node, visit: (child: Node, key: string) => void): void {
  for (const key of visitorKeys[node.type]) {
    const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
    if (Array.isArray(child)) {
      for (const element of child) if (element) visit(element, key);
    } else if (child) visit(child, key);
  }
}
