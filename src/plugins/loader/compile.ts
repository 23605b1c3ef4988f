import { readFileSync } from 'node:fs';
import type { TransformOptions } from 'esbuild';
import { transform } from '../../compiler/index.js';
import { lower } from '../lower.js';
import { commonJsNames, formatOf, importMetaNames, type ModuleFormat } from '../module-format.js';
import type { Settings } from '../project.js';

export interface Job {
  readonly file: string;
  readonly settings: Settings;
  /** The caller can run nothing but CommonJS. */
  readonly commonJsOnly: boolean;
}

export interface Compiled {
  /** JavaScript for this version of Node, with an inline source map. */
  readonly code: string;
  readonly format: ModuleFormat;
  /** The other files whose change may change `code`. */
  readonly dependencies: readonly string[];
}

// The `require` that Node hands to CommonJS from a load hook has no `cache`, and cannot load an ES module.
const WHOLE_REQUIRE = '"use strict"; if (!require.cache) require = require("node:module").createRequire(__filename);';

function asCommonJs(source: string): TransformOptions {
  const { define, banner = '' } = importMetaNames(source);
  return { format: 'cjs', define, banner: WHOLE_REQUIRE + banner };
}

export async function compile({ file, settings, commonJsOnly }: Job): Promise<Compiled> {
  const source = readFileSync(file, 'utf8');
  const described = transform(source, file);
  const format = commonJsOnly ? 'commonjs' : formatOf(file, source, settings);
  const { code } = await lower({ ...described, file }, settings, {
    ...(format === 'commonjs' ? asCommonJs(source) : commonJsNames(source)),
    platform: 'node',
    target: `node${process.versions.node}`,
    keepNames: true,
    sourcemap: 'inline',
    sourcesContent: false,
  });
  return { code, format, dependencies: [...described.dependencies, ...described.missing] };
}
