import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from 'esbuild';
import { outputOf, repository } from '../support/sandbox.js';
import { filesIn, strictProject, tsc } from '../support/tsc.js';

test('each mistake fails to compile with a message that names the service, and nothing else fails', async () => {
  const files = filesIn('test/services/fixtures');
  const { stdout } = await tsc(strictProject(files), '--declaration', '--outDir', 'out');
  const messages = stdout.trim().split(/\n(?=\S)/);
  const expected = files['mistakes.ts'].split('\n').flatMap((source, index) => {
    const text = /; \/\/ error: (.*)/.exec(source)?.[1];
    return text ? [{ line: `mistakes.ts(${index + 1}`, text }] : [];
  });
  assert.deepEqual(
    messages.map((message) => message.split(',')[0]),
    expected.map(({ line }) => line),
    stdout,
  );
  expected.forEach(({ text }, index) => assert.ok(messages[index].includes(text), messages[index]));
});

test('200 chained services keep their types, and run without the transform', async () => {
  const steps = Array.from({ length: 199 }, (_, n) => `.add('s${n + 1}', ({ s${n} }) => ({ n: s${n}.n + 1 }))`);
  const sandbox = strictProject({
    'main.ts': `
      import { serviceProvider } from 'mortise';
      export const wiring = serviceProvider().add('s0', () => ({ n: 0 }))${steps.join('\n')};
      await using services = wiring.replace('s0', () => ({ n: 1000 })).build();
      // @ts-expect-error It is a number, not any.
      const last: string = services.s199.n;
      console.log(last);`,
  });
  assert.equal(await outputOf(tsc(sandbox, '--declaration')), '');
  assert.equal(await outputOf(sandbox.node('main.js')), '1199');
});

test('the example type-checks, and runs without the transform', async () => {
  const sandbox = strictProject(filesIn('examples/service-provider'));
  assert.equal(await outputOf(tsc(sandbox)), '');
  assert.deepEqual((await outputOf(sandbox.node('main.js'))).split('\n'), [
    'Ada opened an account with 10',
    'Bo opened an account with 0.1',
    'Ada paid Bo 0.2',
    '* 9.8 + 0.3 = 10.1',
    'Closed 2 accounts',
  ]);
});

test('a bundle holds the service provider only if the app uses it', async () => {
  const holdsIt = async (name: string) => {
    const stdin = { contents: `export { ${name} } from 'mortise';`, resolveDir: repository };
    const { outputFiles } = await build({ stdin, bundle: true, write: false, format: 'esm', logLevel: 'error' });
    return ['is added already', 'was added after it'].map((text) => outputFiles[0].text.includes(text));
  };
  assert.deepEqual(await holdsIt('serviceProvider'), [true, true]);
  assert.deepEqual(await holdsIt('InjectorContext'), [false, false]);
});
