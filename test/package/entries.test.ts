import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { outputOf, Sandbox } from '../support/sandbox.js';

const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

test('require() loads every entry with no warning, and gives the very objects that import gives', async () => {
  const entries = Object.keys(manifest.exports)
    .filter((entry) => manifest.exports[entry].endsWith('.js'))
    .map((entry) => entry.replace('.', 'mortise'));
  const sandbox = Sandbox.linked({
    'main.cjs': `
      const required = ${JSON.stringify(entries)}.map((entry) => [entry, require(entry)]);
      (async () => {
        for (const [entry, exports] of required) {
          const imported = await import(entry);
          if (Object.keys(imported).every((name) => imported[name] === exports[name])) console.log(entry);
        }
      })();`,
  });
  assert.deepEqual((await outputOf(sandbox.node('main.cjs'))).split('\n'), entries);
});
