import assert from 'node:assert/strict';
import { test } from 'node:test';
import { outputOf } from '../support/sandbox.js';
import { filesIn, strictProject, tsc } from '../support/tsc.js';

const samples = filesIn('test/compat/fixtures');
const outputs = {
  'container-ioc': /^true true round FRESH DAILY\nround Rye by Baker\nground\ntrue\nopen$/,
  cho: /^https:\/\/weather\.example\ntrue$/,
};
const primitive = /^15 kg\n4\.0\n3\nNothing provides string, which Sticker asks for as parameter 2.*\n(.*)$/;

/** Checks the samples strictly, and compiles them with no help from Mortise. */
async function compiled(files: Record<string, string>, options: object) {
  const sandbox = strictProject(files, { outDir: 'out', rootDir: '.', ...options }, ['reflect-metadata']);
  assert.equal(await outputOf(tsc(sandbox)), '');
  return sandbox;
}

test('the samples run with the transform, and with emitted metadata in its place', async () => {
  const sandbox = await compiled(samples, { experimentalDecorators: true, emitDecoratorMetadata: true });
  const both = (name: string) =>
    Promise.all([sandbox.mortise('run', `${name}.ts`), sandbox.node(`out/${name}.js`)].map(outputOf));
  for (const [name, expected] of Object.entries(outputs)) {
    for (const output of await both(name)) assert.match(output, expected);
  }
  const [transformed, emitted] = await both('depinjionary');
  assert.match(primitive.exec(transformed)?.[1] ?? transformed, /^Only named types are tokens/);
  assert.match(primitive.exec(emitted)?.[1] ?? emitted, /^string is not a class.*useFactory and injectTokens\.$/);
});

test('the samples run on their annotations alone, and reflection then says what it lacks', async () => {
  const sandbox = await compiled(samples, { experimentalDecorators: true });
  for (const [name, expected] of Object.entries(outputs)) {
    assert.match(await outputOf(sandbox.node(`out/${name}.js`)), expected);
  }
  assert.match(await outputOf(sandbox.node('out/depinjionary.js')), /^15 kg\n4\.0\n.*has no type information/);
});

test('class decorators also work in the standard style', async () => {
  const sandbox = await compiled({ 'cho.ts': samples['cho.ts'], 'depinjionary.ts': samples['depinjionary.ts'] }, {});
  assert.match(await outputOf(sandbox.node('out/cho.js')), outputs.cho);
  assert.match(await outputOf(sandbox.mortise('run', 'depinjionary.ts')), primitive);
});

test('the tests of the three entries type-check', async () => {
  await compiled(filesIn('test/compat', /^(?!samples|memory).*\.ts$/), { experimentalDecorators: true });
});
