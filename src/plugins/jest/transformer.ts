import { transform } from '../../compiler/index.js';
import { type Described, lowerSync, withSource } from '../lower.js';
import { importMetaNames } from '../module-format.js';
import { ownFile } from '../own-file.js';
import { isOwnSource, Project, TYPESCRIPT } from '../project.js';
import { digest, stampOf } from '../stamps.js';
import { hoistMocks } from './hoist-mocks.js';
import { leaveUncounted } from './uncounted.js';

/** The part of what Jest passes to a transformer that is used here. */
interface Options {
  readonly config: { readonly moduleNameMapper: readonly (readonly [string, string | readonly string[]])[] };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
}

const project = new Project();
const toolchain = `${process.version} ${stampOf(ownFile('plugins/jest/transformer.js'))}`;

function describe(source: string, file: string, { config }: Options): Described {
  if (!TYPESCRIPT.test(file)) return { file, code: source };
  const resolve = (specifier: string, importer: string): string | undefined => {
    for (const [pattern, targets] of config.moduleNameMapper) {
      const match = new RegExp(pattern).exec(specifier);
      if (!match) continue;
      const names = [targets].flat().map((target) => target.replace(/\$(\d+)/g, (_, group) => match[group] ?? ''));
      return names.map((name) => project.resolve(name, importer)).find(isOwnSource);
    }
    return undefined;
  };
  return { ...transform(source, file, { resolve }), file };
}

export default {
  /** Holds the transform's output and not only its input, so it changes with any type that matters to the file. */
  getCacheKey(source: string, file: string, options: Options): string {
    const { configString, instrument, supportsStaticESM } = options;
    const { compilerOptions } = project.settingsOf(file);
    const host = [toolchain, configString, instrument, supportsStaticESM, { ...compilerOptions, paths: undefined }];
    return digest(JSON.stringify([host, file, source, describe(source, file, options).code]));
  },

  process(source: string, file: string, options: Options): { code: string; map: object } {
    let output = lowerSync(describe(source, file, options), project.settingsOf(file), {
      ...(!options.supportsStaticESM && { format: 'cjs', ...importMetaNames(source) }),
      target: `node${process.versions.node}`,
      // Jest's sandbox has its own `Symbol`, and without a flag no `import()`.
      supported: { using: false, 'dynamic-import': options.supportsStaticESM },
      keepNames: true,
    });
    if (!options.supportsStaticESM) output = hoistMocks(output);
    if (options.instrument) output = leaveUncounted(output);
    const { code, map } = withSource(output, file);
    // Jest's types allow a string, but coverage then ignores the map.
    return { code, map: JSON.parse(map) as object };
  },
};
