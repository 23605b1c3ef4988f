import { dirname, resolve } from 'node:path';
import { isInstalled, isRelative, realPath } from './disk.js';
import { mappedPaths } from './resolver.js';

/** The paths at which a new file would take over an import: all that it may mean, or those that outrank `found`. */
export function rivalsOf(specifier: string, importer: string, found: string | undefined): string[] {
  if (found !== undefined && isInstalled(found)) return [];
  const targets = isRelative(specifier) ? [resolve(dirname(importer), specifier)] : mappedPaths(specifier, importer);
  const candidates = targets.flatMap(candidatesFor);
  if (found === undefined) return candidates;
  let rank = candidates.indexOf(found);
  if (rank < 0) rank = candidates.map(realPath).indexOf(found);
  return rank < 0 ? candidates : candidates.slice(0, rank);
}

/** Best first. */
function candidatesFor(target: string): string[] {
  const [, stem, format = ''] = /^(.*?)(?:\.([cm])?[jt]sx?)?$/.exec(target)!;
  const endings = format ? [`.${format}ts`, `.d.${format}ts`] : ['.ts', '.tsx', '.d.ts', '/index.ts'];
  return endings.map((ending) => resolve(stem + ending));
}
