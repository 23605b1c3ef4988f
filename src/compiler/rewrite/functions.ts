import type { CallExpression, Node, ObjectExpression } from 'oxc-parser';
import type { Unit } from '../describe/context.js';
import { describeFunction } from '../describe/descriptors.js';
import { print } from '../describe/print.js';
import { ambientIdOf } from '../names/entity.js';
import type { Scope } from '../source/scope.js';
import { isSignature, keyName, nameOfMember, parametersOf, unwrap } from '../source/syntax.js';
import { PURE, functionHelper } from './helpers.js';

const FACTORY = 'useFactory';

/** Mortise's functions that inject the parameters of their first argument. */
const INJECTORS = new Set([
  'mortise#provide',
  'mortise#injectedFunction',
  'mortise/react#wrapComponent',
  'mortise/react#provideServices',
]);

const INJECTOR_NAMES = new Set([...INJECTORS].map((id) => id.split('#')[1]));

export function describeFactory(object: ObjectExpression, scope: Scope, unit: Unit): void {
  for (const property of object.properties) {
    if (property.type !== 'Property' || property.kind !== 'init' || nameOfMember(property) !== FACTORY) continue;
    const isInline = isSignature(unwrap(property.value));
    if (!isInline && !property.shorthand) attach(property.value, scope, unit);
    // The property gives an inline function its name, so the whole object is wrapped instead.
    else attach(property.value, scope, unit, object);
  }
}

export function describeCallback(call: CallExpression, scope: Scope, unit: Unit): void {
  const [first] = call.arguments;
  if (first && first.type !== 'SpreadElement' && injectsArgument(unwrap(call.callee), scope, unit))
    attach(first, scope, unit);
}

/** Following every callee would read most of the project, so only those with a telling name are followed. */
function injectsArgument(callee: Node, scope: Scope, { values }: Unit): boolean {
  let name: string | undefined;
  if (callee.type === 'MemberExpression') {
    name = keyName(callee.property, callee.computed);
    if (name === 'configureProvider') return true;
  } else if (callee.type === 'Identifier') {
    const binding = scope.file.scope.table.bindings.get(callee.name);
    name = binding?.link?.path.at(-1) ?? binding?.constant?.path.at(-1) ?? callee.name;
  }
  return INJECTOR_NAMES.has(name ?? '') && INJECTORS.has(ambientIdOf(values.evaluate(callee, scope)) ?? '');
}

/** Attaches a descriptor to the function that an expression gives, by wrapping it or the object that holds it. */
function attach(expression: Node, scope: Scope, unit: Unit, holder?: ObjectExpression): void {
  const node = unwrap(expression);
  if (node.type === 'ConditionalExpression' || node.type === 'LogicalExpression') {
    const branches = node.type === 'LogicalExpression' ? [node.left, node.right] : [node.consequent, node.alternate];
    for (const branch of branches) attach(branch, scope, unit);
    return;
  }
  const signature = unit.values.signatureOf(node, scope);
  if (!signature || parametersOf(signature.node).length === 0) return;
  const descriptor = `,()=>(${print(describeFunction(signature, scope, unit))})`;
  const after = holder ? `${descriptor},${print(FACTORY)})` : `${descriptor})`;
  unit.output.wrap(holder ?? expression, `${PURE}${functionHelper(unit.output)}(`, after);
}
