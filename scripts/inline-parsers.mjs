// An esbuild plugin that builds the two parsers of `mortise/app` into dist/, each with its licence. Left as imports,
// they break an application that is itself bundled: jsonc-parser's main file hides its requires from bundlers, and
// dotenv requires Node's modules, which an ES bundle cannot do.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const parsers = {
  dotenv: { entry: 'dist/index.cjs', licence: 'LICENSE' },
  'jsonc-parser': { entry: 'lib/esm/main.js', licence: 'LICENSE.md' },
};

export const inlineParsers = {
  name: 'inline-parsers',
  setup(build) {
    for (const [name, { entry, licence }] of Object.entries(parsers)) {
      const path = resolve('node_modules', name, entry);
      const notice = `/*! ${name}\n${readFileSync(resolve('node_modules', name, licence), 'utf8')}*/\n`;
      build.onResolve({ filter: new RegExp(`^${name}$`) }, () => ({ path }));
      build.onLoad({ filter: new RegExp(name) }, (file) =>
        file.path === path ? { contents: notice + readFileSync(path, 'utf8') } : undefined,
      );
    }
    build.onResolve({ filter: /^(fs|os|path|url)$/ }, ({ path, kind }) =>
      kind === 'require-call' ? { path, namespace: 'builtin' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `export * from 'node:${path}';`,
    }));
  },
};
