import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { clockProject } from '../support/clock-project.js';
import { type Files, outputOf, Sandbox } from '../support/sandbox.js';

const run = (files: Files) => outputOf(Sandbox.linked(files).mortise('run', 'main.ts'));

describe('how the loader finds imports', { concurrency: 2 }, () => {
  test('.js, .ts, no extension and a folder all reach one instance of the TypeScript file', async () => {
    const output = await run({
      'main.ts': `
        import a from './lib/index.js';
        import b from './lib/index.ts';
        import c from './lib/index';
        import d from './lib';
        import e from './l%69b/index.js';
        import fresh from './lib/index.js?again';
        console.log(a.from, new Set([a, b, c, d, e]).size, fresh === a);`,
      'lib/index.ts': `export default { from: 'source' };`,
      'lib/index.js': `export default { from: 'stale output' };`,
    });
    assert.equal(output, 'source 1 false');
  });

  test('the tsconfig holds in a folder with # in its name, for options, values and types', async () => {
    const files = {
      ...clockProject('@/choice'),
      'tsconfig.json': { compilerOptions: { experimentalDecorators: true, paths: { '@/*': ['./src/*'] } } },
      'src/main.ts': `
        import { speed } from '@/shop';
        const mark = (_target: object, _key: unknown, index: number) => console.log(speed, index);
        export class Till { constructor(@mark _drawer: string) {} }`,
    };
    const moved = Object.fromEntries(Object.entries(files).map(([name, content]) => [`c#/${name}`, content]));
    assert.equal(await outputOf(Sandbox.linked(moved).mortise('run', 'c#/src/main.ts')), 'fast 0');
  });

  test('JSON is imported with or without its attribute, and required', async () => {
    const output = await run({
      'package.json': { type: 'commonjs' },
      'main.ts': `
        import a from './a.json';
        import b from './b.json' with { type: 'json' };
        console.log(a.n, b.n, require('./c.json').n);`,
      'a.json': { n: 1 },
      'b.json': { n: 2 },
      'c.json': { n: 3 },
    });
    assert.equal(output, '1 2 3');
  });

  test('tsconfig paths, inherited through extends, and package imports reach TypeScript', async () => {
    const output = await run({
      'package.json': { type: 'module', imports: { '#b': './src/b.js' } },
      'tsconfig.json': { extends: './config/base.json' },
      'config/base.json': { compilerOptions: { paths: { '@/*': ['../missing/*', '../src/*'] } } },
      'main.ts': `import { a } from '@/a'; import { b } from '#b'; import { c } from '@/c.cjs'; console.log(a, b, c);`,
      'src/a.ts': 'export const a: number = 1;',
      'src/b.ts': 'export const b: number = 2;',
      'src/c.cts': `import { d } from '@/d'; export const c: number = d;`,
      'src/d.cts': 'export const d: number = 3;',
    });
    assert.equal(output, '1 2 3');
  });

  test("packages keep Node's rules, and do not see the user's paths", async () => {
    const output = await run({
      'tsconfig.json': { compilerOptions: { paths: { inner: ['./mine.ts'] } } },
      'main.ts': `import outer from 'outer'; import data from './data.json' with { type: 'json' }; console.log(outer, data);`,
      'data.json': '[1]',
      'mine.ts': `export default 'mine';`,
      'node_modules/outer/package.json': { exports: { import: './index.mjs', require: './wrong.js' } },
      'node_modules/outer/index.mjs': `export { default } from 'inner';`,
      'node_modules/inner/index.js': `module.exports = require('./value');`,
      'node_modules/inner/value.js': `module.exports = 'theirs';`,
      'node_modules/inner/value.ts': `export default 'their source';`,
    }).then((text) => text.split('\n')[0]);
    assert.equal(output, 'theirs [ 1 ]');
  });

  test('a file that the program has just written can be imported', async () => {
    const main = `
      import { writeFileSync } from 'node:fs';
      const name = './made';
      console.log(await import(name).catch((error) => error.code));
      writeFileSync('made.ts', 'export const made: number = 1;');
      console.log((await import(name + '.js')).made);`;
    assert.equal(await run({ 'main.ts': main }), 'ERR_MODULE_NOT_FOUND\n1');
  });

  test('a missing import is named, with its importer', async () => {
    const { status, stderr } = await Sandbox.linked({ 'main.ts': `import './gone.js';` }).mortise('run', 'main.ts');
    assert.equal(status, 1);
    assert.match(stderr, /Cannot find module '.*gone\.js' imported from .*main\.ts/);
  });
});
