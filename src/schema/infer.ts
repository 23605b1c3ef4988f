import type { Declaration, Member, Reference, TypeNode } from '../reflection/descriptor.js';
import { descriptorOf } from '../reflection/read.js';
import type { ClassType } from '../reflection/type.js';
import { isPlainObject } from './check.js';

/** A class as a type. Without the transform, its members are the properties that `new` gives it. */
export function typeOfClass(target: ClassType): Reference {
  const descriptor = descriptorOf(target);
  const base = Object.getPrototypeOf(target) as ClassType;
  const declaration = (): Declaration => ({
    kind: 'class',
    value: () => target,
    members: descriptor ? (descriptor.members ?? []) : membersOfValue(target.length ? {} : new target()),
    extends: descriptor && base.prototype ? [{ ...typeOfClass(base), args: descriptor.extends?.args }] : [],
  });
  return { kind: 'ref', id: descriptor?.id ?? `#${target.name}`, declaration };
}

/** The type of an option that has a default and no annotation. */
export function typeOfValue(value: unknown): TypeNode {
  if (value === undefined || value === null) return { kind: 'any' };
  if (typeof value !== 'object') return { kind: typeof value as 'string' };
  if (Array.isArray(value)) {
    return {
      kind: 'array',
      element: value.length ? { kind: 'union', types: value.map(typeOfValue) } : { kind: 'any' },
    };
  }
  if (isPlainObject(value)) {
    const members = membersOfValue(value);
    return { kind: 'object', members, index: members.length ? undefined : { kind: 'any' } };
  }
  const target = value.constructor as ClassType;
  return holdsData(target) ? typeOfClass(target) : { kind: 'ref', id: `#${target.name}` };
}

/** Fills in the parts of a type that the transform left to the default value. */
export function withInferred(type: TypeNode, value: () => unknown): TypeNode {
  if (type.kind === 'inferred') return typeOfValue(value());
  if (type.kind !== 'object') return type;
  const members = type.members.map((one) => ({
    ...one,
    type: withInferred(one.type, () => Object(value())[one.name]),
  }));
  return { ...type, members };
}

/** Without the transform, a class with neither methods nor parameters is taken for a group of options. */
function holdsData(target: ClassType): boolean {
  const descriptor = descriptorOf(target);
  return descriptor ? !!descriptor.members : !target.length && Reflect.ownKeys(target.prototype).length === 1;
}

function membersOfValue(value: object): Member[] {
  return Object.entries(value).map(([name, member]) => ({
    name,
    type: typeOfValue(member),
  }));
}
