import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { outputOf, Sandbox } from '../support/sandbox.js';

// What the first release's `mortise build` made of fixtures/format-1/src. It stands for every published library.
const compiled = ['main.js', 'services.js', 'types.js'].map((name) => {
  const code = readFileSync(new URL(`fixtures/format-1/compiled/${name}`, import.meta.url), 'utf8');
  return [name, code.replaceAll('\r\n', '\n')];
});

function run(edit = (code: string) => code) {
  return Sandbox.linked(Object.fromEntries(compiled.map(([name, code]) => [name, edit(code)]))).node('main.js');
}

test('the format 1 fixture has never been regenerated', () => {
  const digest = createHash('sha256').update(compiled.map(([, code]) => code).join(''));
  assert.equal(digest.digest('hex'), 'd9e1518414b6fac32e9eb56a3d28210c7b0aa912842866bd7ad1e96be07e7638');
});

test('code compiled to format 1 resolves, validates and serves, with no transform at hand', async () => {
  assert.deepEqual(JSON.parse(await outputOf(run())), {
    stores: ['memory', 'users at https://eu.example', true],
    properties: ['eu', 'UTC'],
    foreign: true,
    tags: [1, 0],
    config: [4, { slug: 'shop', level: 'high' }, 'bigint', 2, 'PoolConfig'],
    lazy: true,
    letter: { url: 'https://eu.example', text: 'hello' },
    absent: true,
    http: [{ id: 7, body: { name: 'Ada' }, url: 'https://eu.example', dry: true }, 400],
    refused: ['flags.a', 'level', 'mode', 'pool.size', 'range.0', 'slug', 'tree.children.0.value'],
  });
});

for (const [what, mark] of [
  ['descriptor', 'format: '],
  ['type argument', 'Symbol.for("mortise.type")]: '],
]) {
  test(`a ${what} from a newer format is an error that says to upgrade`, async () => {
    const { status, stderr } = await run((code) => code.replaceAll(`${mark}1`, `${mark}99`));
    assert.equal(status, 1);
    assert.match(stderr, /descriptor format 99.*Upgrade the mortise package/);
  });
}
