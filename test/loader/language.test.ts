import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { type Files, outputOf, Sandbox } from '../support/sandbox.js';

const run = (files: Files, entry = 'main.ts') => outputOf(Sandbox.linked(files).mortise('run', entry));

describe('what the loader compiles', { concurrency: 2 }, () => {
  const everyKind = {
    'main.ts': `
      import { a } from './a.mjs';
      import b, { named } from './b.cjs';
      import { view } from './view.js';
      enum Colour { Red = 'red' }
      console.log(a, b.named, named, view.type, Colour.Red);`,
    'a.mts': `export const a: string = 'mts';`,
    'b.cts': `import c = require('./c'); import { d } from './d.js'; export const named: string = c + d;`,
    'c.cts': `export = 'c' as string;`,
    'd.ts': `export const d: string = 'ts';`,
    'view.tsx': `export const view = <p>hi</p>;`,
  };

  test('.ts, .tsx, .mts and .cts import one another, with no tsconfig', async () => {
    const sandbox = Sandbox.linked(everyKind).link('react');
    assert.equal(await outputOf(sandbox.mortise('run', 'main.ts')), 'mts cts cts p red');
  });

  test('--import mortise/register does the same, where code generation is forbidden', async () => {
    const flags = ['--disallow-code-generation-from-strings', '--pending-deprecation', '--import', 'mortise/register'];
    const sandbox = Sandbox.linked(everyKind).link('react');
    assert.equal(await outputOf(sandbox.node(...flags, 'main.ts')), 'mts cts cts p red');
  });

  test('a folder fresh from npm init has imports, top-level await, require and __dirname', async () => {
    const sandbox = Sandbox.linked({
      'package.json': { name: 'app', type: 'commonjs' },
      'main.ts': `
        import { basename } from 'node:path';
        import { late } from './late';
        import old from './old';
        console.log(await Promise.resolve(late), old, basename(__filename), require('./package.json').name, __dirname);`,
      'late.ts': 'export const late: number = await 1;\nexport const text = `\nmodule.exports = 1`;',
      'old.ts': `const value: number = 2;\nmodule.exports = value;`,
    });
    const expected = `1 2 main.ts app ${sandbox.root}`;
    assert.equal(await outputOf(sandbox.mortise('run', 'main.ts')), expected);
    assert.equal(await outputOf(sandbox.node('--import', 'mortise/register', 'main.ts')), expected);
  });

  test('a .cts entry is the main module, and can require mortise', async () => {
    const main = `import { isType } from 'mortise'; console.log(require.main === module, isType(1));`;
    assert.equal(await run({ 'main.cts': main }, 'main.cts'), 'true false');
  });

  test('standard decorators and await using run', async () => {
    const main = `
      const loud = (method: () => string, { kind }: ClassMethodDecoratorContext) => () => kind + method();
      class Door { @loud knock() { return '!'; } async [Symbol.asyncDispose]() { console.log('shut'); } }
      { await using door = new Door(); console.log(door.knock()); }
      console.log('after');`;
    assert.equal(await run({ 'main.ts': main }), 'method!\nshut\nafter');
  });

  test('legacy decorators and JSX options come from an extended tsconfig', async () => {
    const files = {
      'tsconfig.json': '{ "extends": "./config/base.json", /* a comment */ }',
      'config/base.json': { compilerOptions: { experimentalDecorators: true, jsx: 'react', jsxFactory: 'h' } },
      'main.tsx': `
        const h = (tag: string) => tag;
        const mark = (_target: object, _key: unknown, index: number) => console.log(index, <b />);
        class Shop { constructor(_a: string, @mark _b: string) {} }`,
    };
    assert.equal(await run(files, 'main.tsx'), '1 b');
  });

  test('a file takes its options from the referenced project that includes it', async () => {
    const files = {
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': { include: ['src'], compilerOptions: { useDefineForClassFields: false } },
      'src/main.ts': `class A { unset?: string } console.log(Object.keys(new A()));`,
    };
    assert.equal(await run(files, 'src/main.ts'), '[]');
  });

  test('a class keeps its name where it shadows another', async () => {
    const main = `class A {} function make() { class A {} return A; } console.log(A.name, make().name);`;
    assert.equal(await run({ 'main.ts': main }), 'A A');
  });

  test('a stack trace has the original line and column, under a path with awkward characters', async () => {
    const file = 'a b#%é/fail.ts';
    const sandbox = Sandbox.linked({
      [file]: [
        '#!/usr/bin/env node',
        'interface Clock {}',
        'class Shop {',
        '  constructor(readonly clock: Clock) {}',
        '}',
        'class Till { constructor(shop: Shop) { throw new Error("closed"); } }',
        'new Till(new Shop({}));',
      ].join('\r\n'),
    });
    const { status, stderr } = await sandbox.mortise('run', file);
    assert.equal(status, 1);
    assert.ok(stderr.includes(`at new Till (${sandbox.path(file)}:6:46)`), stderr);
  });

  test('a syntax error gives file, line and column', async () => {
    const sandbox = Sandbox.linked({ 'main.ts': `import './bad.js';`, 'bad.ts': `// é\nconst é = ;` });
    const { status, stderr } = await sandbox.mortise('run', 'main.ts');
    assert.equal(status, 1);
    assert.match(stderr, /SyntaxError.*bad\.ts:2:11/);
  });

  test('so does one that only lowering finds', async () => {
    const sandbox = Sandbox.linked({ 'main.cts': `class A { constructor(a: A) {} }\n\nconst é = await 1;` });
    assert.match((await sandbox.mortise('run', 'main.cts')).stderr, /SyntaxError.*main\.cts:3:11/);
  });

  test('a tsconfig that cannot be parsed is named, with the line', async () => {
    const sandbox = Sandbox.linked({ 'main.ts': '', 'tsconfig.json': '{\n  oops }' });
    const { status, stderr } = await sandbox.mortise('run', 'main.ts');
    assert.equal(status, 1);
    assert.match(stderr, /tsconfig\.json:2:3/);
  });

  test('require.main === module holds in the entry file, and in no other', async () => {
    const sandbox = Sandbox.linked({
      'package.json': {},
      'other.ts': `export const other: boolean = module === require.main;`,
      'main.ts': `import { other } from './other'; console.log(require.main === module, other);`,
    });
    assert.equal(await outputOf(sandbox.mortise('run', 'main.ts')), 'true false');
    assert.equal(await outputOf(sandbox.node('--import', 'mortise/register', 'main.ts')), 'true false');
  });
});
