import type { Reference, TypeNode } from '../../reflection/descriptor.js';
import { substitute } from '../../reflection/nodes.js';
import { baseOf, foreignTypesOf } from '../../reflection/read.js';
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
  /** The same, as types. */
  readonly types?: readonly TypeNode[];
}

/** How far a match is from the token. `Store<User>` is further from a bare `Store` than that class itself is. */
export function distance({ steps, args }: Satisfied): number {
  return steps === 0 && args ? 0.5 : steps;
}

/** A class or a type that the search has yet to look at. */
interface Ancestor {
  readonly item: Function | TypeNode;
  readonly steps: number;
  /** A class's type arguments. A type carries its own. */
  readonly args?: TypeArguments;
}

export type TypeArguments = readonly TypeNode[] | undefined;

/** A type that extends itself with growing arguments would never repeat. */
const MAX_STEPS = 1000;

/** A token and all that it extends or implements, nearest first, with type arguments carried along. */
export function satisfiedBy({ key, owner, descriptor, type }: Key, keys: Keys): Satisfied[] {
  const standsAlone = owner ? descriptor && !descriptor.implements && !baseOf(owner) : type?.kind !== 'ref';
  if (standsAlone) return [{ key, owner, steps: 0 }];

  const found: Satisfied[] = [];
  /** By key with type arguments. */
  const seen = new Map<unknown, Satisfied>();
  const queue: Ancestor[] = [{ item: owner ?? type!, steps: 0 }];

  /** Whether it is new. A generic type is filed under its bare id and, unless an argument is open, in full too. */
  function add(bare: unknown, steps: number, args: TypeArguments, by?: Function): boolean {
    const texts = args?.map((arg) => keys.text(arg));
    const generic = texts && typeof bare === 'string' ? `${bare}<${texts.join(', ')}>` : undefined;
    if (seen.has(generic ?? bare) || steps > MAX_STEPS) return false;
    if (generic && !generic.includes(OPEN)) found.push({ key: generic, steps });
    const satisfied = { key: bare, owner: by, steps, args: texts, types: args };
    seen.set(generic ?? bare, satisfied);
    found.push(satisfied);
    return true;
  }

  function enqueue(types: readonly (TypeNode | undefined)[] | undefined, steps: number, args?: TypeArguments): void {
    for (const next of types ?? []) if (next) queue.push({ item: substitute(next, args), steps });
  }

  function visitClass(target: Function, steps: number, args: TypeArguments): void {
    const { key: bare, descriptor: described } = keys.of(target);
    add(bare, steps, args, target);
    const base = baseOf(target);
    const written: Reference | undefined = described?.extends && substitute(described.extends, args);
    if (base) queue.push({ item: base, steps: steps + 1, args: written?.args });
    // A base that was built without the transform has an id only in what others wrote about it.
    if (base && !keys.of(base).descriptor) enqueue([written], steps + 1);
    if (!described && !args) enqueue(foreignTypesOf(target).map(withoutArguments), steps);
    enqueue(described?.implements, steps + 1, args);
  }

  function visitReference(reference: Reference, steps: number): void {
    const { id, args } = reference;
    const isNew = add(keys.identities.of(id), steps, args);
    if (!isNew && steps > 0 && !isForeignClass(reference, seen, keys)) return;
    const declaration = reference.declaration?.();
    enqueue(declaration?.extends, steps + 1, args);
    enqueue(declaration?.implements, steps + 1, args);
    // An alias that is provided is a token of its own. One that is implemented stands for its type.
    if (steps > 0 && declaration?.kind === 'alias') enqueue([declaration.type], steps + 1, args);
  }

  for (const { item, steps, args } of queue) {
    if (typeof item === 'function') visitClass(item, steps, args);
    else if (item.kind === 'ref') visitReference(item, steps);
    else if (item.kind === 'intersection') enqueue(item.types, steps);
  }
  return found;
}

function withoutArguments(type: Reference): Reference {
  return { ...type, args: undefined };
}

/** Such a class is met twice, as a value and then as a type, and only the type knows what it implements. */
function isForeignClass(type: Reference, seen: Map<unknown, Satisfied>, keys: Keys): boolean {
  const owner = seen.get(keys.ofType(type).key)?.owner;
  return owner !== undefined && !keys.of(owner).descriptor;
}

/** The type arguments that make a generic class a `type`, as `provide<Store<User>>(SqlStore)` means `SqlStore<User>`. */
export function argumentsToBe(target: Function, type: TypeNode | undefined, keys: Keys): TypeArguments {
  if (type?.kind !== 'ref' || !type.args) return undefined;
  const id = keys.identities.of(type.id);
  const match = satisfiedBy(keys.of(target), keys).find(({ key }) => key === id);
  if (!match?.types) return match?.steps === 0 ? type.args : undefined;
  const args: TypeNode[] = [];
  match.types.forEach((own, index) => {
    if (own.kind === 'parameter') args[own.position] = type.args![index];
  });
  return args;
}

/** Whether a generic provider, known under its bare id, serves these type arguments. */
export function servesArguments({ args }: Satisfied, wanted: readonly string[]): boolean {
  return (args ?? []).every((arg, index) => {
    const parts = arg.split(OPEN);
    const text = wanted[index] ?? '';
    return parts.length > 1 ? text.startsWith(parts[0]) && text.endsWith(parts.at(-1)!) : arg === text;
  });
}
