import type { CallExpression, MemberExpression, Node, TSType } from 'oxc-parser';
import type { Depth, Unit } from '../describe/context.js';
import { receivingSlots } from '../describe/forwarding.js';
import type { Output } from '../describe/output.js';
import { storeType } from '../describe/stored-type.js';
import { describeType } from '../describe/types.js';
import { ambientIdOf } from '../names/entity.js';
import { signatureOf } from '../names/values.js';
import type { Scope } from '../source/scope.js';
import { argumentAt, keyName, nameOfMember, unwrap } from '../source/syntax.js';
import { callHelper, chainHelper, fillHelper, linkHelper, receiverHelper, slotHelper } from './helpers.js';

/** Mortise's functions that take a type, and the position that it goes in. */
const FUNCTIONS = new Map([
  ['mortise#provide', 1],
  ['mortise#typeOf', 0],
  ['mortise#isProvided', 1],
  ['mortise/react#useService', 0],
]);

/** Methods that may take a type, and the position of the argument that makes the type needless. */
const METHODS = new Map([
  ['get', 0],
  ['getAsync', 0],
  ['getOrUndefined', 0],
  ['getResolver', 0],
  ['createResolver', 0],
  ['getSetter', 0],
  ['createSetter', 0],
  ['isProvided', 0],
  ['resolve', 1],
  ['setter', 1],
  ['configureProvider', 2],
]);

/** Turns the type arguments of a call into values, if the callee may want them. */
export function passTypeArguments(call: CallExpression, scope: Scope, unit: Unit): void {
  const types = call.typeArguments?.params;
  if (!types) return;
  const store = (type: TSType, depth: Depth = 'heritage'): string =>
    storeType(unit, scope, depth, (context) => describeType(type, context));

  const called = unit.values.evaluate(call.callee, scope);
  const id = ambientIdOf(called);
  const slot = id === undefined ? undefined : FUNCTIONS.get(id);
  if (slot !== undefined) {
    const depth = id === 'mortise#provide' && constructsItsType(call, scope, unit) ? 'construct' : 'heritage';
    return fillSlots(call, [[slot, () => store(types[0], depth)]], unit);
  }
  const signature = signatureOf(called) ?? unit.receivers.methodOf(call.callee, scope);
  const slots = (signature ? receivingSlots(signature, unit.names) : []).flatMap((position, index): Slot[] =>
    position >= 0 && types[index] ? [[position, () => store(types[index])]] : [],
  );
  if (slots.length > 0) return fillSlots(call, slots, unit);

  const written = unwrap(call.callee);
  const callee = written.type === 'ChainExpression' ? written.expression : written;
  if (callee.type !== 'MemberExpression' || id === '#Promise.resolve') return;
  const method = keyName(callee.property, callee.computed) ?? '';
  const token = METHODS.get(method);
  if (token !== undefined && !isGiven(call, token)) askReceiver(call, callee, method, store(types[0]), unit);
}

type Slot = [position: number, type: () => string];

function fillSlots(call: CallExpression, slots: readonly Slot[], { output }: Unit): void {
  const open = slots.filter(([position]) => !isGiven(call, position));
  if (open.length === 0) return;
  const { arguments: args } = call;
  if (args.some(({ type }) => type === 'SpreadElement') || open.some(([position]) => position < args.length)) {
    const [before, after] = [`${fillHelper(output)}(`, open.map(([position, type]) => `,${position},${type()})`)];
    return wrapArguments(call, `...${before.repeat(open.length)}[`, `]${after.join('')}`, output);
  }
  const added: string[] = [];
  for (const [position, type] of open) added[position - args.length] = `${type()}()`;
  const text = Array.from(added, (argument) => argument ?? 'void 0').join(',');
  output.insert(args.at(-1)?.end ?? call.end - 1, args.length > 0 ? `,${text}` : text);
}

/** Only the receiver knows, at run time, whether it is Mortise's. Any other gets just the arguments that were written. */
function askReceiver(call: CallExpression, callee: MemberExpression, method: string, type: string, unit: Unit): void {
  const { output, file } = unit;
  const { object } = callee;
  if (object.type === 'Super') {
    return wrapArguments(call, `...${fillHelper(output)}([`, `],${slotHelper(output, method)}(this),${type})`, output);
  }
  const link = lastOptionalLink(object);
  const isPlain = call.callee === callee && !call.optional && !callee.optional && !link;
  if (isPlain && call.arguments.length === 0 && file.lineAt(call.start) === file.lineAt(call.end)) {
    output.wrap(object, `${callHelper(output, method)}(`, '');
    return output.replace(object.end, call.end, `,${type})`);
  }
  const before = `${receiverHelper(output, method)}(`;
  if (!link || callee.optional) return output.wrap(object, before, `,${type})`);

  // The wrapping call ends an optional chain, so the chain is taken up again after it.
  output.wrap(object, before, `,${type})${callee.computed ? '?.' : ''}`);
  if (!callee.computed) {
    const dot = dotAfter(object, file.text);
    output.replace(dot, dot + 1, '?.');
  }
  // What stands before `?.()` cannot be wrapped, since the call would lose its `this`.
  if (link.type === 'MemberExpression') {
    output.wrap(object, `${chainHelper(output, method)}(`, ')');
    output.wrap(link.object, `${linkHelper(output)}(`, ')');
  }
}

function dotAfter({ end }: Node, text: string): number {
  const gap = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
  gap.lastIndex = end;
  return end + gap.exec(text)![0].length;
}

function wrapArguments({ arguments: args, end }: CallExpression, before: string, after: string, output: Output): void {
  if (args.length === 0) output.insert(end - 1, before + after);
  else output.wrap({ start: args[0].start, end: args.at(-1)!.end }, before, after);
}

function lastOptionalLink(node: Node): CallExpression | MemberExpression | undefined {
  if (node.type === 'TSNonNullExpression') return lastOptionalLink(node.expression);
  if (node.type === 'CallExpression') return node.optional ? node : lastOptionalLink(node.callee);
  if (node.type === 'MemberExpression') return node.optional ? node : lastOptionalLink(node.object);
  return undefined;
}

/** Whether the call certainly has an argument there, other than a plain `undefined`. */
function isGiven(call: CallExpression, position: number): boolean {
  const argument = argumentAt(call, position);
  if (!argument) return false;
  const node = unwrap(argument);
  return (
    !(node.type === 'Identifier' && node.name === 'undefined') &&
    !(node.type === 'UnaryExpression' && node.operator === 'void')
  );
}

/** `provide<C>()` and `provide<C>({ scope })` name no other way to make the value. */
function constructsItsType(call: CallExpression, scope: Scope, { values }: Unit): boolean {
  if (!isGiven(call, 0)) return true;
  const options = values.evaluate(call.arguments[0], scope);
  if (options?.kind !== 'syntax' || options.node.type !== 'ObjectExpression') return false;
  return !options.node.properties.some((property) => /^use[A-Z]/.test(nameOfMember(property) ?? ''));
}
