import type { Node } from 'oxc-parser';
import type { Project } from '../source/project.js';
import type { Binding } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';
import { specifierOfBlock } from '../source/syntax.js';
import { isMortise } from './entity.js';
import type { Ambient } from './entity.js';
import { openModule } from './names.js';

/**
 * The declaration of a type in `declare global` or `declare module` blocks, as far as one file leads to it: its own
 * blocks, those of the modules that it imports for their effect alone, and those of the module that the type is from.
 */
export function ambientBinding({ specifier, path }: Ambient, file: SourceFile, project: Project): Binding | undefined {
  if (path.length !== 1 || isMortise(specifier)) return undefined;
  const imported = specifier ? [specifier] : file.program.body.flatMap(importedForEffect);
  const files = new Set([file, ...imported.flatMap((name) => openModule(name, file, project) ?? [])]);
  return [...files]
    .flatMap(({ program, scope }) =>
      program.body.filter((node) => specifierOfBlock(node) === specifier).map((node) => scope.enter(node)),
    )
    .flatMap((block) => block.table.bindings.get(path[0]) ?? [])
    .find((binding) => binding.type.length > 0);
}

function importedForEffect(node: Node): string[] {
  return node.type === 'ImportDeclaration' && node.specifiers.length === 0 ? [node.source.value] : [];
}
