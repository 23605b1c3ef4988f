import type MagicString from 'magic-string';
import type { Node } from 'oxc-parser';
import { Unit } from '../describe/context.js';
import { PREFIX } from '../describe/output.js';
import type { Project } from '../source/project.js';
import type { Scope } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';
import { forEachChild, isWrapper, walk } from '../source/syntax.js';
import { attachDescriptor, parenthesiseDecorator } from './classes.js';
import { isPassedOn, recordForeignClass } from './foreign-classes.js';
import { describeCallbacks, describeFactory, describeStoredFactory, noteFactoryVariable } from './functions.js';
import { passTypeArguments } from './type-arguments.js';

/** Children that hold types or names, and no code. */
const NOT_CODE = new Set([
  'id',
  'label',
  'specifiers',
  'typeAnnotation',
  'typeArguments',
  'typeParameters',
  'superTypeArguments',
  'returnType',
  'implements',
]);

interface Place {
  readonly node: Node;
  readonly scope: Scope;
  readonly parent?: Node;
  /** The node that hands this one on as a value, if any does. */
  readonly passedBy?: Node;
}

/** The file with its edits. Undefined if it needs none, or has been transformed already. */
export function compile(file: SourceFile, project: Project): MagicString | undefined {
  const unit = new Unit(file, project);
  const places = findCode(file);
  if (places.some(({ node }) => node.type === 'Identifier' && node.name.startsWith(PREFIX))) return undefined;
  // Edits depend on how the whole file uses its imports and variables, so all its code is seen before any is edited.
  for (const place of places) survey(place, unit);
  for (const place of places) rewrite(place, unit);
  for (const write of unit.pending) write();
  return unit.output.finish();
}

function survey({ node, scope }: Place, unit: Unit): void {
  if (node.type === 'Property') noteFactoryVariable(node, scope, unit);
  if (node.type !== 'Identifier') return;
  const binding = unit.file.scope.table.bindings.get(node.name);
  if (binding?.link && scope.find(node.name, 'value') === binding) unit.liveImports.add(binding);
}

function rewrite({ node, scope, passedBy }: Place, unit: Unit): void {
  switch (node.type) {
    case 'ClassDeclaration':
    case 'ClassExpression':
      return attachDescriptor(node, scope, unit);
    case 'Decorator':
      return parenthesiseDecorator(node, unit);
    case 'ObjectExpression':
      return describeFactory(node, scope, unit);
    case 'AssignmentExpression':
    case 'VariableDeclarator':
      return describeStoredFactory(node, scope, unit);
    case 'CallExpression':
      passTypeArguments(node, scope, unit);
      return describeCallbacks(node, scope, passedBy?.type === 'ArrayExpression', unit);
    case 'Identifier':
    case 'MemberExpression':
      if (passedBy) recordForeignClass(node, passedBy, scope, unit);
  }
}

/** Every node that is left when types are stripped, outer ones first. */
function findCode(file: SourceFile): Place[] {
  const places: Place[] = [];
  walk<Place>({ node: file.program, scope: file.scope }, (place, next) => {
    const { node, scope, parent } = place;
    places.push(place);
    const inner = scope.enter(node);
    forEachChild(node, (child, key) => {
      if (!isCode(node, key, child) || isErased(child)) return;
      // The properties of a destructuring pattern are assigned to, not read.
      const passes = parent?.type !== 'ObjectPattern' && isPassedOn(node, key);
      const passedBy = isWrapper(node) ? place.passedBy : passes ? node : undefined;
      next({
        node: child,
        scope: key === 'decorators' || key === 'discriminant' ? scope : inner,
        parent: node,
        passedBy,
      });
    });
  });
  return places;
}

function isErased(node: Node): boolean {
  switch (node.type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSImportEqualsDeclaration':
    case 'TSDeclareFunction':
    case 'TSEmptyBodyFunctionExpression':
    case 'TSIndexSignature':
      return true;
    default:
      return 'declare' in node && node.declare === true;
  }
}

function isCode(parent: Node, key: string, child: Node): boolean {
  if (key === 'key' || key === 'property') return 'computed' in parent && parent.computed;
  // A destructuring pattern may hold defaults.
  return !NOT_CODE.has(key) || (key === 'id' && child.type.endsWith('Pattern'));
}
