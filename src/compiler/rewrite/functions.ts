import type { AssignmentExpression, CallExpression, Node, ObjectExpression, VariableDeclarator } from 'oxc-parser';
import type { Unit } from '../describe/context.js';
import { describeFunction } from '../describe/descriptors.js';
import { print } from '../describe/print.js';
import type { Scope } from '../source/scope.js';
import { isSignature, keyName, parametersOf, unwrap } from '../source/syntax.js';
import { PURE, functionHelper } from './helpers.js';
import { FACTORY, injectedArguments, isFactoryProperty } from './injected-arguments.js';

/** A variable that may hold one of several factories has each described where it is put in. */
export function noteFactoryVariable(property: Node, scope: Scope, unit: Unit): void {
  const value = isFactoryProperty(property) ? unwrap(property.value) : undefined;
  const binding = value?.type === 'Identifier' ? scope.find(value.name, 'value') : undefined;
  if (binding && !unit.values.signatureOf(value!, scope)) unit.factoryVariables.add(binding);
}

export function describeFactory(object: ObjectExpression, scope: Scope, unit: Unit): void {
  for (const { value, shorthand } of object.properties.filter(isFactoryProperty)) {
    // The property gives an inline function its name, so the whole object is wrapped instead.
    if (shorthand || isSignature(unwrap(value))) attachWithin(object, value, scope, unit);
    else attach(value, scope, unit);
  }
}

/** `provider.useFactory = ...`, and what is put in a variable that serves as a factory. */
export function describeStoredFactory(node: AssignmentExpression | VariableDeclarator, scope: Scope, unit: Unit): void {
  const [target, value] = node.type === 'VariableDeclarator' ? [node.id, node.init] : [node.left, node.right];
  if (!value) return;
  if (target.type === 'MemberExpression' && keyName(target.property, target.computed) === FACTORY) {
    return attach(value, scope, unit);
  }
  if (target.type !== 'Identifier' || unit.factoryVariables.size === 0) return;
  const binding = scope.find(target.name, 'value');
  if (!binding || !unit.factoryVariables.has(binding)) return;
  if (isSignature(unwrap(value))) attachNamed(value, target.name, scope, unit);
  else attach(value, scope, unit);
}

/** `isListed` says that the call is an element of an array, as a provider would be. */
export function describeCallbacks(call: CallExpression, scope: Scope, isListed: boolean, unit: Unit): void {
  for (const argument of injectedArguments(call, scope, isListed, unit)) attach(argument, scope, unit);
}

/** Attaches a descriptor to the function that an expression gives. */
function attach(expression: Node, scope: Scope, unit: Unit): void {
  const node = unwrap(expression);
  if (node.type === 'ConditionalExpression' || node.type === 'LogicalExpression') {
    const branches = node.type === 'LogicalExpression' ? [node.left, node.right] : [node.consequent, node.alternate];
    for (const branch of branches) attach(branch, scope, unit);
    return;
  }
  const descriptor = descriptorFor(node, scope, unit);
  if (descriptor) unit.output.wrap(expression, opening(unit), `,${descriptor})`);
}

function attachWithin(provider: ObjectExpression, factory: Node, scope: Scope, unit: Unit): void {
  const descriptor = descriptorFor(factory, scope, unit);
  if (descriptor) unit.output.wrap(provider, opening(unit), `,${descriptor},${print(FACTORY)})`);
}

/** Inside a call, the function would no longer be named after its variable, so a property names it instead. */
function attachNamed(inline: Node, name: string, scope: Scope, unit: Unit): void {
  const [descriptor, key] = [descriptorFor(inline, scope, unit), print(name)];
  if (descriptor) unit.output.wrap(inline, `${opening(unit)}{[${key}]:`, `},${descriptor},${key})[${key}]`);
}

/** A function without parameters needs none. */
function descriptorFor(node: Node, scope: Scope, unit: Unit): string | undefined {
  const signature = unit.values.signatureOf(node, scope);
  if (!signature || parametersOf(signature.node).length === 0) return undefined;
  return `()=>(${print(describeFunction(signature, scope, unit))})`;
}

function opening({ output }: Unit): string {
  return `${PURE}${functionHelper(output)}(`;
}
