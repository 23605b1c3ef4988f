import assert from 'node:assert/strict';
import { SourceMap } from 'node:module';
import { test } from 'node:test';
import { transform } from 'mortise/compiler';
import { compile, descriptorOf, outputOfMain, project, run } from './program.js';

const busy = `
  import { EventEmitter } from 'node:events';
  interface Port {}
  class User { constructor(port: Port) {} }
  function local() { interface Inner {} return typeOf<Inner>(); }
  const injector = Injector.from([User, EventEmitter, provide<Port>((emitter: EventEmitter) => 1)]);
  injector
    .get<Port>(); marker();`;

test('a file with nothing to describe comes back as it is', () => {
  const source = 'export const sum = (a: number, b: number) => a + b;\ndeclare class Ambient {}';
  const { code, map } = transform(source, 'sum.ts');
  assert.deepEqual({ code, map }, { code: source, map: null });
  for (const name of ['a.d.ts', 'a.js']) assert.equal(transform('export class A {}', name).map, null);
});

test('transforming twice changes nothing more', () => {
  for (const main of [busy, 'class Alone { constructor(date: Date) {} }']) {
    const sandbox = project(main);
    const { code, map } = compile(sandbox);
    assert.notEqual(map, null);
    assert.equal(transform(code, sandbox.path('main.ts')).code, code);
  }
});

test('every line keeps its number, and the map leads to the original column', () => {
  const { code, map } = compile(project(busy));
  const place = (text: string, word: string) => {
    const lines = text.slice(0, text.indexOf(word)).split('\n');
    return [lines.length - 1, lines.at(-1)!.length] as const;
  };
  for (const word of ['constructor(', 'return typeOf', 'marker']) {
    const [line, column] = place(code, word);
    const { originalLine, originalColumn } = new SourceMap(map as any).findEntry(line, column) as any;
    assert.deepEqual([originalLine, originalColumn], place(busy, word));
    assert.equal(line, originalLine);
  }
});

test('a stack trace points at the original line and column', async () => {
  const sandbox = project(`
class Broken { constructor(date?: Date) { throw new Error('no'); } }
Error.stackTraceLimit = 50; try { Injector.from([Broken]).get<Broken>(); } catch (error) { console.log(error.stack); }`);
  const stack = await outputOfMain(sandbox);
  assert.match(stack, /new Broken .*main\.ts:2:49/);
  assert.match(stack, /main\.ts:3:\d+/);
});

test('text outside ASCII, a byte-order mark and CRLF move no edit', async () => {
  const { Größe } = await run(`export * from './größe.js';`, {
    'größe.ts': [
      '\uFEFF// 日本語 😀😀',
      `export const text = '😀é'; export interface Maß {}`,
      `/* 𝒳 */ export class Größe { constructor(maß: Maß, { ü }: { ü: '😀\\u2028"\\'' }) {} }`,
    ].join('\r\n'),
  });
  const { id, line, parameters } = descriptorOf(Größe);
  assert.deepEqual([id, line, parameters[0].type.id], ['app:größe.ts#Größe', 3, 'app:größe.ts#Maß']);
  assert.deepEqual([parameters[1].name, parameters[1].type.members[0].type.value], ['{ ü }', `😀\u2028"'`]);
});

test('a syntax error gives file, line and column', () => {
  assert.throws(() => transform(`// 😀\nconst é = '😀'; const = 1;`, 'broken.ts'), {
    name: 'SyntaxError',
    message: /broken\.ts:2:23: /,
    line: 2,
    column: 23,
  });
  assert.throws(() => transform(Buffer.from('') as never, 'a.ts'), /takes two strings/);
});

test("a syntax error in a file that is only consulted is that file's own", () => {
  const sandbox = project(`import type { A } from './a.js'; class B { constructor(a: A) {} }`, { 'a.ts': 'const = ;' });
  const { code, dependencies } = compile(sandbox);
  assert.match(code, /kind:"opaque"/);
  assert.ok(dependencies.includes(sandbox.path('a.ts')));
});

test('circular and very deep source neither hangs nor overflows the stack', () => {
  const chain = Array.from({ length: 5000 }, (_, at) => `interface I${at} extends I${at + 1} {}`).join('\n');
  const generic = Array.from({ length: 5000 }, (_, at) => `interface G${at}<T> extends G${at + 1}<T> {}`).join('\n');
  const sandbox = project(
    `import type { Loop } from './a.js';
    ${chain} ${generic}
    type Self = Self[]; interface Default<T = Default> {} const a = b, b = a; enum E { x = E.x }
    class Cycle extends Cycle implements I0, G0<1> { long = ${Array(3000).fill("'a'").join('+')}; e?: E; self?: Self; method() {}
      constructor(loop?: Loop, d?: Default, cycle?: Cycle) {} }
    provide<Self>(a);`,
    { 'a.ts': `export type { Loop } from './b.js';`, 'b.ts': `export type { Loop } from './a.js';` },
  );
  const { code } = compile(sandbox);
  assert.match(code, /#I4999"/);
  assert.match(code, /#G4999"/);
});

test('a class keeps its name, its keys and the order in which it is evaluated', async () => {
  const { log, Named, inferred } = await run(`
    export const log: string[] = [];
    export class Named { static [(log.push('key'), 'a')] = log.push('field'); static { log.push(this.name); } b = 1; }
    export const inferred = class {};`);
  assert.deepEqual(log, ['key', 'field', 'Named']);
  assert.deepEqual([inferred.name, { ...Named }, { ...new Named() }], ['inferred', { a: 2 }, { b: 1 }]);
});

test('a file may have its own Symbol, Object, Map and undefined', async () => {
  const { value } = await run(`
    import { EventEmitter } from 'node:events';
    class Symbol {} class Object {} const Map = 0, WeakMap = 0, Reflect = 0;
    interface Port {}
    const providers = [Symbol, Object, EventEmitter, provide<Port>((symbol: Symbol, object: Object) => symbol instanceof Symbol)];
    export const value = Injector.from(providers).get<Port>();`);
  assert.equal(value, true);
});

test('directives, a hashbang and code without semicolons survive', async () => {
  const { value } = await run(`export * from './script.js';`, {
    'thing.ts': 'export class Thing { made = true }',
    'script.ts': `#!/usr/bin/env node
      'use client'
      import * as mortise from 'mortise'
      export function value() {
        'use strict'
        @((target: any) => target) class Local {}
        const injector = mortise.Injector.from([Local, mortise.provide<import('./thing.js').Thing>()])
        injector.get<Local>()
        return injector.get<import('./thing.js').Thing>().made
      }`,
  });
  assert.equal(value(), true);
  const sandbox = project('', {
    'a.ts': `'use client'\nclass A { constructor(k: typeof import('./b').k) {} }`,
    'b.ts': 'export const k = 1',
  });
  assert.match(compile(sandbox, 'a.ts').code, /^'use client'\n;import /);
});

for (const experimentalDecorators of [false, true]) {
  test(`${experimentalDecorators ? 'legacy' : 'standard'} decorators work, also as a chain`, async () => {
    const { log, user } = await run(
      `export const log: string[] = [];
      const chain = (steps: string[]) => Object.assign(() => void log.push(steps.join()), { and: (step: string) => chain([...steps, step]) });
      const replace = (Target: any) => class extends Target { replaced = true; };
      class Dep {}
      @replace @chain(['class']).and('b') class User {
        constructor(readonly dep: Dep) {}
        @chain(['method']).and('b').and('c') method() {}
      }
      export const user = Injector.from([Dep, User]).get<User>();`,
      { 'tsconfig.json': { compilerOptions: { experimentalDecorators } } },
    );
    assert.deepEqual(log, ['method,b,c', 'class,b']);
    assert.deepEqual([user.replaced, user.dep.constructor.name], [true, 'Dep']);
  });
}
