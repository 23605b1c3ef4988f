// The container looks for AsyncLocalStorage once in a process, so this has a file of its own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertCyclesAreReported } from './cho-support.js';

test('cycles of async factories are reported where there is no AsyncLocalStorage', async (t) => {
  const lookUp = t.mock.method(process, 'getBuiltinModule', () => undefined);
  await assertCyclesAreReported();
  assert.ok(lookUp.mock.callCount() > 0);
});
