import type { Node } from 'oxc-parser';
import type { Unit } from '../describe/context.js';
import { describeEntity } from '../describe/references.js';
import { storeType } from '../describe/stored-type.js';
import { idOfAmbient, isMortise } from '../names/entity.js';
import type { Entity } from '../names/entity.js';
import { classOf } from '../names/values.js';
import type { Scope } from '../source/scope.js';
import { dottedName, nameOfMember } from '../source/syntax.js';
import { PURE, foreignClassHelper } from './helpers.js';

/** Whether a child in this position is handed on as a value, and so may end up as a token. */
export function isPassedOn(parent: Node, key: string): boolean {
  switch (parent.type) {
    case 'ArrayExpression':
    case 'ReturnStatement':
    case 'LogicalExpression':
    case 'JSXExpressionContainer':
      return true;
    case 'CallExpression':
    case 'NewExpression':
      return key === 'arguments';
    case 'Property':
    case 'PropertyDefinition':
      return key === 'value';
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return key === 'right';
    case 'ConditionalExpression':
      return key !== 'test';
    case 'ArrowFunctionExpression':
      return key === 'body';
    case 'VariableDeclarator':
      return key === 'init' && parent.id.type === 'Identifier';
    default:
      return false;
  }
}

/** A class that was built without the transform cannot say what its type is, so the code that passes it on does. */
export function recordForeignClass(node: Node, passedBy: Node, scope: Scope, unit: Unit): void {
  const path = dottedName(node);
  const binding = path && scope.find(path[0], 'value');
  const origin = binding && (binding.link ?? binding.initialiser);
  if (!path || !origin) return;
  // Following every name would make each file depend on all that it imports.
  const names = path.length > 1 ? [path.at(-1)] : [path[0], origin.path.at(-1)];
  if (!names.some((name) => /^\p{Lu}/u.test(name ?? '')) && !isTokenPosition(passedBy)) return;
  const entity = foreignClass(node, path, scope, unit);
  if (!entity) return;
  const type = storeType(unit, unit.file.scope, 'heritage', (context) =>
    describeEntity(entity, node, undefined, context),
  );
  const key = passedBy.type === 'Property' && passedBy.shorthand ? `${path[0]}:` : '';
  unit.output.wrap(node, `${key}${PURE}${foreignClassHelper(unit.output)}(`, `,${type})`);
}

/** In a list, or under one of a provider's keys, even a name in lower case is likely to be a class. */
function isTokenPosition(parent: Node): boolean {
  return parent.type === 'ArrayExpression' || /^(provide|token|useClass|useExisting)$/.test(nameOfMember(parent) ?? '');
}

function foreignClass(node: Node, path: readonly string[], scope: Scope, { values, names }: Unit): Entity | undefined {
  const value = values.evaluate(node, scope);
  if (value?.kind === 'ambient') {
    const isClassLike = /#(default|\p{Lu}[^.]*)$/u.test(idOfAmbient(value));
    return value.specifier && !isMortise(value.specifier) && isClassLike ? value : undefined;
  }
  const site = classOf(value);
  if (site) return site.scope.file.isCompiled && !site.node.declare ? undefined : value;
  // A package may declare a class as an interface and a constant of one name.
  const named = names.resolve(scope, path, 'value');
  if (named?.kind !== 'declared' || !named.binding.scope.file.isDeclaration) return undefined;
  return named.binding.type[0]?.type === 'TSInterfaceDeclaration' ? named : undefined;
}
