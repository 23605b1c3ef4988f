import type { Node } from 'oxc-parser';
import type { Project } from '../source/project.js';
import type { SourceFile } from '../source/source-file.js';
import { dottedName, isClass, isSignature, unwrap } from '../source/syntax.js';
import { isMortise } from './entity.js';
import { openModule } from './names.js';

/** Whether loading a module, and all that it imports, does nothing but define things. Then nobody can tell when it ran. */
export function isInert(start: SourceFile, importer: SourceFile, project: Project): boolean {
  const reached = new Set([start]);
  for (const file of reached) {
    // In a cycle with the importer, the order in which classes are defined could change.
    if (file === importer || !file.isCompiled || !file.program.body.every(onlyDefines)) return false;
    for (const specifier of file.program.body.flatMap(loadedBy).filter((name) => !isMortise(name))) {
      const next = openModule(specifier, file, project);
      if (!next) return false;
      reached.add(next);
    }
  }
  return true;
}

function loadedBy(node: Node): string[] {
  if (node.type === 'ImportDeclaration') return node.importKind === 'type' ? [] : [node.source.value];
  if (node.type !== 'ExportNamedDeclaration' && node.type !== 'ExportAllDeclaration') return [];
  return node.source && node.exportKind !== 'type' ? [node.source.value] : [];
}

function onlyDefines(written: Node | null): boolean {
  if (!written) return true;
  const node = unwrap(written);
  if (isSignature(node)) return true;
  if (isClass(node)) return node.decorators.length === 0 && [node.superClass, ...node.body.body].every(onlyDefines);
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSIndexSignature':
    case 'EmptyStatement':
    case 'Literal':
    case 'Identifier':
      return true;
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return onlyDefines(node.declaration);
    case 'VariableDeclaration':
      return node.declarations.every(({ id, init }) => id.type === 'Identifier' && onlyDefines(init));
    case 'TSEnumDeclaration':
      return node.body.members.every(({ initializer }) => onlyDefines(initializer));
    case 'MethodDefinition':
    case 'TSAbstractMethodDefinition':
    case 'PropertyDefinition':
    case 'TSAbstractPropertyDefinition':
      return node.decorators.length === 0 && !node.computed && (!node.static || onlyDefines(node.value));
    case 'CallExpression':
      return /^Symbol(\.for)?$/.test(dottedName(node.callee)?.join('.') ?? '') && node.arguments.every(onlyDefines);
    case 'TemplateLiteral':
      return node.expressions.every(onlyDefines);
    case 'UnaryExpression':
      return node.argument.type === 'Literal';
    case 'BinaryExpression':
      return onlyDefines(node.left) && onlyDefines(node.right);
    case 'ArrayExpression':
      return node.elements.every(onlyDefines);
    case 'ObjectExpression':
      return node.properties.every((part) => part.type === 'Property' && !part.computed && onlyDefines(part.value));
    default:
      return false;
  }
}
