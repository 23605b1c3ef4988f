import { dirname, join } from 'node:path';
import { isInstalled, readFolder } from '../source/disk.js';
import type { Project } from '../source/project.js';
import type { Binding } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';

/** For each type name, its declarations' texts, each with a file that has it. */
type Census = Map<string, Map<string, string>>;

const censuses = new Map<string, { census: Census; files: WeakSet<SourceFile> }>();

/**
 * Whether a library publishes several types of this name. If so, the name alone cannot say which of its source
 * declarations a published one is. That matters only for a library that may have been built with the transform.
 */
export function hasNamesakes(binding: Binding, project: Project): boolean {
  const { file } = binding.scope;
  const { root, foreign, entries } = project.packageOf(file);
  if (foreign || binding.scope.parent) return false;
  const steps = project.pathOf(file).split('/');
  // A declaration file that no entry leads to was written by hand, and a source file may well have its own namesake.
  if (!isInstalled(file.path) && !entries.includes(steps[0].replace(/\.d\.[cm]?ts$/, '.'))) return true;
  const folder = steps.length > 1 && steps[0] !== '..' ? join(root, steps[0]) : dirname(file.path);
  const ending = /\.d\.[cm]?ts$/.exec(file.path)![0];
  let known = censuses.get(folder + ending);
  if (!known?.files.has(file)) {
    const aside = project.aside();
    const files = filesUnder(folder, ending).flatMap((path) => aside.file(path) ?? []);
    known = { census: takeCensus(files), files: new WeakSet([file, ...files]) };
    censuses.set(folder + ending, known);
  }
  const declarations = known.census.get(writtenName(binding.name)) ?? new Map<string, string>();
  for (const path of declarations.values()) project.file(path);
  return declarations.size > 1;
}

/** Copies of one declaration, as a build for each module format makes, count once. */
function takeCensus(files: readonly SourceFile[]): Census {
  const census: Census = new Map();
  for (const file of files) {
    for (const { name, type } of file.scope.table.bindings.values()) {
      if (type.length === 0) continue;
      const declarations = census.get(writtenName(name)) ?? new Map<string, string>();
      census.set(writtenName(name), declarations.set(file.text.slice(type[0].start, type[0].end), file.path));
    }
  }
  return census;
}

/** Declaration bundlers tell namesakes apart as `Name$1`. */
function writtenName(name: string): string {
  return name.replace(/\$\d+$/, '');
}

function filesUnder(folder: string, ending: string): string[] {
  return readFolder(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return entry.name.endsWith(ending) ? [path] : [];
    return entry.name === 'node_modules' || entry.name.startsWith('.') ? [] : filesUnder(path, ending);
  });
}
