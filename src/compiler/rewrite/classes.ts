import type { Class, Decorator, Node } from 'oxc-parser';
import { DESCRIPTOR } from '../../reflection/descriptor.js';
import type { Unit } from '../describe/context.js';
import { describeClass } from '../describe/descriptors.js';
import { print } from '../describe/print.js';
import { syntax } from '../names/entity.js';
import type { Scope } from '../source/scope.js';
import { dottedName, methodsOf } from '../source/syntax.js';
import { PURE } from './helpers.js';

/** A static method is not enumerable, runs nothing until it is called, and goes wherever its class goes. */
export function attachDescriptor(node: Class, scope: Scope, unit: Unit): void {
  if (methodsOf(node).some(({ key }) => isDescriptorKey(key))) return;
  const descriptor = print(describeClass(syntax(node, scope), unit));
  const key = PURE + unit.output.symbol(DESCRIPTOR, scope.enter(node));
  unit.output.insert(node.body.start + 1, `static[${key}](){return ${descriptor}}`);
}

function isDescriptorKey(key: Node): boolean {
  const argument = key.type === 'CallExpression' ? key.arguments[0] : undefined;
  return argument?.type === 'Literal' && argument.value === DESCRIPTOR.description;
}

/** Standard decorators allow one call at most, so `@http.GET('/').name('x')` needs parentheses. */
export function parenthesiseDecorator({ expression }: Decorator, { output }: Unit): void {
  const head = expression.type === 'CallExpression' ? expression.callee : expression;
  if (head.type !== 'ParenthesizedExpression' && !dottedName(head)) output.wrap(expression, '(', ')');
}
