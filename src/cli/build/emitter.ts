import { isBuiltin } from 'node:module';
import { basename, dirname, relative } from 'node:path';
import { type Argument, parseSync, type Program, type StringLiteral, Visitor } from 'oxc-parser';
import { transform } from '../../compiler/index.js';
import { editOutput, type Output } from '../../plugins/edit-output.js';
import { lower, UNSUPPORTED } from '../../plugins/lower.js';
import { commonJsNames, formatOf, importMetaNames } from '../../plugins/module-format.js';
import { isInstalled, isOwnSource, Project, type Settings, TYPESCRIPT } from '../../plugins/project.js';
import { CommandError } from '../command-error.js';
import { unwrapDynamicImports } from './dynamic-imports.js';
import type { Layout } from './layout.js';

interface Emitted extends Output {
  /** The project's files that it imports. They are built too, whether or not the tsconfig selects them. */
  readonly imports: readonly string[];
}

/** How modules are written is for Node to support; `target` is about the rest of the language. */
const MODULE_SYNTAX = {
  'dynamic-import': true,
  'import-attributes': true,
  'import-meta': true,
  'top-level-await': true,
};

/** Turns one file into JavaScript that Node runs with no loader. */
export class Emitter {
  readonly #layout: Layout;
  readonly #project: Project;

  constructor(layout: Layout) {
    this.#layout = layout;
    this.#project = new Project({
      tsconfig: { configFile: layout.tsconfig },
      importsFields: ['imports'],
      conditionNames: ['node', 'import'],
    });
  }

  async emit(file: string, source: string): Promise<Emitted> {
    const settings = this.#project.settingsOf(file);
    const resolve = (specifier: string, importer: string): string | undefined => {
      const found = specifier.startsWith('.') ? undefined : this.#find(specifier, importer);
      return isOwnSource(found) ? found : undefined;
    };
    const described = TYPESCRIPT.test(file) ? transform(source, file, { resolve }) : { code: source };
    const isModule = becomesModule(file, source, settings);
    const lowerWith = (keepNames: boolean): Promise<Output> =>
      lower({ ...described, file }, settings, {
        ...(isModule ? commonJsNames(source) : { format: 'cjs', ...importMetaNames(source) }),
        platform: 'node',
        target: settings.compilerOptions.target?.toLowerCase() ?? 'es2022',
        supported: { ...UNSUPPORTED, ...MODULE_SYNTAX },
        keepNames,
      }).catch((error: Error) => Promise.reject(explained(error, this.#layout.tsconfig)));
    let lowered = await lowerWith(false);
    // Only where needed, since a bundler cannot drop an unused class whose name is set.
    if (renamesClass(described.code, lowered.code)) lowered = await lowerWith(true);

    const target = this.#layout.outputOf(file);
    const imports: string[] = [];
    const { code, map } = editOutput(lowered, (program, text) => {
      for (const { value, start, end } of specifiersIn(program)) {
        const [, name, query] = /^([^?]*)(.*)$/s.exec(value)!;
        const found = this.#find(name, file);
        if (found === undefined) continue;
        const stays = this.#layout.staysInPlace(found);
        if (!stays) imports.push(found);
        const path = pathFrom(target, stays ? found : this.#layout.outputOf(found)) + query;
        text.update(start, end, JSON.stringify(path.startsWith('../') ? path : `./${path}`));
      }
      // Under `node16` and later, tsc's types promise what Node itself gives.
      if (!isModule && TYPESCRIPT.test(file) && !/^node/i.test(settings.compilerOptions.module ?? ''))
        unwrapDynamicImports(program, text);
    });
    const sources = [pathFrom(target, file)];
    return {
      code: `${code}//# sourceMappingURL=${encodeURIComponent(basename(target))}.map\n`,
      map: JSON.stringify({ ...JSON.parse(map), file: basename(target), sources, sourcesContent: [source] }),
      imports,
    };
  }

  /** The file of this project that an import means, if any. */
  #find(specifier: string, importer: string): string | undefined {
    const found =
      isBuiltin(specifier) || isInstalled(importer) ? undefined : this.#project.resolve(specifier, importer);
    if (found === undefined || isInstalled(found)) return undefined;
    // Node follows package `imports` itself, and can, unless they lead to source.
    return specifier.startsWith('#') && !TYPESCRIPT.test(found) ? undefined : found;
  }
}

function becomesModule(file: string, source: string, settings: Settings): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m.s$/.test(file);
  if (settings.inModulePackage) return true;
  if (!/^(es|preserve)/i.test(settings.compilerOptions.module ?? '')) return false;
  // No setting makes an ES module of a file that is written as CommonJS.
  return TYPESCRIPT.test(file)
    ? formatOf(file, source, settings) === 'module'
    : parseSync(file, source).module.hasModuleSyntax;
}

/** esbuild renames a class that shadows another, or whose lowered parts mention it. */
function renamesClass(before: string, after: string): boolean {
  const written = new Set(before.match(/[\w$]+/g));
  const names = [...after.matchAll(/\bclass ([\w$]+)|\b([\w$]+) = class\b/g)];
  return names.some(([, own, assigned]) => !written.has(own ?? assigned));
}

/** Restates those of esbuild's complaints whose fix lies in the project's settings. */
function explained(error: Error, tsconfig: string): Error {
  const { message } = error;
  if (/Invalid target|target environment \("es[35]"/.test(message)) {
    return new CommandError(`${tsconfig}: "target" must be a version from ES2015 on, or ESNext.`);
  }
  const at = message.indexOf('Top-level await');
  if (at < 0) return error;
  return new CommandError(
    `${message.slice(0, at)}CommonJS has no top-level await. Set "type": "module" in package.json.`,
  );
}

function specifiersIn(program: Program): StringLiteral[] {
  const found: StringLiteral[] = [];
  const add = (node: Argument | null | undefined): void => {
    if (node?.type === 'Literal' && typeof node.value === 'string') found.push(node as StringLiteral);
  };
  new Visitor({
    ImportDeclaration: ({ source }) => add(source),
    ImportExpression: ({ source }) => add(source),
    ExportAllDeclaration: ({ source }) => add(source),
    ExportNamedDeclaration: ({ source }) => add(source),
    CallExpression({ callee, arguments: [first] }) {
      if (callee.type === 'Identifier' && /^(require|__mortiseRequire)$/.test(callee.name)) add(first);
    },
  }).visit(program);
  return found;
}

function pathFrom(file: string, other: string): string {
  return relative(dirname(file), other).replaceAll('\\', '/');
}
