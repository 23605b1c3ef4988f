import type { TypeNode } from '../reflection/descriptor.js';
import { typeText } from '../reflection/nodes.js';

const numbers = new WeakMap<object, number>();
let count = 0;

/** Text that is equal for equal types. Ids and names are not enough: two classes, or two constants, may share one. */
export function typeKey(type: TypeNode): string {
  return typeText(type, (node) => {
    if (node.kind === 'ref') return node.id + valueKey(node.declaration?.().value?.());
    return node.kind === 'typeof' ? valueKey(node.value()) : typeText(node);
  });
}

function valueKey(value: unknown): string {
  if (Object(value) !== value) return `@${typeof value} ${String(value)}`;
  if (!numbers.has(value as object)) numbers.set(value as object, count++);
  return `@${numbers.get(value as object)}`;
}
