import assert from 'node:assert/strict';
import { existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { describe, test } from 'node:test';
import { clockProject } from '../support/clock-project.js';
import { type Files, outputOf, Sandbox } from '../support/sandbox.js';

async function built(files: Files, ...args: string[]) {
  const sandbox = Sandbox.linked({ 'tsconfig.json': { include: ['src'] }, ...files });
  await outputOf(sandbox.mortise('build', ...args));
  return sandbox;
}

async function refusal(files: Files, ...args: string[]) {
  const sandbox = Sandbox.linked(files);
  const { status, stderr } = await sandbox.mortise('build', ...args);
  assert.equal(status, 1);
  assert.equal(existsSync(sandbox.path('dist')), false);
  assert.doesNotMatch(stderr, /^\s+at /m);
  return stderr;
}

describe('mortise build', { concurrency: 2 }, () => {
  test('the output runs on plain Node, whichever way its imports were written', async () => {
    const sandbox = await built({
      ...clockProject('@/choice'),
      'package.json': { name: 'app', type: 'module', imports: { '#own': './src/lib/own.ts' } },
      'tsconfig.json': { files: ['src/main.ts'], compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      'src/main.ts': `
        import { speed } from '@/shop';
        import { own } from '#own';
        import { folder } from './lib';
        import data from './data.json' with { type: 'json' };
        import { old } from './old.cjs';
        console.log(speed, own, folder, data, old, (await import('./lib/late.ts')).late);`,
      'src/lib/own.ts': `export const own: string = 'own';`,
      'src/lib/index.ts': `export * from './plain';`,
      'src/lib/plain.js': `export const folder = 'folder';`,
      'src/lib/late.ts': `export const late: string = 'late';`,
      'src/old.cts': `export const old: string = require('./data')[0];`,
      'src/data.json': '["json"]',
    });
    rmSync(sandbox.path('src'), { recursive: true });
    assert.equal(await outputOf(sandbox.node('dist/main.js')), `fast own folder [ 'json' ] json late`);
  });

  test('include, exclude, rootDir and outDir come from the named tsconfig', async () => {
    const files = {
      'base.json': { compilerOptions: { rootDir: '.', outDir: 'lib' } },
      'tsconfig.build.json': { extends: './base.json', include: ['src/**/*'], exclude: ['**/*.test.ts'] },
      'src/a.mts': '',
      'src/b.tsx': '',
      'src/a.test.ts': '',
      'src/types.d.ts': '',
      'other.ts': '',
    };
    const sandbox = await built(files, '--project', 'tsconfig.build.json');
    assert.deepEqual(readdirSync(sandbox.path('lib/src')).sort(), ['a.mjs', 'a.mjs.map', 'b.js', 'b.js.map']);
    assert.deepEqual(readdirSync(sandbox.path('lib')), ['src']);
  });

  test('a CommonJS package gets CommonJS', async () => {
    const sandbox = await built({ ...clockProject(), 'package.json': { name: 'app' } }, '--out-dir', 'out');
    assert.match(sandbox.read('out/main.js'), /require\("\.\/shop\.js"\)/);
    assert.equal(await outputOf(sandbox.node('out/main.js')), 'fast');
  });

  test('decorators and using are lowered even for esnext, and maps lead to the source by a relative path', async () => {
    const sandbox = await built({
      'tsconfig.json': { compilerOptions: { target: 'ESNext' } },
      'src/mark.ts': 'export const mark = () => {};',
      'src/main.ts': `import { mark } from './mark';
        @mark class Door { constructor(next?: Door) {} [Symbol.dispose]() {} }
        using door = new Door();
        await import('./mark'); console.log(new Error().stack);`,
    });
    const stack = await outputOf(sandbox.node('--enable-source-maps', 'dist/main.js'));
    assert.ok(stack.includes(`${sandbox.path('src/main.ts')}:4:45`), stack);
    assert.ok(!(sandbox.read('dist/main.js') + sandbox.read('dist/main.js.map')).includes(sandbox.root));
  });

  test('every faulty file is reported, and nothing is written', async () => {
    const message = await refusal({
      'package.json': { name: 'app' },
      'tsconfig.json': { compilerOptions: { rootDir: 'src' }, include: ['src'] },
      'src/fine.ts': '',
      'src/bad.ts': 'const a = ;',
      'src/late.ts': '\nawait 1; export {};',
      'src/far.ts': `import '../outside.js';`,
      'src/twin.ts': '',
      'src/twin.tsx': '',
      'outside.ts': '',
    });
    assert.match(message, /bad\.ts:1:11/);
    assert.match(message, /late\.ts:2:1: .*"type": "module"/);
    assert.match(message, /outside\.ts is outside .*rootDir/);
    assert.match(message, /twin\.tsx? and another file would both be written/);
  });

  test('a source file is never overwritten', async () => {
    const files = { 'tsconfig.json': { files: ['main.ts'] }, 'main.ts': `import './old.js';`, 'old.js': '// mine' };
    assert.match(await refusal(files, '--out-dir', '.'), /old\.js is a source file/);
  });

  test('a target that is unknown or too old is named', async () => {
    for (const target of ['ES2O22', 'ES5']) {
      const files = { 'tsconfig.json': { compilerOptions: { target } }, 'a.ts': 'export class A {}' };
      assert.match(await refusal(files), /tsconfig\.json: "target" must be/);
    }
  });

  test('a tsconfig that is missing, broken or empty of files is named', async () => {
    assert.match(await refusal({}), /There is no .*tsconfig\.json/);
    assert.match(await refusal({ 'tsconfig.json': '{ oops', 'a.ts': '' }), /tsconfig\.json:1:3/);
    assert.match(await refusal({ 'tsconfig.json': { extends: './gone.json' }, 'a.ts': '' }), /gone\.json/);
    assert.match(await refusal({ 'tsconfig.json': { files: [], references: [] } }), /selects no files.*--project/);
  });

  test("a module of Node wins over a folder of that name under baseUrl, as in 'mortise run'", async () => {
    const sandbox = await built({
      'tsconfig.json': { include: ['src'], compilerOptions: { baseUrl: 'src' } },
      'src/events/index.ts': `export default 'local';`,
      'src/main.ts': `import events from 'events'; console.log(events.name);`,
    });
    assert.equal(await outputOf(sandbox.node('dist/main.js')), 'EventEmitter');
  });

  test('JSON outside the root is read in place, and an import keeps its query', async () => {
    const sandbox = await built(
      {
        'src/a.ts': `export const query: string = new URL(import.meta.url).search;`,
        'src/main.ts': `console.log(require('../package.json').name, (await import('./a?v=1')).query);`,
      },
      '--out-dir',
      'out/deep',
    );
    assert.equal(await outputOf(sandbox.node('out/deep/main.js')), 'app ?v=1');
    assert.deepEqual(readdirSync(sandbox.path('out')), ['deep']);
  });

  test('JSON that a pattern names is copied, and a linked folder is built', async () => {
    const sandbox = Sandbox.linked({
      'tsconfig.json': { include: ['src', 'src/words/*.json'], exclude: ['**/draft.json'] },
      'src/main.ts': '',
      'src/unnamed.json': '1',
      'src/words/en.json': '1',
      'src/words/draft.json': '1',
      'shared/a.ts': '',
    });
    symlinkSync(sandbox.path('shared'), sandbox.path('src/shared'), 'junction');
    symlinkSync(sandbox.path('src'), sandbox.path('src/words/loop'), 'junction');
    await outputOf(sandbox.mortise('build'));
    const written = ['', 'shared', 'words'].flatMap((folder) => readdirSync(sandbox.path(`dist/${folder}`)).sort());
    assert.deepEqual(written, ['main.js', 'main.js.map', 'shared', 'words', 'a.js', 'a.js.map', 'en.json']);
  });

  test('a source file is not overwritten through a link either', async () => {
    const sandbox = Sandbox.linked({
      'tsconfig.json': { include: ['src'] },
      'src/a.ts': `import './b.js';`,
      'src/b.js': '// mine',
    });
    symlinkSync(sandbox.path('src'), sandbox.path('out'), 'junction');
    assert.match((await sandbox.mortise('build', '--out-dir', 'out')).stderr, /b\.js is a source file/);
    assert.equal(sandbox.read('src/b.js'), '// mine');
  });

  test('a file written as CommonJS stays so among ES modules', async () => {
    const sandbox = await built({
      'package.json': {},
      'tsconfig.json': { include: ['src'], compilerOptions: { module: 'esnext' } },
      'src/old.js': `module.exports = require('./older');`,
      'src/older.ts': `export = require('node:path').basename(__filename);`,
      'src/main.mts': `import old from './old.js'; console.log(old);`,
    });
    assert.equal(await outputOf(sandbox.node('dist/main.mjs')), 'older.js');
  });

  test('in CommonJS, import() gives the default export, and import.meta.main marks the entry', async () => {
    const sandbox = await built({
      'package.json': {},
      'src/a.ts': `export default 'a'; export const { main } = import.meta;`,
      'src/main.ts': `import('./a').then((a) => console.log(a.default, a.main, import.meta.main));`,
    });
    assert.equal(await outputOf(sandbox.node('dist/main.js')), 'a false true');
  });

  test('classes keep their names, at no cost to a file in which none is at risk', async () => {
    const sandbox = await built({
      'tsconfig.json': { include: ['src'], compilerOptions: { target: 'es2021' } },
      'src/own.ts': `export class Own { static one = new Own(); }`,
      'src/shadow.ts': `export class Shadow {} export function make() { class Shadow {} return Shadow; }`,
      'src/plain.ts': `export class Plain {}`,
      'src/main.ts': `import { Own } from './own'; import { make } from './shadow'; console.log(Own.name, make().name);`,
    });
    assert.equal(await outputOf(sandbox.node('dist/main.js')), 'Own Shadow');
    assert.doesNotMatch(sandbox.read('dist/plain.js'), /__name/);
  });
});
