import type MagicString from 'magic-string';
import type { Node } from 'oxc-parser';
import { Unit } from '../describe/context.js';
import { PREFIX } from '../describe/output.js';
import type { Project } from '../source/project.js';
import type { Scope } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';
import { forEachChild, isWrapper } from '../source/syntax.js';
import { attachDescriptor, parenthesiseDecorator } from './classes.js';
import { isPassedOn, recordForeignClass } from './foreign-classes.js';
import { describeCallback, describeFactory } from './functions.js';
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

/** The file with its edits. Undefined if it needs none, or has been transformed already. */
export function compile(file: SourceFile, project: Project): MagicString | undefined {
  const unit = new Unit(file, project);
  const imports = file.scope.table.bindings;
  // Edits wait for the end of the walk, because they depend on which imports the whole file uses as values.
  const edits: (() => void)[] = [];
  let isTransformed = false;

  const visit = (node: Node, scope: Scope, passedBy: Node | undefined): void => {
    if (isErased(node)) return;
    switch (node.type) {
      case 'ClassDeclaration':
      case 'ClassExpression':
        edits.push(() => attachDescriptor(node, scope, unit));
        break;
      case 'Decorator':
        edits.push(() => parenthesiseDecorator(node, unit));
        break;
      case 'ObjectExpression':
        edits.push(() => describeFactory(node, scope, unit));
        break;
      case 'CallExpression':
        edits.push(() => {
          passTypeArguments(node, scope, unit);
          describeCallback(node, scope, unit);
        });
        break;
      case 'Identifier': {
        const binding = imports.get(node.name);
        if (binding?.link && scope.find(node.name, 'value') === binding) unit.liveImports.add(binding);
        isTransformed ||= node.name.startsWith(PREFIX);
      }
    }
    if (passedBy && (node.type === 'Identifier' || node.type === 'MemberExpression')) {
      edits.push(() => recordForeignClass(node, passedBy.type === 'Property' && passedBy.shorthand, scope, unit));
    }
    const inner = scope.enter(node);
    forEachChild(node, (child, key) => {
      if (!isCode(node, key, child)) return;
      if (node.type === 'Property' && patterns.has(node)) return visit(child, inner, undefined);
      if (node.type === 'ObjectPattern') patterns.add(child);
      const isOutside = key === 'decorators' || key === 'discriminant';
      visit(child, isOutside ? scope : inner, isWrapper(node) ? passedBy : isPassedOn(node, key) ? node : undefined);
    });
  };
  /** Properties of destructuring patterns, whose values are assigned to and not read. */
  const patterns = new Set<Node>();

  for (const statement of file.program.body) visit(statement, file.scope, undefined);
  if (isTransformed) return undefined;
  for (const edit of edits) edit();
  for (const write of unit.pending) write();
  return unit.output.finish();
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
