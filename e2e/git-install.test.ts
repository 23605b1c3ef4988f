import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { clockProject } from '../test/support/clock-project.js';
import { outputOf, repository, Sandbox } from '../test/support/sandbox.js';

test('the last commit installs from a git URL into a folder fresh from npm init, with its command and types', async () => {
  const project = new Sandbox(clockProject());
  const npm = (...args: string[]) => outputOf(project.start('npm', '--silent', ...args).ended);
  await npm('init', '-y');
  await npm('install', '--prefer-offline', '--no-audit', '--no-fund', `git+${pathToFileURL(repository).href}`);
  assert.equal(await npm('exec', '--no', '--', 'mortise', 'run', 'src/main.ts'), 'fast');
  assert.ok(existsSync(project.path('node_modules/mortise/dist/index.d.ts')));
});
