import { normalize } from 'node:path';
import { transform } from '../../compiler/index.js';
import type { Output } from '../edit-output.js';
import { type Described, lower, UNSUPPORTED, withSource } from '../lower.js';
import { isOwnSource, Project, type Settings } from '../project.js';

/** Asks the bundler which file an import means. */
export type HostResolver = (specifier: string, importer: string) => Promise<string | undefined>;

export interface Module extends Described {
  readonly settings: Settings;
  /** The other files whose change may change this one's output. */
  readonly dependencies: readonly string[];
  /** Paths that would change it if a file appeared there. */
  readonly missing: readonly string[];
}

/** A bundler's id for a TypeScript file, which may end in a query. A virtual module's id starts with a NUL. */
// oxlint-disable-next-line no-control-regex
export const TYPESCRIPT_ID: RegExp = /^[^\x00?]+\.(?:[cm]?ts|tsx)(?:\?|$)/;

export function fileOfId(id: string): string {
  return normalize(id.replace(/\?.*/s, ''));
}

/** What a plugin remembers during one build. A watcher starts another whenever files change. */
export class Session {
  readonly project = new Project();
  /** For each importer and specifier, the file that the bundler's aliases lead to, if they do. */
  readonly #aliased = new Map<string, string | undefined>();

  /**
   * Runs the transform with the bundler's aliases. It cannot wait for the bundler, so it runs again if an answer that
   * came afterwards turns out to matter.
   */
  async describe(source: string, file: string, host: HostResolver): Promise<Module> {
    for (;;) {
      const questions = new Map<string, [string, string]>();
      const resolve = (specifier: string, importer: string): string | undefined => {
        if (specifier.startsWith('.') || !isOwnSource(importer)) return undefined;
        const key = `${importer}\0${specifier}`;
        if (!this.#aliased.has(key)) questions.set(key, [specifier, importer]);
        return this.#aliased.get(key);
      };
      const { code, map, dependencies, missing } = transform(source, file, { resolve });
      const answers = await Promise.all([...questions].map(([key, question]) => this.#ask(key, host(...question))));
      if (answers.includes(true)) continue;
      const settings = this.project.settingsOf(file);
      return {
        file,
        code,
        map,
        settings,
        missing,
        dependencies: [...new Set([...settings.tsconfigFiles, ...dependencies])],
      };
    }
  }

  async #ask(key: string, answer: Promise<string | undefined>): Promise<boolean> {
    // An import of types alone may well be one that the bundler cannot find.
    const id = await answer.catch(() => undefined);
    const file = id && fileOfId(id);
    this.#aliased.set(key, isOwnSource(file) ? file : undefined);
    return this.#aliased.get(key) !== undefined;
  }
}

/** For a bundler that reads no TypeScript. */
export async function toJavaScript(module: Module, jsx?: 'preserve'): Promise<Output> {
  const output = await lower(module, module.settings, { supported: UNSUPPORTED, ...(jsx && { jsx }) });
  return withSource(output, module.file);
}

/** For a bundler that strips types itself. Null says that the file is as it was. */
export function asTypeScript({ code, map }: Module): Output | null {
  return map ? { code, map: JSON.stringify(map) } : null;
}

// Both may match inside a comment or a string, which costs a little time and changes nothing else.
const DECORATOR = /(?<!\*[ \t]*|[\w'"`/])@[\p{ID_Start}$_(]/u;
const USING = /\busing\s+[\p{ID_Continue}$]+\s*[=:o]/u;

/**
 * For Vite and Rolldown. They strip types themselves, and keep that job where they can: only they can emit decorator
 * metadata. But they pass standard decorators on as written, and `using` too unless a target is set.
 */
export async function forOxc(module: Module): Promise<Output | null> {
  const { code, settings } = module;
  const { experimentalDecorators, emitDecoratorMetadata } = settings.compilerOptions;
  const needsLowering =
    (!experimentalDecorators && DECORATOR.test(code)) || (!emitDecoratorMetadata && USING.test(code));
  return needsLowering ? toJavaScript(module, 'preserve') : asTypeScript(module);
}
