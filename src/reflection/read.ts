import { DESCRIPTOR, DESCRIPTOR_METHOD, FOREIGN_CLASSES, FORMAT, TYPE } from './descriptor.js';
import type { Descriptor, ForeignClasses, Reference, StoredType, TypeNode } from './descriptor.js';
import { InjectorError } from './errors.js';

/** The descriptor of this very class or function, never an inherited one. Each call builds it anew. */
export function descriptorOf(target: object): Descriptor | undefined {
  const key = Object.hasOwn(target, DESCRIPTOR_METHOD) ? DESCRIPTOR_METHOD : DESCRIPTOR;
  if (!Object.hasOwn(target, key)) return undefined;
  const descriptor = (target as Record<typeof key, () => Descriptor>)[key]();
  checkFormat(descriptor.format);
  return descriptor;
}

/** The class that a class extends. */
export function baseOf(owner: Function): Function | undefined {
  const base: unknown = Object.getPrototypeOf(owner);
  return typeof base === 'function' && base.prototype ? base : undefined;
}

export function nodeOf(type: object): TypeNode {
  checkFormat((type as StoredType)[TYPE]);
  return (type as StoredType).node;
}

/** The types that compiled code knows a class by, when the class itself was built without the transform. */
export function foreignTypesOf(target: Function): Reference[] {
  const globals = globalThis as { [FOREIGN_CLASSES]?: ForeignClasses; [name: string]: unknown };
  const types = [...(globals[FOREIGN_CLASSES]?.get(target)?.values() ?? [])].map(nodeOf) as Reference[];
  if (globals[target.name] === target) types.push({ kind: 'ref', id: `#${target.name}` });
  return types;
}

/** Does by hand what the transform does. Mortise's own classes and factories are not compiled with it. */
export function describe<T extends object>(target: T, descriptor: Omit<Descriptor, 'format'>): T {
  const value = (): Descriptor => ({ format: FORMAT, ...descriptor });
  return Object.defineProperty(target, DESCRIPTOR, { value, configurable: true });
}

function checkFormat(format: number): void {
  if (format > FORMAT) {
    throw new InjectorError(
      `This code was compiled to descriptor format ${format}, but this Mortise reads up to format ${FORMAT}. Upgrade the mortise package.`,
    );
  }
}
