import type { Member, TypeNode } from '../../reflection/descriptor.js';
import type { ClassType } from '../../reflection/type.js';
import { typeOfClass } from '../../schema/infer.js';
import { alternativesOf, givenName, shapesOf } from '../../schema/shapes.js';
import { typeKey } from '../../schema/type-key.js';

/** An option of a config class, at any depth. */
export interface Option {
  readonly path: readonly string[];
  readonly type: TypeNode;
  /** The argument of its `Env`. */
  readonly variable: string | undefined;
  /** It has no default, and neither it nor a group around it may be left out. */
  readonly required: boolean;
  /** Its members are options too, and follow it in the list. */
  readonly group: boolean;
}

/** Deeper options have no variable of their own, and are set through their group's. */
const MAX_GROUP_DEPTH = 8;

export function optionsOf(definition: ClassType | undefined): Option[] {
  return definition ? optionsIn(typeOfClass(definition), [], [], true, new definition()) : [];
}

function optionsIn(
  type: TypeNode,
  path: readonly string[],
  enclosing: readonly string[],
  needed: boolean,
  defaults: unknown,
): Option[] {
  const key = typeKey(type);
  if (enclosing.includes(key) || path.length >= MAX_GROUP_DEPTH) return [];
  // An interface with methods describes a service that code passes in, not a group of options.
  const shapes = shapesOf(type).filter((shape) => shape.class || !shape.members.some(isMethod));
  const byName = new Map<string, Member[]>();
  for (const member of shapes.flatMap((shape) => shape.members)) {
    byName.set(member.name, [...(byName.get(member.name) ?? []), member]);
  }

  return [...byName].flatMap(([name, members]) => {
    const [member] = members;
    const own: TypeNode = members[1] ? { kind: 'union', types: members.map((one) => one.type) } : member.type;
    const initial = defaults === undefined ? member.initial?.() : Object(defaults)[name];
    const kinds = alternativesOf(own).map(({ base }) => base.kind);
    const present = needed && members.length === shapes.length && !member.optional && !kinds.includes('undefined');
    const inner = optionsIn(own, [...path, name], [...enclosing, key], present && initial !== null, initial);
    const required = present && initial === undefined && !kinds.includes('any') && !kinds.includes('unknown');
    const variable = givenName({ name, type: own }, 'Env');
    return [{ path: [...path, name], type: own, variable, required, group: inner.length > 0 }, ...inner];
  });
}

function isMethod({ type, optional }: Member): boolean {
  return type.kind === 'function' && !optional;
}
