import type { TypeNode } from '../reflection/descriptor.js';
import { joinPath, MAX_DEPTH, type Issue } from './check.js';
import { scalarCheck } from './scalars.js';
import { hasValidator, whyUnchecked } from './schema.js';
import { alternativesOf, shapeOf } from './shapes.js';
import { typeKey } from './type-key.js';

/** The parts of a type that no data can satisfy: functions, foreign classes, and what the transform could not follow. */
export function uncheckedParts(type: TypeNode): Issue[] {
  const parts: Issue[] = [];
  const seen = new Set<string>();
  let endless = false;

  const visit = (node: TypeNode, path: string, depth: number): void => {
    const refuse = (why: string): void =>
      void parts.push({ path, code: 'unchecked', message: `cannot be checked: ${why}` });
    const key = typeKey(node);
    if (endless || seen.has(key)) return;
    seen.add(key);
    // Only a generic type that passes itself ever larger arguments gets this far without repeating.
    endless = depth > MAX_DEPTH;
    if (endless) return refuse(`its type is nested more than ${MAX_DEPTH} deep`);

    for (const alternative of alternativesOf(node)) {
      const inner = partsOf(alternative.base);
      if (!inner && !hasValidator(alternative)) refuse(whyUnchecked(alternative.base));
      for (const [name, part] of inner ?? []) visit(part, joinPath(path, name), depth + 1);
    }
  };
  visit(type, '', 0);
  return parts;
}

/** Undefined for a type that is not data. */
function partsOf(base: TypeNode): [name: string, type: TypeNode][] | undefined {
  if (base.kind === 'array') return [['*', base.element]];
  if (base.kind === 'tuple') return base.elements.map(({ type }, position) => [`${position}`, type]);
  if (['any', 'unknown', 'undefined'].includes(base.kind) || scalarCheck(base, false)) return [];
  const shape = shapeOf(base);
  const index = shape?.index ? [{ name: '*', type: shape.index }] : [];
  return shape && [...shape.members, ...index].map(({ name, type }) => [name, type]);
}
