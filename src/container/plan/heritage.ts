import type { Reference, TypeNode } from '../../reflection/descriptor.js';
import { substitute } from '../../reflection/nodes.js';
import { foreignTypesOf } from '../../reflection/read.js';
import { OPEN } from './keys.js';
import type { Key, Keys } from './keys.js';

/** A token that a provider answers to. */
export interface Satisfied {
  readonly key: unknown;
  readonly owner?: Function;
  /** Steps of `extends` and `implements` from the provider's own token. */
  readonly steps: number;
  /** For a generic type under its bare id: its type arguments, as texts. */
  readonly args?: readonly string[];
}

/** The class that a class extends. */
export function baseOf(owner: Function): Function | undefined {
  const base: unknown = Object.getPrototypeOf(owner);
  return typeof base === 'function' && base.prototype ? base : undefined;
}

/** A token and all that it extends or implements, nearest first, with type arguments carried along. */
export function satisfiedBy(token: Key, keys: Keys): Satisfied[] {
  const { key, owner, descriptor, type } = token;
  const own = [{ key, owner, steps: 0 }];
  if (owner ? descriptor && !descriptor.implements && !baseOf(owner) : type?.kind !== 'ref') return own;

  const found = new Map<unknown, Satisfied>();
  const queue: [Function | TypeNode, number, (readonly TypeNode[])?][] = [[owner ?? type!, 0]];
  const add = (bare: unknown, steps: number, args?: readonly TypeNode[], by?: Function): boolean => {
    const texts = args?.map((arg) => keys.text(arg));
    const full = texts && typeof bare === 'string' ? `${bare}<${texts.join(', ')}>` : bare;
    // A type that extends itself with growing arguments would never repeat.
    if (found.has(full) || steps > 1000) return false;
    if (full !== bare && !(full as string).includes(OPEN)) found.set({}, { key: full, steps });
    found.set(full, { key: bare, owner: by, steps, args: texts });
    return true;
  };
  const visit = (types: readonly (TypeNode | undefined)[] = [], steps: number, args?: readonly TypeNode[]): void => {
    for (const next of types) if (next) queue.push([substitute(next, args), steps]);
  };

  for (const [item, steps, args] of queue) {
    if (typeof item === 'function') {
      const { key: bare, descriptor: described } = keys.of(item);
      add(bare, steps, args, item);
      const base = baseOf(item);
      const written: Reference | undefined = described?.extends && substitute(described.extends, args);
      if (base) queue.push([base, steps + 1, written?.args]);
      // A base that was built without the transform has an id only in what others wrote about it.
      if (base && !keys.of(base).descriptor) visit([written], steps + 1);
      if (!described && !args) visit(foreignTypesOf(item).map(withoutArguments), steps);
      visit(described?.implements, steps + 1, args);
    } else if (item.kind === 'intersection') {
      visit(item.types, steps);
    } else if (item.kind === 'ref') {
      const fresh = add(keys.identities.of(item.id), steps, item.args);
      const declaration = fresh || steps === 0 || isForeignClass(item, found, keys) ? item.declaration?.() : undefined;
      visit(declaration?.extends, steps + 1, item.args);
      visit(declaration?.implements, steps + 1, item.args);
      // An alias that is provided is a token of its own. One that is implemented stands for its type.
      if (steps > 0 && declaration?.kind === 'alias') visit([declaration.type], steps + 1, item.args);
    }
  }
  return [...found.values()];
}

function withoutArguments(type: Reference): Reference {
  return { ...type, args: undefined };
}

/** Such a class is met twice, as a value and then as a type, and only the type knows what it implements. */
function isForeignClass(type: Reference, found: Map<unknown, Satisfied>, keys: Keys): boolean {
  const owner = found.get(keys.ofType(type).key)?.owner;
  return owner !== undefined && !keys.of(owner).descriptor;
}

/** Whether a generic provider, known under its bare id, serves these type arguments. */
export function servesArguments({ args }: Satisfied, wanted: readonly string[]): boolean {
  return (args ?? []).every((arg, index) => {
    const parts = arg.split(OPEN);
    const text = wanted[index] ?? '';
    return parts.length > 1 ? text.startsWith(parts[0]) && text.endsWith(parts.at(-1)!) : arg === text;
  });
}
