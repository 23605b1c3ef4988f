import type { Descriptor, Member, Parameter, TypeNode } from '../../reflection/descriptor.js';
import { aliasTarget, substitute, unaliased } from '../../reflection/nodes.js';
import { baseOf, descriptorOf, nodeOf } from '../../reflection/read.js';
import { isType } from '../../reflection/type.js';
import { builtinModule } from '../platform.js';
import { isOptional } from '../tokens.js';
import type { TypeArguments } from './heritage.js';
import type { Keys } from './keys.js';
import { need } from './node.js';
import type { Need } from './node.js';

/** What a class asks for. `parameters` is the class whose constructor cannot be read, if there is one. */
export interface ClassSignature {
  parameters: Need[] | Function;
  properties: Need[];
}

/** The needs of an `inject` list. Undefined if the list is too short for the function. */
export function listedNeeds(list: readonly unknown[], target: Function, place?: Descriptor): Need[] | undefined {
  if (list.length < target.length && !place?.parameters?.[list.length]?.optional) return undefined;
  return list.map((entry, position) => {
    const optional = isOptional(entry);
    const name = place?.parameters?.[position]?.name;
    const token = optional ? entry.optionalToken : entry;
    const type = isType(token) ? nodeOf(token) : undefined;
    return need('parameter', { name, type, token, optional }, position, place);
  });
}

/** The needs of a function's parameters, but for the first `skip`. Undefined if it has some and they are not known. */
export function functionNeeds(target: Function, skip = 0, role: Need['role'] = 'parameter'): Need[] | undefined {
  const descriptor = descriptorOf(target);
  const parameters = descriptor?.parameters && spreadTuple(descriptor.parameters);
  // `(...args) => make(...args)` takes parameters and hides which.
  if (skip === 0 && parameters?.[0]?.rest) return undefined;
  if (parameters) return typedNeeds(role, parameters, descriptor!).slice(skip);
  return target.length > skip ? undefined : [];
}

/** Reads a class and its ancestors. `list` is the provider's `inject`; `args` are the class's type arguments. */
export function classSignature(
  target: Function,
  keys: Keys,
  list?: readonly unknown[],
  args?: TypeArguments,
): ClassSignature {
  let parameters: Need[] | Function | undefined;
  let properties: Need[] = [];
  let child: Descriptor | undefined;
  /** What subclasses take for themselves, before the parameters that they pass on. */
  const leading: Need[] = [];
  for (let owner: Function | undefined = target; owner; owner = baseOf(owner)) {
    const { descriptor } = keys.of(owner);
    if (!parameters) {
      list ??= Object.hasOwn(owner, 'inject') ? listOf(owner) : undefined;
      if (list) parameters = listedNeeds(list, owner, descriptor) ?? owner;
      else if (descriptor) {
        const written = descriptor.parameters && spreadTuple(descriptor.parameters);
        const own = written ? typedNeeds('parameter', written, descriptor, args) : [];
        if (!written || passesOn(written)) leading.push(...own);
        else parameters = own;
      } else if (isPlatformClass(owner, child)) parameters = [];
      else if (hasConstructor(owner)) parameters = owner.length > 0 ? owner : [];
    }
    if (descriptor?.injects) {
      const own = typedNeeds('property', descriptor.injects, descriptor, args);
      properties = [...own.filter(({ name, set }) => set || !properties.some((p) => p.name === name)), ...properties];
    }
    args = descriptor?.extends && substitute(descriptor.extends, args).args;
    child = descriptor;
  }
  if (leading.length > 0 && typeof parameters !== 'function') {
    parameters = [...leading, ...(parameters ?? [])].map((own, position) => ({ ...own, position }));
  }
  return { parameters: parameters ?? [], properties };
}

/** The needs of an object type's members, inherited ones too. Undefined for any other type. */
export function memberNeeds(type: TypeNode, place?: Need): Need[] | undefined {
  const members = membersOf(type);
  const byName = new Map(members?.map((member) => [member.name, member]));
  return members && [...byName.values()].map((member) => need('member', member, 0, place));
}

function membersOf(type: TypeNode): readonly Member[] | undefined {
  if (type.kind === 'object') return type.members;
  const declaration = type.kind === 'ref' ? type.declaration?.() : undefined;
  if (declaration?.kind === 'alias') return membersOf(aliasTarget(type)!);
  const parts: readonly TypeNode[] | undefined =
    type.kind === 'intersection'
      ? type.types
      : declaration && [...(declaration.extends ?? []), { kind: 'object', members: declaration.members ?? [] }];
  const lists = parts?.map((part) => membersOf(substitute(part, type.kind === 'ref' ? type.args : undefined)));
  return lists?.every((list) => list !== undefined) ? lists.flat() : undefined;
}

function listOf(owner: Function): unknown[] | undefined {
  const { inject } = owner as { inject?: unknown };
  return Array.isArray(inject) ? inject : undefined;
}

/** `constructor(...args)` is how a mixin passes everything on. After other parameters, the rest's type must say so. */
function passesOn(parameters: readonly Parameter[]): boolean {
  const last = parameters.at(-1);
  if (!last?.rest) return false;
  const type = unaliased(last.type);
  return parameters.length === 1 || (type.kind === 'ref' && type.id === '#ConstructorParameters');
}

/** `...args: [A, B]` is two parameters. */
function spreadTuple(parameters: readonly Parameter[]): readonly Parameter[] {
  const last = parameters.at(-1);
  const type = last?.rest && unaliased(last.type);
  if (type?.kind !== 'tuple') return parameters;
  const { name, line } = last!;
  const elements = type.elements.map((element, index) => ({ ...element, name: `${name}[${index}]`, line }));
  return [...parameters.slice(0, -1), ...elements];
}

function typedNeeds(
  role: Need['role'],
  parameters: readonly (Parameter & Pick<Need, 'set'>)[],
  place: Descriptor,
  args?: TypeArguments,
): Need[] {
  const needs: Need[] = [];
  for (const parameter of parameters) {
    if (parameter.rest) break;
    const typed = args ? { ...parameter, type: substitute(parameter.type, args) } : parameter;
    const made = need(role, typed, needs.length, place);
    if (parameter.set) made.set = parameter.set;
    needs.push(made);
  }
  return needs;
}

/** Without a descriptor, only its source tells a class with an empty parameter list from one that inherits its list. */
export function hasConstructor(owner: Function): boolean {
  if (owner.length > 0 || !baseOf(owner)) return true;
  const source = Function.prototype.toString.call(owner);
  return !source.startsWith('class') || /\bconstructor\s*\((?!\s*\.\.\.)/.test(source);
}

/** The platform's classes declare parameters that they do not need. */
function isPlatformClass(owner: Function, child: Descriptor | undefined): boolean {
  const homes = [globalThis, ...['events', 'stream', child?.extends?.id.split('#')[0]].map(builtinModule)];
  return owner.length > 0 && homes.some((home) => (home as Record<string, unknown>)?.[owner.name] === owner);
}
