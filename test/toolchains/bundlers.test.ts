import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { rollup } from 'rollup';
import { choose, clockProject } from '../support/clock-project.js';
import { eventually } from '../support/eventually.js';
import { type Files, outputOf, Sandbox } from '../support/sandbox.js';
import { bundlers, rollupOptions, runWebpack, webpackOptions } from './bundlers.js';

const runBundle = (sandbox: Sandbox) => outputOf(sandbox.node('--enable-source-maps', 'out/main.mjs'));

for (const [name, bundler] of Object.entries(bundlers)) {
  describe(name, { concurrency: true }, () => {
    async function bundled(files: Files) {
      const sandbox = Sandbox.linked(files);
      await bundler.build(sandbox);
      return runBundle(sandbox);
    }

    test("a type is found through the bundler's alias", async () => {
      assert.equal(await bundled(clockProject('~choice')), 'fast');
    });

    test('a JavaScript file can import a TypeScript one', async () => {
      const files = {
        'src/main.ts': `import './old.js';`,
        'src/old.js': `import { speed } from './shop'; console.log(speed);`,
      };
      assert.equal(await bundled({ ...clockProject(), 'package.json': { name: 'app' }, ...files }), 'fast');
    });

    test('legacy decorators and paths follow the tsconfig', async () => {
      const output = await bundled({
        ...clockProject('@/choice'),
        'tsconfig.json': { compilerOptions: { experimentalDecorators: true, paths: { '@/*': ['./src/*'] } } },
        'src/main.ts': `
          import { speed } from '@/shop';
          const mark = (_target: object, _key: unknown, index: number) => console.log(speed, index);
          export class Till { constructor(@mark _drawer: string) {} }`,
      });
      assert.equal(output, 'fast 0');
    });

    test('standard decorators and await using run, and a stack has the original line', async () => {
      const main = `interface Lock {}
        const loud = (method: () => string) => () => method().toUpperCase();
        class Door {
          constructor(readonly lock?: Lock) {}
          @loud knock() { return 'who'; }
          async [Symbol.asyncDispose]() { console.log(new Error().stack!.split('\\n')[1]); }
        }
        async function visit() { await using door = new Door(); console.log(door.knock()); }
        void visit();`;
      assert.match(await bundled({ 'src/main.ts': main }), /^WHO\n.*src.main\.ts:6:55/);
    });

    test('a syntax error fails the build, with file, line and column', async () => {
      await assert.rejects(bundled({ 'src/main.ts': '\nconst a = ;' }), /main\.ts:2:11/);
    });

    test('watch mode rebuilds when only a type changed, and recovers from a syntax error', async (context) => {
      const files = clockProject();
      const sandbox = Sandbox.linked(files);
      let latest: unknown = 'no build yet';
      context.after(await bundler.watch(sandbox, (error) => void (latest = error && (error as Error).message)));
      const after = (edit: Files, check: () => unknown) => eventually(() => (sandbox.write(edit), check()), 500);
      const prints = (speed: string) => async () => assert.equal(latest ?? (await runBundle(sandbox)), speed);

      await after({}, prints('fast'));
      await after(choose('Slow'), prints('slow'));
      await after({ 'src/shop.ts': 'const a = ;' }, () => assert.ok(latest));
      await after({ 'src/shop.ts': files['src/shop.ts'] }, prints('slow'));
    });
  });
}

test("Rollup's cache does not outlive a changed type", async () => {
  const sandbox = Sandbox.linked(clockProject());
  const options = rollupOptions(sandbox);
  const { cache } = await rollup(options);
  sandbox.write(choose('Slow'));
  await (await rollup({ ...options, cache })).write({ file: sandbox.path('out/main.mjs') });
  assert.equal(await runBundle(sandbox), 'slow');
});

test("webpack's cache on disk does not outlive a changed type", async () => {
  const sandbox = Sandbox.linked(clockProject());
  const cache = { type: 'filesystem', cacheDirectory: sandbox.path('cache') } as const;
  await runWebpack({ ...webpackOptions(sandbox), cache });
  sandbox.write(choose('Slow'));
  await runWebpack({ ...webpackOptions(sandbox), cache });
  assert.equal(await runBundle(sandbox), 'slow');
});
