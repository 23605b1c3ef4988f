import type { Class, Decorator } from 'oxc-parser';
import { DESCRIPTOR_METHOD } from '../../reflection/descriptor.js';
import type { Unit } from '../describe/context.js';
import { describeClass } from '../describe/descriptors.js';
import { print } from '../describe/print.js';
import { syntax } from '../names/entity.js';
import type { Scope } from '../source/scope.js';
import { dottedName, methodsOf, nameOfMember } from '../source/syntax.js';

/** A static method is not enumerable, runs nothing until it is called, and goes wherever its class goes. */
export function attachDescriptor(node: Class, scope: Scope, unit: Unit): void {
  if (methodsOf(node).some((method) => nameOfMember(method) === DESCRIPTOR_METHOD)) return;
  const descriptor = print(describeClass(syntax(node, scope), unit));
  unit.output.insert(node.body.start + 1, `static ${print(DESCRIPTOR_METHOD)}(){return ${descriptor}}`);
}

/** Standard decorators allow one call at most, so `@http.GET('/').name('x')` needs parentheses. */
export function parenthesiseDecorator({ expression }: Decorator, { output }: Unit): void {
  const head = expression.type === 'CallExpression' ? expression.callee : expression;
  if (head.type !== 'ParenthesizedExpression' && !dottedName(head)) output.wrap(expression, '(', ')');
}
