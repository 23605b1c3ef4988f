import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { relative } from 'node:path';
import { test } from 'node:test';
import { Sandbox } from '../support/sandbox.js';
import type { Files } from '../support/sandbox.js';
import { compile, referencedIds } from './program.js';

function importing(specifier: string, files: Files) {
  const main = `import type { Clock } from '${specifier}'; class User { constructor(clock: Clock) {} }`;
  return new Sandbox({ 'package.json': { name: 'app' }, 'main.ts': main, ...files });
}

function dependenciesOf(sandbox: Sandbox) {
  return compile(sandbox)
    .dependencies.map((path) => relative(sandbox.root, path).replaceAll('\\', '/'))
    .sort();
}

const clock = 'export interface Clock {}';
const paths = (target: string) => ({ compilerOptions: { paths: { clock: [target] } } });

test('every file that was consulted is reported, settings included', () => {
  const sandbox = importing('clock', {
    'tsconfig.json': { extends: './base.json' },
    'base.json': paths('./a.ts'),
    'a.ts': `export * from './b.js';`,
    'b.ts': clock,
    'unrelated.ts': '',
  });
  assert.deepEqual(dependenciesOf(sandbox), ['a.ts', 'b.ts', 'base.json', 'package.json', 'tsconfig.json']);
});

test('a barrel adds only the file that has the name, also when it passes Mortise on', () => {
  const others = Array.from({ length: 50 }, (_, at) => [`f${at}.ts`, `export interface T${at} {}`]);
  const sandbox = Sandbox.linked({
    ...Object.fromEntries(others),
    'index.ts': ['mortise', ...others.map(([name]) => `./${name}`)].map((from) => `export * from '${from}';`).join(''),
    'main.ts': `import type { Lazy, T7 } from './index.js'; class User { constructor(lazy: Lazy<T7>) {} }`,
  });
  assert.deepEqual(dependenciesOf(sandbox), ['f7.ts', 'index.ts', 'package.json']);
});

test('a type that moves behind an unchanged barrel is found again', () => {
  const sandbox = importing('./index.js', {
    'index.ts': `export * from './a.js'; export * from './b.js';`,
    'a.ts': clock,
    'b.ts': 'export {};',
  });
  assert.deepEqual(referencedIds(sandbox), ['app:a.ts#Clock']);
  sandbox.write({ 'a.ts': 'export {};' });
  assert.deepEqual(referencedIds(sandbox), []);
  assert.deepEqual(dependenciesOf(sandbox), ['a.ts', 'b.ts', 'index.ts', 'package.json']);
  sandbox.write({ 'b.ts': clock });
  assert.deepEqual(referencedIds(sandbox), ['app:b.ts#Clock']);
});

test('a file that is created, or replaced by a folder, is noticed', () => {
  const sandbox = importing('./clock', {});
  assert.ok(compile(sandbox).missing.includes(sandbox.path('clock.ts')));
  sandbox.write({ 'clock.ts': clock });
  assert.deepEqual([referencedIds(sandbox), compile(sandbox).missing], [['app:clock.ts#Clock'], []]);
  rmSync(sandbox.path('clock.ts'));
  sandbox.write({ 'clock/index.ts': clock });
  assert.deepEqual(referencedIds(sandbox), ['app:clock/index.ts#Clock']);
});

test('a change to an extended tsconfig or to package.json is noticed', () => {
  const sandbox = importing('clock', {
    'tsconfig.json': { extends: './base.json' },
    'base.json': paths('./a.ts'),
    'a.ts': clock,
    'b.ts': clock,
  });
  assert.deepEqual(referencedIds(sandbox), ['app:a.ts#Clock']);
  sandbox.write({ 'base.json': paths('./b.ts') });
  assert.deepEqual(referencedIds(sandbox), ['app:b.ts#Clock']);
  sandbox.write({ 'package.json': { name: 'new' } });
  assert.deepEqual(referencedIds(sandbox), ['new:b.ts#Clock']);
});

test('a broken tsconfig stops no relative import, and a broken package.json is named', () => {
  const sandbox = importing('./a.js', { 'tsconfig.json': '{ "extends": "./gone.json" }', 'a.ts': clock });
  assert.deepEqual(referencedIds(sandbox), ['app:a.ts#Clock']);
  sandbox.write({ 'package.json': '{' });
  assert.throws(() => compile(sandbox), /package\.json is not valid JSON/);
});

test("the toolchain's aliases come before the tsconfig's, and only for the call that gives them", () => {
  const sandbox = importing('clock', { 'tsconfig.json': paths('./a.ts'), 'a.ts': clock, 'b.ts': clock });
  for (const [target, file] of [
    [sandbox.path('b'), 'b'],
    [sandbox.path('b.ts'), 'b'],
    [undefined, 'a'],
  ]) {
    assert.deepEqual(referencedIds(sandbox, 'main.ts', { resolve: () => target }), [`app:${file}.ts#Clock`]);
  }
});

for (const specifier of ['./clock', 'clock']) {
  for (const [name, text] of Object.entries({ 'clock/index.ts': clock, 'clock.js': 'export class Clock {}' })) {
    test(`a new file that outranks ${name} as '${specifier}' is expected, and noticed`, () => {
      const sandbox = importing(specifier, { [name]: text, 'tsconfig.json': paths('./clock') });
      assert.ok(compile(sandbox).missing.includes(sandbox.path('clock.ts')));
      sandbox.write({ 'clock.ts': clock });
      assert.deepEqual([referencedIds(sandbox), compile(sandbox).missing], [['app:clock.ts#Clock'], []]);
    });
  }
}
