// Reduces a type as it was written to the few forms that data can take.
import type { Member, Reference, TypeNode } from '../reflection/descriptor.js';
import { substitute, typeText } from '../reflection/nodes.js';
import { descriptorOf } from '../reflection/read.js';
import type { ClassType } from '../reflection/type.js';
import { constraintName, isStray } from './constraints.js';
import { typeOfClass, withInferred } from './infer.js';

/** One arm of a union. `base` is no alias, union or indexed access, and an intersection only of objects. */
export interface Alternative {
  readonly base: TypeNode;
  readonly constraints: readonly Reference[];
}

/** An object type, with what it inherits. */
export interface Shape {
  readonly members: readonly Member[];
  readonly index?: TypeNode;
  /** What the keys of `index` must be, where that is more than any string. */
  readonly key?: TypeNode;
  /** The class to make, which supplies the defaults. */
  readonly class?: ClassType;
}

const PRIMITIVE = /^(string|number|boolean|bigint|null|undefined)$/;
const UNKNOWN: TypeNode = { kind: 'unknown' };
const IMPLIED_BASES: Record<string, TypeNode> = {
  integer: { kind: 'number' },
  Email: { kind: 'string' },
  UUID: { kind: 'string' },
};

/** A type as a flat union, with `&` multiplied out. */
export function alternativesOf(type: TypeNode): Alternative[] {
  if (type.kind === 'never') return [];
  if (type.kind === 'union') return type.types.flatMap(alternativesOf);
  if (type.kind === 'intersection') {
    return type.types.map(alternativesOf).reduce((all, next) => all.flatMap((a) => next.flatMap((b) => both(a, b))));
  }
  if (type.kind === 'index') {
    const found = indexedTypes(type.object, type.key);
    if (found.length) return found.flatMap(alternativesOf);
  }
  if (type.kind === 'ref') {
    const name = constraintName(type);
    if (name) return [constraintAlternative(type, name)];
    const target = type.declaration?.().type;
    if (target) return alternativesOf(substitute(target, type.args));
    const narrowed = /^#(Readonly|NonNullable|Exclude|Extract)$/.test(type.id) && narrow(type);
    if (narrowed) return narrowed;
  }
  return [{ base: type, constraints: [] }];
}

/** Undefined for anything but an object type whose members are all known. */
export function shapeOf(base: TypeNode): Shape | undefined {
  if (base.kind === 'object') return base;
  if (base.kind === 'intersection') return combine(base.types.map(shapeOf), true);
  if (base.kind !== 'ref') return undefined;
  return base.declaration?.().members || base.declaration?.().value ? declaredShape(base) : utilityShape(base);
}

/** The object types among a type's alternatives. */
export function shapesOf(type: TypeNode): Shape[] {
  return alternativesOf(type).flatMap(({ base }) => shapeOf(base) ?? []);
}

/** The values of the literal types among a type's alternatives. */
export function literalsOf(type: TypeNode): unknown[] {
  return alternativesOf(type).flatMap(({ base }) => (base.kind === 'literal' ? base.value : []));
}

/** The argument of a member's `MapName` or `Env`. */
export function givenName(member: Member, by: 'MapName' | 'Env'): string | undefined {
  const constraints = alternativesOf(member.type).flatMap((alternative) => alternative.constraints);
  const found = constraints.findLast((constraint) => constraintName(constraint) === by);
  return found && (argumentOf(found.args![0]) as string);
}

/** The one value that a constraint's type argument stands for, if there is one. */
export function argumentOf(type: TypeNode): unknown {
  const [only, another] = alternativesOf(type);
  if (!only || another) return undefined;
  return only.base.kind === 'typeof' ? only.base.value() : literalsOf(only.base)[0];
}

/** Whether `''` is a value of a type. For any other type it means "not set". */
export function takesEmptyText(type: TypeNode): boolean {
  return alternativesOf(type).some(({ base }) =>
    base.kind === 'literal' ? base.value === '' : ['string', 'any', 'unknown'].includes(base.kind),
  );
}

/** A constraint that cannot work, among a type's alternatives. Even an absent value may be its doing, as with `Env`. */
export function strayIn(type: TypeNode): TypeNode | undefined {
  return alternativesOf(type).find(({ base }) => isStray(base))?.base;
}

/** A constraint whose argument cannot be read is as useless as one from elsewhere, and is reported in the same way. */
function constraintAlternative(type: Reference, name: string): Alternative {
  const unread = type.args?.find((arg) => arg.kind !== 'typeof' && argumentOf(arg) === undefined);
  if (!unread) return { base: IMPLIED_BASES[name] ?? UNKNOWN, constraints: [type] };
  const why = unread.kind === 'opaque' ? unread.reason : 'is neither one literal nor `typeof` a constant';
  return { base: { kind: 'opaque', text: name, reason: `takes ${typeText(unread)}, which ${why}` }, constraints: [] };
}

function both(a: Alternative, b: Alternative): Alternative[] {
  const stray = [a, b].find(({ base }) => isStray(base));
  if (stray) return [stray];
  const [light, heavy] = weight(a) < weight(b) ? [a, b] : [b, a];
  const kindOf = ({ base }: Alternative): unknown => (base.kind === 'literal' ? typeof base.value : base.kind);
  if (weight(light) > 1 && kindOf(a) !== kindOf(b)) return [];
  if (light.base.kind === 'literal' && literalsOf(heavy.base)[0] !== light.base.value) return [];
  const objects = weight(light) === 1 && weight(heavy) === 1;
  const base: TypeNode = objects ? { kind: 'intersection', types: [a.base, b.base] } : heavy.base;
  return [{ base, constraints: [...a.constraints, ...b.constraints] }];
}

/** The heavier side of `&` remains at run time: of `string & { brand: 'id' }` the string, of `string & 'a'` the literal. */
function weight({ base: { kind } }: Alternative): number {
  if (kind === 'unknown') return 0;
  if (['object', 'ref', 'intersection', 'opaque'].includes(kind)) return 1;
  return kind === 'literal' ? 3 : 2;
}

/** Undefined if it would take a type checker to tell which arms remain. */
function narrow({ id, args: [whole, filter] = [] }: Reference): Alternative[] | undefined {
  const bases = filter ? alternativesOf(filter).map(({ base }) => base) : [];
  if (bases.some(({ kind }) => kind !== 'literal' && !PRIMITIVE.test(kind))) return undefined;
  const names = id === '#NonNullable' ? ['null', 'undefined'] : bases.map((base) => typeText(base));
  const listed = ({ base }: Alternative): boolean =>
    names.includes(typeText(base)) || (base.kind === 'literal' && names.includes(typeof base.value));
  return alternativesOf(whole).filter((alternative) => listed(alternative) === (id === '#Extract'));
}

function indexedTypes(object: TypeNode, key: TypeNode): TypeNode[] {
  const keys = literalsOf(key);
  return alternativesOf(object).flatMap(({ base }): TypeNode[] => {
    if (base.kind === 'array') return [base.element];
    // `(typeof levels)[number]`
    const list = base.kind === 'typeof' && key.kind === 'number' && base.value();
    if (Array.isArray(list)) return list.map((value) => ({ kind: 'literal', value }));
    const members = shapeOf(base)?.members.filter(({ name }) => keys.includes(name)) ?? [];
    return members.flatMap(({ type, optional }) => (optional ? [type, { kind: 'undefined' }] : type));
  });
}

function declaredShape(reference: Reference): Shape | undefined {
  let declaration = reference.declaration!();
  const target = declaration.value?.() as ClassType | undefined;
  // The class knows more than its declaration does: the base that a mixin call gave it.
  const described = target && descriptorOf(target);
  if (described && (described.members || declaration.members?.length === 0))
    declaration = typeOfClass(target).declaration!();
  if (!declaration.members) return undefined;

  const bases = (declaration.extends ?? []).map((base) => onlyShape(substitute(base, reference.args)));
  const members: Member[] = [];
  for (const member of declaration.members) {
    const inferred = member.type.kind === 'inferred';
    const made = target && (member.initialised || inferred);
    const initial = made ? (): unknown => new target()[member.name] : member.initial;
    if (member.initialised && !initial) return undefined;
    const own = withInferred(substitute(member.type, reference.args), () => initial?.());
    const inherited = inferred && bases[0]?.members.find(({ name }) => name === member.name);
    members.push({ ...member, type: inherited ? redeclared(inherited.type, own) : own, initial });
  }
  const index = declaration.index && substitute(declaration.index, reference.args);
  const shape = combine([...bases, { members, index }], false);
  return shape && { ...shape, class: target };
}

/** A subclass that only gives an option a new default keeps the base's type for it, unless the default says more. */
function redeclared(inherited: TypeNode, own: TypeNode): TypeNode {
  const narrowed: TypeNode = { kind: 'intersection', types: [inherited, own] };
  if (PRIMITIVE.test(own.kind)) return alternativesOf(narrowed).length ? narrowed : own;
  const covers = ({ base }: Alternative): boolean => {
    if (own.kind !== 'object') return own.kind === 'any' || (own.kind === 'array' && /array|tuple/.test(base.kind));
    const { members, index = UNKNOWN } = shapeOf(base) ?? {};
    const listed = own.members.every(({ name }) => members?.some((member) => member.name === name));
    return !!members && (listed || !/any|unknown/.test(index.kind));
  };
  return alternativesOf(inherited).some(covers) ? inherited : own;
}

function utilityShape({ id, args = [] }: Reference): Shape | undefined {
  if (id === '#Record') {
    const members = literalsOf(args[0]).map((name) => ({ name: String(name), type: args[1] }));
    const keys = alternativesOf(args[0]);
    const limited = keys.every(({ base, constraints }) => constraints.length || /number|literal/.test(base.kind));
    return members.length < keys.length ? { members, index: args[1], key: limited ? args[0] : undefined } : { members };
  }
  if (!['#Pick', '#Omit', '#Partial', '#Required'].includes(id)) return undefined;
  const shape = onlyShape(args[0]);
  if (!shape || (args[1] && literalsOf(args[1]).length < alternativesOf(args[1]).length)) return undefined;

  const keys = args[1] && literalsOf(args[1]);
  const members = shape.members
    .filter(({ name }) => !keys || keys.includes(name) !== (id === '#Omit'))
    .map((member): Member => {
      // A partial update that was filled with defaults would overwrite what it did not mention.
      if (id === '#Partial') return { ...member, optional: true, initial: undefined };
      return id === '#Required' ? { ...member, optional: undefined } : member;
    });
  return { members, index: id === '#Pick' ? undefined : shape.index, key: shape.key };
}

function onlyShape(type: TypeNode): Shape | undefined {
  const [only, another] = alternativesOf(type);
  return only && !another ? shapeOf(only.base) : undefined;
}

/** Of two members with one name, the later replaces the earlier; in an intersection both hold. */
function combine(shapes: readonly (Shape | undefined)[], intersect: boolean): Shape | undefined {
  const members = new Map<string, Member>();
  let indexed: Shape | undefined;
  for (const shape of shapes) {
    if (!shape) return undefined;
    if (shape.index) indexed = shape;
    for (const member of shape.members) {
      const earlier = intersect && members.get(member.name);
      const type: TypeNode = earlier ? { kind: 'intersection', types: [earlier.type, member.type] } : member.type;
      members.set(member.name, {
        ...member,
        type,
        optional: earlier && !earlier.optional ? undefined : member.optional,
      });
    }
  }
  // An instance has the defaults of its own class alone, so `Pool & { ssl: boolean }` is made as one, and `A & B` is not.
  const [main, another] = shapes.filter((shape) => shape!.class || shape!.members.some(({ initial }) => initial));
  return { ...indexed, members: [...members.values()], class: another ? undefined : main?.class };
}
