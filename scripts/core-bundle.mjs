// The container and what it stands on go into one file, dist/core.js, which every entry imports. Node spends about a
// millisecond on each module, and left to itself esbuild would cut these into half a dozen chunks.
import { readdirSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

const CORE = 'dist/core.js';
const PLACEHOLDER = 'mortise:core';

const fromRoot = (path) => relative('.', path).replaceAll('\\', '/');
// Late registration serves only the compatibility entries.
const isCore = (path) => /^src\/(reflection|schema|services|container(?!\/open))\//.test(fromRoot(path));

/** The esbuild options that build dist/core.js. */
export const coreBundle = {
  stdin: {
    contents: readdirSync('src', { recursive: true })
      .map((name) => fromRoot(`src/${name}`))
      .filter((file) => file.endsWith('.ts') && isCore(file))
      .sort()
      .map((file) => `export * from './${file}';`)
      .join('\n'),
    resolveDir: '.',
  },
  outfile: CORE,
};

/** An esbuild plugin that leaves the core out. The compiler takes a copy of the little it needs, and so loads less. */
export const importCore = {
  name: 'import-core',
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ path, importer, resolveDir }) => {
      const isTool = isCore(importer) || fromRoot(importer).startsWith('src/compiler/');
      if (!isTool && isCore(resolve(resolveDir, path)))
        return { path: PLACEHOLDER, external: true, sideEffects: false };
    });
  },
};

/** An output file's text, with its imports of the core pointed at dist/core.js. */
export function linkedToCore({ path, text }) {
  const specifier = relative(dirname(path), CORE).replaceAll('\\', '/');
  return text.replaceAll(`"${PLACEHOLDER}"`, `"${specifier.startsWith('.') ? '' : './'}${specifier}"`);
}
