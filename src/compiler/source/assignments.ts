import type { Node } from 'oxc-parser';
import { forEachChild, unwrap, walk } from './syntax.js';

/** The name of every variable that is assigned to after its declaration, in any scope under the root. */
export function assignedNames(root: Node): Set<string> {
  const names = new Set<string>();
  walk(root, (node, next) => {
    for (const name of namesIn(targetOf(node))) names.add(name);
    forEachChild(node, next);
  });
  return names;
}

function targetOf(node: Node): Node | null {
  switch (node.type) {
    case 'AssignmentExpression':
    case 'ForInStatement':
    case 'ForOfStatement':
      return node.left;
    case 'UpdateExpression':
      return node.argument;
    default:
      return null;
  }
}

function namesIn(target: Node | null): string[] {
  const node = target && unwrap(target);
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ObjectPattern':
      return node.properties.flatMap((property) => namesIn(property.type === 'Property' ? property.value : property));
    case 'ArrayPattern':
      return node.elements.flatMap(namesIn);
    case 'AssignmentPattern':
      return namesIn(node.left);
    case 'RestElement':
      return namesIn(node.argument);
    default:
      return [];
  }
}
