import type { Member, TypeNode } from '../../reflection/descriptor.js';
import { isObject, isPlainObject, joinPath, MAX_DEPTH, Text } from '../../schema/check.js';
import { MODEL } from '../../schema/instances.js';
import { isLeftToValidator } from '../../schema/schema.js';
import { alternativesOf, givenName, literalsOf, shapesOf, takesEmptyText, type Shape } from '../../schema/shapes.js';
import { tagOf } from '../../schema/union.js';

/** An object with any keys, which is what a module with no definition takes. */
export const ANY_OPTIONS: TypeNode = { kind: 'object', members: [], index: { kind: 'any' } };

/**
 * Lays `patch` over `base` and changes neither. Plain objects merge where the type is an object type; anything else
 * replaces what was there, and `replaced` hears its path.
 */
export function merge(base: unknown, patch: unknown, type: TypeNode, replaced: (path: string) => void): unknown {
  const visit = (below: unknown, above: unknown, node: TypeNode | undefined, path: string, depth: number): unknown => {
    const plain = isPlainObject(below);
    const mergeable = node && isPlainObject(above) && depth < MAX_DEPTH;
    const shapes = mergeable ? shapesOf(plain && isOpen(node) ? ANY_OPTIONS : node) : [];
    if (!shapes.length) {
      replaced(path);
      return above;
    }
    const given = Object.entries(above as object).filter(([, value]) => value !== undefined);
    const shape =
      shapes.find((one) => fits(one, Object.entries({ ...(below as object), ...(above as object) }))) ??
      shapes.find((one) => fits(one, given)) ??
      shapes[0];

    const result = new Map<PropertyKey, unknown>();
    const start = shape.class && !plain && !(below instanceof shape.class) ? new shape.class() : below;
    const instance = shape.class && start instanceof shape.class;
    for (const [key, value] of isObject(start) && !(start instanceof Text) ? Object.entries(start) : []) {
      // Left to the model: an instance's private state, and its functions, which may be bound to it.
      if (instance && typeof value === 'function') continue;
      // Left behind: the options of the union arm that is being replaced.
      if (memberOf(shape, key) || (plain && !shapes.some((other) => memberOf(other, key)))) result.set(key, value);
    }
    for (const [key, value] of given) {
      const { name = key, type: inner = shape.index, initial } = memberOf(shape, key) ?? {};
      if (value === '' && inner && !takesEmptyText(inner)) continue;
      // With no class to make, as under `Pick`, each member brings its own default.
      const current = result.has(name) || shape.class ? result.get(name) : initial?.();
      result.set(name, visit(current, value, inner, joinPath(path, name), depth + 1));
    }
    const model = instance ? start === below && below : plain && (below as { [MODEL]?: object })[MODEL];
    if (model && shape.class) result.set(MODEL, model);
    // Unlike assignment, this makes `__proto__` a key like any other.
    return Object.fromEntries(result);
  };
  return visit(base, patch, type, '', 0);
}

/** Whether a type takes objects whose members it does not list: it is anything, or only its validator knows it. */
function isOpen(type: TypeNode): boolean {
  return isLeftToValidator(type) || alternativesOf(type).some(({ base }) => /any|unknown/.test(base.kind));
}

function memberOf({ members }: Shape, key: string): Member | undefined {
  return members.find(({ name }) => name === key) ?? members.find((member) => givenName(member, 'MapName') === key);
}

function fits(shape: Shape, entries: readonly [string, unknown][]): boolean {
  const tag = tagOf(shape);
  return entries.every(([key, value]) => {
    const member = memberOf(shape, key);
    if (!tag || member !== tag) return member ?? shape.index;
    return String(literalsOf(tag.type)[0]) === (value instanceof Text ? value.text : !isObject(value) && String(value));
  });
}
