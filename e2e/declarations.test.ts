import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { outputOf, repository } from '../test/support/sandbox.js';
import { installed } from './support/installed.js';

const TSC = join(repository, 'node_modules/typescript/bin/tsc');

test("every entry's declarations hold up under a strict check of libraries, and each plugin fits its host", async () => {
  const hosts = ['vite', 'rollup', 'rolldown', 'esbuild'];
  const project = installed(undefined, {
    'tsconfig.json': {
      compilerOptions: {
        module: 'nodenext',
        strict: true,
        noEmit: true,
        lib: ['es2023', 'esnext.disposable', 'dom'],
        types: ['node'],
      },
    },
    'main.ts': [
      ...[
        '',
        '/app',
        '/http',
        '/react',
        '/compiler',
        '/bun',
        '/compat/cho',
        '/compat/container-ioc',
        '/compat/depinjionary',
      ].map((entry, index) => `export * as entry${index} from 'mortise${entry}';`),
      ...hosts.map((host) => `import ${host} from 'mortise/${host}'; ${host}() satisfies import('${host}').Plugin;`),
      `import webpack from 'mortise/webpack'; webpack() satisfies import('webpack').WebpackPluginInstance;`,
    ].join('\n'),
  });
  for (const name of ['vite', 'rollup', 'rolldown', 'webpack', '@types/node', '@types/react']) project.link(name);
  assert.equal(await outputOf(project.node(TSC)), '');
});

test('the core entry type-checks in a project that has neither Node types nor a recent lib', async () => {
  const project = installed(undefined, {
    'tsconfig.json': {
      compilerOptions: { module: 'preserve', target: 'es2020', strict: true, noEmit: true, types: [] },
    },
    'main.ts': `export * from 'mortise';`,
  });
  assert.equal(await outputOf(project.node(TSC)), '');
});
