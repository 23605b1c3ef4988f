import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { repository, Sandbox } from '../test/support/sandbox.js';
import { tool } from './support/installed.js';

test("the loader's tests pass on the current Node, whose hooks are of another kind", async () => {
  const folder = join(repository, 'test/loader');
  const files = readdirSync(folder).map((name) => join(folder, name));
  const flags = ['--import', 'mortise/register', '--test', '--test-reporter=tap'];
  const { status, stdout } = await Sandbox.linked().start(tool('.bin/node'), ...flags, ...files).ended;
  assert.equal(status, 0, stdout);
  assert.match(stdout, /^# pass [1-9]/m);
});
