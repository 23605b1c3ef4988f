import { writeSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isInstalled, Project, type Settings, TYPESCRIPT } from '../project.js';
import { Cache } from './cache.js';
import { compileOnThread } from './compile-thread.js';
import type { Compiled } from './compile.js';

export interface LoaderOptions {
  /** A file descriptor that is told of each file that the program is made from: a JSON array of paths on each line. */
  readonly reportTo?: number;
}

/** Finds and compiles files. Each of Node's three kinds of hook is a thin layer over it. */
export class Loader {
  readonly #project = new Project();
  readonly #cache = process.env.MORTISE_CACHE === 'off' ? undefined : new Cache();
  readonly #reportTo: number | undefined;

  constructor({ reportTo }: LoaderOptions) {
    this.#reportTo = reportTo;
  }

  /** The path that TypeScript would find for an import, or undefined to leave the import to Node. */
  find(specifier: string, importer: string): string | undefined {
    // Published JavaScript was written for Node's rules, and must not see the user's tsconfig.
    if (isBuiltin(specifier) || (isInstalled(importer) && !TYPESCRIPT.test(importer))) return;
    const found = this.#project.resolve(specifier, importer);
    if (found === undefined && specifier.startsWith('.')) {
      // A watcher should start again once the missing file is written.
      const stem = join(importer, '..', specifier).replace(/\.[cm]?[jt]sx?$/, '');
      this.report(['', '.ts', '.tsx', '.mts', '.cts', '.js', '/index.ts'].map((ending) => stem + ending));
    }
    return found;
  }

  /** `find` for `import`, whose specifiers are URLs. */
  findUrl(specifier: string, parentUrl: string | undefined): string | undefined {
    if (!parentUrl?.startsWith('file:')) return undefined;
    const [, name, suffix] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [];
    if (name === undefined) return undefined;
    const isUrl = name.startsWith('file:') || (name.includes('%') && (name.startsWith('.') || isAbsolute(name)));
    const path = this.find(isUrl ? fileURLToPath(new URL(name, parentUrl)) : name, fileURLToPath(parentUrl));
    return path && pathToFileURL(path).href + suffix;
  }

  /** A package's `imports` or `exports` may name a `.js` file that exists only as TypeScript. */
  findAfterFailure(error: unknown, parentUrl: string | undefined): string {
    const { code, url } = error as { code?: string; url?: string };
    const found = code === 'ERR_MODULE_NOT_FOUND' && url ? this.findUrl(String(url), parentUrl) : undefined;
    if (found === undefined) throw error;
    return found;
  }

  /** Compiles the file behind a URL, or gives undefined if that is not TypeScript. */
  loadUrl(url: string): Compiled | undefined {
    if (!url.startsWith('file:')) return undefined;
    const file = fileURLToPath(url);
    if (TYPESCRIPT.test(file)) return this.load(file, false);
    this.report([file]);
    return undefined;
  }

  load(file: string, commonJsOnly: boolean): Compiled {
    // Reported first, so that a file with a syntax error is watched too.
    this.report([file]);
    const job = { file, settings: this.#settingsOf(file), commonJsOnly };
    const compiled = this.#cache ? this.#cache.through(job, compileOnThread) : compileOnThread(job);
    this.report([...job.settings.tsconfigFiles, ...compiled.dependencies]);
    return compiled;
  }

  /** Tells a watcher, if there is one, of files that the program is made from. */
  report(files: readonly string[]): void {
    if (this.#reportTo !== undefined) writeSync(this.#reportTo, `${JSON.stringify(files)}\n`);
  }

  #settingsOf(file: string): Settings {
    try {
      return this.#project.settingsOf(file);
    } catch (error) {
      // A watcher should start again once the file that the message begins with is mended.
      if (error instanceof SyntaxError) this.report(/^.+?\.json(?=:)/.exec(error.message) ?? []);
      throw error;
    }
  }
}
