import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type NapiResolveOptions, ResolverFactory, type TsconfigCompilerOptions } from 'oxc-resolver';
import { forTsconfigLookup } from '../compiler/source/tsconfig-lookup.js';

/** The files that Mortise compiles. */
export const TYPESCRIPT: RegExp = /\.(?:[cm]?ts|tsx)$/;

/** For each extension that an import may be written with, the files that it may mean, best first. */
export const EXTENSION_ALIASES: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.js'],
  '.jsx': ['.tsx', '.jsx'],
  '.mjs': ['.mts', '.mjs'],
  '.cjs': ['.cts', '.cjs'],
};

/** What decides how one file turns into JavaScript, apart from its text and the types that it names. */
export interface Settings {
  readonly compilerOptions: TsconfigCompilerOptions;
  /** The tsconfig, and those that it extends. */
  readonly tsconfigFiles: readonly string[];
  /** Its package has `"type": "module"`. */
  readonly inModulePackage: boolean;
}

/** A view of the files round the user's code. It remembers what it read, so a watcher makes a new one for each build. */
export class Project {
  readonly #resolver: ResolverFactory;
  readonly #modulePackages = new Map<string, boolean>();

  constructor(overrides: NapiResolveOptions = {}) {
    // With no `modules`, packages are left to the host, which knows its own conditions.
    this.#resolver = new ResolverFactory({
      tsconfig: 'auto',
      modules: [],
      nodePath: false,
      exportsFields: [],
      importsFields: [],
      symlinks: false,
      extensions: ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'],
      extensionAlias: EXTENSION_ALIASES,
      ...overrides,
    });
  }

  /** The file that a path or a tsconfig `paths` name means, by TypeScript's rules. A `?query` stays on it. */
  resolve(specifier: string, importer: string): string | undefined {
    const from = (file: string): string | undefined => this.#resolver.resolveFileSync(file, specifier).path;
    const path = from(importer);
    if (path !== undefined) return path;
    if (!/^[./]/.test(specifier)) return importer.includes('#') ? from(forTsconfigLookup(importer)) : undefined;
    // A running program may import a file that it has just written.
    this.#resolver.clearCache();
    return from(importer);
  }

  settingsOf(file: string): Settings {
    const inModulePackage = this.#isModulePackage(dirname(file));
    try {
      const found = this.#resolver.findTsconfigSync(forTsconfigLookup(file));
      const compilerOptions = found?.tsconfig.compilerOptions ?? {};
      return { compilerOptions, tsconfigFiles: found?.tsconfigFilePaths ?? [], inModulePackage };
    } catch (error) {
      const fault = /JSONError \{ path: "(.*)", message: "(.*) at line (\d+) column (\d+)"/.exec(String(error));
      throw fault ? new SyntaxError(`${fault[1]}:${fault[3]}:${fault[4]}: ${fault[2]}`) : error;
    }
  }

  #isModulePackage(folder: string): boolean {
    let known = this.#modulePackages.get(folder);
    if (known === undefined) {
      const manifest = join(folder, 'package.json');
      if (isFile(manifest)) known = typeOfPackage(manifest) === 'module';
      else known = dirname(folder) !== folder && this.#isModulePackage(dirname(folder));
      this.#modulePackages.set(folder, known);
    }
    return known;
  }
}

export function isInstalled(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}

/** Whether a host's answer for an import is the user's own TypeScript. For a package, a host finds code and not types. */
export function isOwnSource(path: string | undefined): path is string {
  return path !== undefined && TYPESCRIPT.test(path) && !isInstalled(path) && isFile(path);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

function typeOfPackage(manifest: string): unknown {
  try {
    return (JSON.parse(readFileSync(manifest, 'utf8').trim()) as { type?: unknown }).type;
  } catch (error) {
    throw new SyntaxError(`${manifest}: ${(error as Error).message}`);
  }
}
