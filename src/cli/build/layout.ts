import { readdirSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { isFile } from '../../plugins/project.js';
import { CommandError } from '../command-error.js';

export interface BuildOptions {
  /** A tsconfig, or the folder of one. */
  readonly project: string;
  readonly outDir?: string;
}

/** The files that are compiled. Any other is copied. */
export const SCRIPT: RegExp = /\.(?:[cm]?[jt]s|[jt]sx)$/;

/** Which files a tsconfig selects, and where each one's output goes. It follows tsc, whose declarations go alongside. */
export class Layout {
  readonly tsconfig: string;
  readonly files: readonly string[];
  readonly outDir: string;
  readonly #rootDir: string;

  constructor({ project, outDir }: BuildOptions) {
    const path = isFile(project) || project.endsWith('.json') ? resolve(project) : resolve(project, 'tsconfig.json');
    if (!isFile(path)) throw new CommandError(`There is no ${path}. Write one, or name another with --project.`);
    this.tsconfig = realpathSync(path);
    const folder = dirname(this.tsconfig);
    const config = read(this.tsconfig);
    const options = config.compilerOptions ?? {};
    this.outDir = outDir === undefined ? resolve(folder, options.outDir ?? 'dist') : resolve(outDir);

    this.files = this.#select(config);
    if (this.files.length === 0) {
      const fix = config.references ? 'Name one of its references with --project' : 'Check its "include"';
      throw new CommandError(`${this.tsconfig} selects no files. ${fix}.`);
    }
    const rootDir = options.rootDir ?? (options.composite ? '.' : undefined);
    this.#rootDir = rootDir === undefined ? commonFolder(this.files) : resolve(folder, rootDir);
  }

  /** Data from outside the root, such as the package's manifest, is read where it is. */
  staysInPlace(file: string): boolean {
    return !SCRIPT.test(file) && !contains(this.#rootDir, file);
  }

  outputOf(file: string): string {
    if (!contains(this.#rootDir, file)) {
      throw new CommandError(`${file} is outside ${this.#rootDir}. Set "rootDir" to a folder that holds every file.`);
    }
    return join(this.outDir, relative(this.#rootDir, file)).replace(/\.([cm]?)[jt]sx?$/, '.$1js');
  }

  #select(config: TsConfigJsonResolved): string[] {
    const folder = dirname(this.tsconfig);
    const listed = (config.files ?? []).map((file) => resolve(folder, file));
    const missing = listed.find((file) => !isFile(file));
    if (missing) throw new CommandError(`${this.tsconfig} lists ${missing}, which does not exist.`);

    const matches = createFilesMatcher({ path: this.tsconfig, config });
    const matchesJson = jsonMatcher(this.tsconfig, config);
    const patterns = config.include ?? (config.files ? [] : ['.']);
    // A pattern is searched from its last folder before any wildcard.
    const starts = patterns.map((pattern) => resolve(folder, pattern.replace(/[^/]*[*?].*/, '')));
    const found = starts
      .flatMap((start) => this.#filesUnder(start))
      .filter((file) => matches(file) || matchesJson(file));
    return [...new Set([...listed, ...found])].filter((file) => !/\.d(\.\w+)?\.[cm]?ts$/.test(file));
  }

  #filesUnder(path: string, above: readonly string[] = []): string[] {
    if (isFile(path)) return [path];
    try {
      // Links to folders are followed, except back up.
      const real = realpathSync(path);
      if (above.some((folder) => contains(real, folder))) return [];
      return readdirSync(path).flatMap((name) => {
        const child = join(path, name);
        if (isFile(child)) return [child];
        return /^(node_modules$|\.)/.test(name) || child === this.outDir
          ? []
          : this.#filesUnder(child, [...above, real]);
      });
    } catch (error) {
      if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as NodeJS.ErrnoException).code!)) return [];
      throw error;
    }
  }
}

/** As in tsc, only a pattern that ends in `.json` selects JSON. The matcher knows only scripts, so they pose as those. */
function jsonMatcher(path: string, { include = [], exclude }: TsConfigJsonResolved): (file: string) => boolean {
  const isJson = (name: string): boolean => name.endsWith('.json');
  const asScript = (name: string): string => (isJson(name) ? `${name}.ts` : name);
  const config = {
    include: include.filter(isJson).map(asScript),
    exclude: exclude?.filter((name) => !SCRIPT.test(name)).map(asScript),
  };
  if (config.include.length === 0) return () => false;
  const matches = createFilesMatcher({ path, config });
  return (file) => isJson(file) && matches(asScript(file)) !== undefined;
}

function read(tsconfig: string): TsConfigJsonResolved {
  try {
    return parseTsconfig(tsconfig);
  } catch (error) {
    throw new CommandError(`${tsconfig}: ${(error as Error).message}`);
  }
}

function contains(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path.split(sep)[0] !== '..' && !isAbsolute(path);
}

function commonFolder(files: readonly string[]): string {
  let folder = dirname(files[0]);
  for (const file of files) while (!contains(folder, file) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}
