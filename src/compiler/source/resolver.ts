import { ResolverFactory } from 'oxc-resolver';
import type { NapiResolveOptions } from 'oxc-resolver';
import { forTsconfigLookup } from './tsconfig-lookup.js';

/** What an import leads to, and the tsconfig and package.json files that say so. */
export interface Resolution {
  readonly path: string | undefined;
  readonly settings: readonly string[];
}

/**
 * Tried in order. `import` comes first whatever the importer's format, so that a package which publishes declarations
 * for both formats has one set of ids. The last serves when a tsconfig is broken.
 */
const ATTEMPTS: readonly NapiResolveOptions[] = [
  { tsconfig: 'auto', conditionNames: ['types', 'import', 'node'] },
  { conditionNames: ['types', 'import', 'node'] },
  { conditionNames: ['types', 'require', 'node'] },
];

let resolvers: ResolverFactory[] | undefined;
const resolutions = new Map<string, Resolution>();
const tsconfigs = new Map<string, readonly string[]>();
const settingsTexts = new Map<string, string | undefined>();

/** Finds the file that declares a module's types. What was found is remembered; what was not is looked for anew. */
export function resolveTypes(specifier: string, importer: string): Resolution {
  const key = `${importer}\0${specifier}`;
  let resolution = resolutions.get(key);
  if (resolution) return resolution;
  resolution = ask(specifier, importer);
  if (resolution.path === undefined) {
    forgetDisk();
    resolution = ask(specifier, importer);
  }
  if (resolution.path !== undefined) resolutions.set(key, resolution);
  return resolution;
}

/** Where tsconfig `paths` would look for a specifier that `resolveTypes` has been asked for. */
export function mappedPaths(specifier: string, importer: string): string[] {
  if (!tsconfigs.get(importer)?.length) return [];
  const paths = resolvers![0].findTsconfigSync(forTsconfigLookup(importer))?.tsconfig.compilerOptions.paths ?? {};
  return Object.entries(paths).flatMap(([pattern, targets]) => {
    const [before, after] = pattern.split('*');
    if (after === undefined) return pattern === specifier ? targets : [];
    if (!specifier.startsWith(before) || !specifier.endsWith(after)) return [];
    const matched = specifier.slice(before.length, specifier.length - after.length);
    return targets.map((target) => target.split('*').join(matched));
  });
}

/** Takes note of a tsconfig's or package.json's text, and tells whether it is another than last time. */
export function settingsChanged(path: string, text: string | undefined): boolean {
  const changed = settingsTexts.has(path) && settingsTexts.get(path) !== text;
  settingsTexts.set(path, text);
  return changed;
}

export function forgetResolutions(): void {
  resolutions.clear();
  forgetDisk();
}

function forgetDisk(): void {
  tsconfigs.clear();
  for (const resolver of resolvers ?? []) resolver.clearCache();
}

function ask(specifier: string, importer: string): Resolution {
  resolvers ??= ATTEMPTS.map((options) => new ResolverFactory({ ...options, nodePath: false }));
  const settings = tsconfigsOf(importer, resolvers[0]);
  for (const from of new Set([importer, forTsconfigLookup(importer)])) {
    for (const resolver of resolvers) {
      const { path, packageJsonPath } = resolver.resolveDtsSync(from, specifier);
      if (path !== undefined) return { path, settings: packageJsonPath ? [...settings, packageJsonPath] : settings };
    }
  }
  return { path: undefined, settings };
}

function tsconfigsOf(importer: string, resolver: ResolverFactory): readonly string[] {
  let paths = tsconfigs.get(importer);
  if (!paths) {
    try {
      paths = resolver.findTsconfigSync(forTsconfigLookup(importer))?.tsconfigFilePaths ?? [];
    } catch {
      // A broken tsconfig is for the type checker to report. Imports that need it are merely not found.
      paths = [];
    }
    tsconfigs.set(importer, paths);
  }
  return paths;
}
