import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { clockProject } from '../test/support/clock-project.js';
import { outputOf, repository, Sandbox } from '../test/support/sandbox.js';
import { installed } from './support/installed.js';

const TSC = join(repository, 'node_modules/typescript/bin/tsc');

test('the last commit installs from a git URL into a folder fresh from npm init, with its command and types', async () => {
  const project = new Sandbox(clockProject());
  const npm = (...args: string[]) => outputOf(project.start('npm', '--silent', ...args).ended);
  await npm('init', '-y');
  await npm('install', '--prefer-offline', '--no-audit', '--no-fund', `git+${pathToFileURL(repository).href}`);
  assert.equal(await npm('exec', '--no', '--', 'mortise', 'run', 'src/main.ts'), 'fast');
  assert.ok(existsSync(project.path('node_modules/mortise/dist/index.d.ts')));
});

test("every entry's declarations hold up under a strict check of libraries, and each plugin fits its host", async () => {
  const hosts = ['vite', 'rollup', 'rolldown', 'esbuild'];
  const project = installed(undefined, {
    'tsconfig.json': { compilerOptions: { module: 'nodenext', strict: true, noEmit: true, types: ['node'] } },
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
