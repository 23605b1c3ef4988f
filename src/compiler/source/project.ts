import { existsSync } from 'node:fs';
import { dirname, isAbsolute, relative } from 'node:path';
import { isInstalled, isRelative, readText, realPath, withForwardSlashes } from './disk.js';
import { findPackage } from './packages.js';
import type { Package } from './packages.js';
import { forgetResolutions, resolveTypes, settingsChanged } from './resolver.js';
import type { Resolution } from './resolver.js';
import { rivalsOf } from './rivals.js';
import { SourceFile } from './source-file.js';

type Alias = (specifier: string, importer: string) => string | undefined;

const parsed = new Map<string, SourceFile>();

/**
 * The disk as one call of the transform sees it. Each file is checked for change once, and noted as a dependency.
 * Parsing and resolving are remembered between calls.
 */
export class Project {
  readonly dependencies = new Set<string>();
  readonly missing = new Set<string>();
  readonly #texts = new Map<string, string | undefined>();
  readonly #files = new Map<string, SourceFile>();
  readonly #packages = new Map<string, Package>();
  readonly #imports = new Map<SourceFile, Map<string, SourceFile | undefined>>();

  constructor(private readonly alias: Alias | undefined) {}

  /** The file being transformed. Its text need not be the one on disk. */
  open(path: string, text: string): SourceFile {
    return this.#parse(realPath(path), text);
  }

  file(path: string): SourceFile | undefined {
    const known = this.#files.get(path);
    if (known) return known;
    const text = this.#read(path);
    return text === undefined ? undefined : this.#parse(path, text);
  }

  /** The file that declares an imported module, if there is one that can be read. */
  import(specifier: string, importer: SourceFile): SourceFile | undefined {
    let imports = this.#imports.get(importer);
    if (!imports) this.#imports.set(importer, (imports = new Map()));
    if (!imports.has(specifier)) imports.set(specifier, this.#import(specifier, importer));
    return imports.get(specifier);
  }

  /** The imports of a file that have been followed so far, by specifier. */
  importsOf(importer: SourceFile): ReadonlyMap<string, SourceFile | undefined> {
    return this.#imports.get(importer) ?? new Map();
  }

  packageOf(file: SourceFile): Package {
    const folder = dirname(file.path);
    let found = this.#packages.get(folder);
    if (!found) this.#packages.set(folder, (found = findPackage(folder, (path) => this.#readSettings(path))));
    return found;
  }

  /** A file's path within its package, which is the same on every machine. */
  pathOf(file: SourceFile): string {
    return withForwardSlashes(relative(this.packageOf(file).root, file.path));
  }

  /** A view of the same disk for a search, whose reads become dependencies only if they are adopted. */
  aside(): Project {
    return new Project(this.alias);
  }

  adopt(aside: Project): void {
    for (const path of aside.dependencies) this.dependencies.add(path);
    for (const path of aside.missing) this.missing.add(path);
  }

  #import(written: string, importer: SourceFile): SourceFile | undefined {
    const aliased = this.alias?.(written, importer.path) ?? written;
    const specifier = isAbsolute(aliased) ? relativeSpecifier(importer.path, aliased) : aliased;
    // The importer's own package.json may map the specifier.
    this.packageOf(importer);
    let resolution = resolveTypes(specifier, importer.path);
    let rivals = rivalsOf(specifier, importer.path, resolution.path);
    if (!this.#holds(resolution) || rivals.some((rival) => existsSync(rival))) {
      forgetResolutions();
      resolution = resolveTypes(specifier, importer.path);
      for (const setting of resolution.settings) this.#readSettings(setting);
      rivals = rivalsOf(specifier, importer.path, resolution.path);
    }
    const { path } = resolution;
    for (const rival of rivals) this.missing.add(rival);
    return path !== undefined && declaresTypes(path) ? this.file(path) : undefined;
  }

  /** A remembered resolution holds while its file exists and the settings that led to it are the same. */
  #holds({ path, settings }: Resolution): boolean {
    if (settings.some((setting) => settingsChanged(setting, this.#read(setting)))) return false;
    return (
      path === undefined ||
      this.#files.has(path) ||
      (declaresTypes(path) ? this.#read(path) !== undefined : existsSync(path))
    );
  }

  #readSettings(path: string): string | undefined {
    const text = this.#read(path);
    if (settingsChanged(path, text)) forgetResolutions();
    return text;
  }

  #read(path: string): string | undefined {
    if (!this.#texts.has(path)) this.#texts.set(path, readText(path));
    const text = this.#texts.get(path);
    if (text !== undefined) this.dependencies.add(path);
    return text;
  }

  #parse(path: string, text: string): SourceFile {
    let file = parsed.get(path);
    if (file?.text !== text) parsed.set(path, (file = new SourceFile(path, text)));
    this.#files.set(path, file);
    return file;
  }
}

export function relativeSpecifier(importer: string, target: string): string {
  const path = withForwardSlashes(relative(dirname(importer), target));
  return isRelative(path) ? path : `./${path}`;
}

/** The project's own JavaScript is read for its classes. An installed package without types is an ambient module. */
function declaresTypes(path: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(path) || (/\.([cm]?js|jsx)$/.test(path) && !isInstalled(path));
}
