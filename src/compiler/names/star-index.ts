import type { Project } from '../source/project.js';
import type { Link } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';

/** For a barrel, which of its `export *` lines lead to each name. Other files change, so it is only ever a hint. */
export type StarIndex = Map<string, Link[]>;

export function indexStars(barrel: SourceFile, project: Project): StarIndex {
  const index: StarIndex = new Map();
  for (const star of barrel.scope.table.stars) {
    // A set visits what is added while it is being read, and only once, so cycles end.
    const reached = new Set([project.import(star.specifier!, barrel)]);
    for (const file of reached) {
      if (!file || file === barrel) continue;
      for (const name of file.scope.table.exports.keys()) {
        const links = index.get(name) ?? [];
        if (!links.includes(star)) index.set(name, [...links, star]);
      }
      for (const { specifier } of file.scope.table.stars) reached.add(project.import(specifier!, file));
    }
  }
  return index;
}
