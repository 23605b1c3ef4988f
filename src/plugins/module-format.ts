import type { TransformOptions } from 'esbuild';
import { parseSync } from 'oxc-parser';
import type { Settings } from './project.js';

export type ModuleFormat = 'module' | 'commonjs';

const COMMONJS_EXPORT = /^\s*(?:export\s*=|module\.exports\b|exports\.\w+\s*=)/m;

/**
 * A `.ts` file is an ES module even in a CommonJS package, so that top-level await works in a folder fresh from
 * `npm init -y`. Only a file that exports the CommonJS way cannot be one.
 */
export function formatOf(file: string, source: string, { inModulePackage }: Settings): ModuleFormat {
  if (file.endsWith('.cts')) return 'commonjs';
  if (file.endsWith('.mts') || inModulePackage || !COMMONJS_EXPORT.test(source)) return 'module';
  const { body } = parseSync(file, source).program;
  return body.some(({ start, end }) => COMMONJS_EXPORT.exec(source.slice(start, end))?.index === 0)
    ? 'commonjs'
    : 'module';
}

const MAIN_CHECK = /\brequire\.main\s*[!=]==?\s*module\b|\bmodule\s*[!=]==?\s*require\.main\b/;

/** A `module` that equals `require.main`, whatever that is, only in the entry file. */
const MAIN_MODULE =
  ' const __mortiseModule = (() => { try { ' +
  'if (__mortiseRequire.resolve(globalThis.process.argv[1]) === import.meta.filename) return __mortiseRequire.main; ' +
  '} catch {} return {}; })();';

/** Gives an ES module the CommonJS names that its author could count on. esbuild replaces only unbound ones. */
export function commonJsNames(source: string): TransformOptions {
  const define = { __dirname: 'import.meta.dirname', __filename: 'import.meta.filename' };
  if (!/\brequire\s*[(.]/.test(source)) return { define };
  const checksMain = MAIN_CHECK.test(source);
  return {
    define: { ...define, require: '__mortiseRequire', ...(checksMain && { module: '__mortiseModule' }) },
    banner:
      'import { createRequire as __mortiseCreateRequire } from "node:module"; ' +
      'const __mortiseRequire = __mortiseCreateRequire(import.meta.url);' +
      (checksMain ? MAIN_MODULE : ''),
  };
}

/** Gives CommonJS the `import.meta` that its source, written as an ES module, could count on. */
export function importMetaNames(source: string): TransformOptions {
  if (!source.includes('import.meta')) return {};
  return {
    define: { 'import.meta': '__mortiseMeta' },
    banner:
      '"use strict"; const __mortiseMeta = ' +
      '{ main: require.main === module, dirname: __dirname, filename: __filename, ' +
      'url: require("node:url").pathToFileURL(__filename).href };',
  };
}
