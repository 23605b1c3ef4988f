import type { CallExpression, Node, ObjectProperty } from 'oxc-parser';
import type { Unit } from '../describe/context.js';
import { ambientIdOf } from '../names/entity.js';
import type { Syntax } from '../names/entity.js';
import { signatureOf } from '../names/values.js';
import type { Scope } from '../source/scope.js';
import { argumentAt, forEachChild, isSignature, keyName, nameOfMember, parametersOf } from '../source/syntax.js';
import { positionOfParameter, unwrap, walk } from '../source/syntax.js';
import type { Signature } from '../source/syntax.js';

export const FACTORY = 'useFactory';

/** Mortise's functions that inject the parameters of their first argument. */
const INJECTORS = new Set([
  'mortise#provide',
  'mortise#injectedFunction',
  'mortise/react#wrapComponent',
  'mortise/react#provideServices',
]);

const INJECTOR_NAMES = new Set([...INJECTORS].map((id) => id.split('#')[1]));

/** How many of the user's helpers a factory may be handed through. */
const MAX_HELPERS = 4;

export function isFactoryProperty(node: Node): node is ObjectProperty {
  return node.type === 'Property' && node.kind === 'init' && nameOfMember(node) === FACTORY;
}

/** The arguments of a call that the container will inject, if they are functions. */
export function injectedArguments(call: CallExpression, scope: Scope, isListed: boolean, unit: Unit): Node[] {
  // Following every callee would read most of the project, and make each file depend on all that it imports.
  const isLikely =
    call.arguments.length > 0 &&
    (isListed || call.typeArguments || hasTellingName(call, scope) || call.arguments.some(isTypedFunction));
  return isLikely ? follow(call, scope, unit, MAX_HELPERS) : [];
}

function hasTellingName(call: CallExpression, scope: Scope): boolean {
  const callee = unwrap(call.callee);
  if (callee.type !== 'Identifier') return configures(call) || INJECTOR_NAMES.has(methodName(call) ?? '');
  const binding = scope.find(callee.name, 'value');
  return INJECTOR_NAMES.has(binding?.link?.path.at(-1) ?? binding?.initialiser?.path.at(-1) ?? callee.name);
}

function isTypedFunction(argument: Node): boolean {
  const node = unwrap(argument);
  return isSignature(node) && parametersOf(node).some(({ annotation }) => annotation);
}

function methodName(call: CallExpression): string | undefined {
  const callee = unwrap(call.callee);
  return callee.type === 'MemberExpression' ? keyName(callee.property, callee.computed) : undefined;
}

function configures(call: CallExpression): boolean {
  return methodName(call) === 'configureProvider';
}

function follow(call: CallExpression, scope: Scope, unit: Unit, helpersLeft: number): Node[] {
  const at = (position: number): Node | [] => argumentAt(call, position) ?? [];
  if (configures(call)) return [0].flatMap(at);
  const called = unit.values.evaluate(call.callee, scope);
  if (INJECTORS.has(ambientIdOf(called) ?? '')) return [0].flatMap(at);
  const helper = helpersLeft > 0 ? signatureOf(called) : undefined;
  return helper ? injectedPositions(helper, unit, helpersLeft - 1).flatMap(at) : [];
}

/** The parameters that a function is seen to use as factories. Where its body is hidden, one named `useFactory`. */
function injectedPositions(
  { node: helper, scope: outer }: Syntax<Signature>,
  unit: Unit,
  helpersLeft: number,
): number[] {
  if (!('body' in helper && helper.body)) {
    return parametersOf(helper).flatMap(({ pattern }, position) => (keyName(pattern) === FACTORY ? position : []));
  }
  const positions = new Set<number>();
  walk<[Node, Scope]>([helper, outer], ([node, scope], next) => {
    const positionOf = (value: Node): number => {
      const name = unwrap(value);
      const declared = name.type === 'Identifier' ? scope.find(name.name, 'value')?.value[0] : undefined;
      return declared ? positionOfParameter(helper, declared) : -1;
    };
    if (isFactoryProperty(node)) positions.add(positionOf(node.value));
    if (node.type === 'CallExpression' && node.arguments.some((argument) => positionOf(argument) >= 0)) {
      for (const argument of follow(node, scope, unit, helpersLeft)) positions.add(positionOf(argument));
    }
    forEachChild(node, (child) => next([child, scope.enter(node)]));
  });
  return [...positions].filter((position) => position >= 0);
}
