import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';

test('tsc accepts this suite and the right uses in fixtures/types.ts, and refuses the wrong ones', () => {
  const tsc = ['node_modules/typescript/bin/tsc', '-p', 'test/container/fixtures'];
  const { stdout, status } = spawnSync(process.execPath, tsc, { encoding: 'utf8' });
  assert.equal(status, 0, stdout);
});
