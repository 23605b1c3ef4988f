import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, project, run } from './program.js';

const files = {
  'clock.ts': 'export class Clock { now = 7; }',
  'factories.ts': `
    import type { Clock as C } from './clock.js';
    export function declared(clock: C) { return clock.now; }
    export const arrow = ((clock: C) => clock.now) satisfies Function;
    export default (clock: C) => clock.now;
    export const table = { method(clock: C) { return clock.now; }, nested: { declared } };
    class Base { static inherited(clock: C) { return clock.now; } }
    export class Maker extends Base { offset = 0; make(clock: C) { return clock.now + this.offset; } }
    export namespace space { export function make(clock: C) { return clock.now; } }
    export function overloaded(clock: C): number;
    export function overloaded(clock: C, extra?: Date) { return clock.now; }
    export let held = (clock: C) => clock.now;
    export const frozen = Object.freeze({ ...table, ...{ other: 1 } });
    export const list = [() => 0, declared];
    type Factory = (clock: C) => number;
    export const contextual: Factory = (clock) => clock.now;
    export const define = <T,>(factory: T) => factory;
    export function provider(provide: string, make: Function) { return { provide, useFactory: make }; }
    export const nested = (make: Function) => provider('x', make);
    export function plus(offset: number) { return (clock: C) => clock.now + offset; }`,
  'node_modules/lib/package.json': { name: 'lib', type: 'module', main: 'index.js' },
  'node_modules/lib/index.js': `export const published = (date) => date.getTime();
    export const hidden = (useFactory) => ({ provide: 'x', useFactory });`,
  'node_modules/lib/index.d.ts': `type Factory = (date: Date) => number; export declare const published: Factory;
    export declare function hidden(useFactory: Function): object;`,
};

const providers = [
  `{ provide: 'x', useFactory: (clock: Clock) => clock.now }`,
  `{ provide: 'x', useFactory(clock: Clock) { return clock.now; } }`,
  `{ provide: 'x', 'useFactory': function (this: void, { now }: Clock) { return now; } }`,
  `{ provide: 'x', useFactory }`,
  `{ provide: 'x', useFactory: all.default }`,
  `{ provide: 'x', useFactory: all.arrow }`,
  `{ provide: 'x', useFactory: all.table.method }`,
  `{ provide: 'x', useFactory: all.table.nested['declared'] }`,
  `{ provide: 'x', useFactory: all.Maker.inherited }`,
  `{ provide: 'x', useFactory: maker.make.bind(maker) }`,
  `{ provide: 'x', useFactory: all.space.make }`,
  `{ provide: 'x', useFactory: all.overloaded }`,
  `{ provide: 'x', useFactory: all.plus(0) }`,
  `{ provide: 'x', useFactory: published }`,
  `{ provide: 'x', useFactory: Date.now() < 0 ? () => 0 : (clock: Clock) => clock.now }`,
  `new (class { make(clock: Clock) { return clock.now; } provider() { return { provide: 'x', useFactory: this.make }; } })().provider()`,
  `{ provide: 'x', useFactory: all.held }`,
  `{ provide: 'x', useFactory: all.frozen?.method }`,
  `{ provide: 'x', useFactory: all.list[1] }`,
  `{ provide: 'x', useFactory: all.contextual }`,
  `{ provide: 'x', useFactory: all.define((clock: Clock) => clock.now) }`,
  `all.provider('x', all.declared)`,
  `{ ...all.nested((clock: Clock) => clock.now) }`,
  `hidden(all.declared)`,
  `((provider: any) => ((provider.useFactory = all.declared), provider))({ provide: 'x' })`,
  `(() => { const make = Date.now() < 0 ? (other: URL) => 0 : all.declared; return { provide: 'x', useFactory: make }; })()`,
  `provide<'x'>((clock: Clock) => clock.now)`,
  `provide<'x'>({ useFactory: (clock: Clock) => clock.now })`,
];

for (const provider of providers) {
  test(`a factory is injected when written as ${provider}`, async () => {
    const { value } = await run(
      `import { Clock } from './clock.js'; import * as all from './factories.js'; import { hidden, published } from 'lib';
      const maker = new all.Maker();
      const { declared: useFactory } = all;
      export const value = Injector.from([Clock, { provide: Date, useValue: new Date(7) }, ${provider}]).get('x');`,
      files,
    );
    assert.equal(value, 7);
  });
}

test('a factory that cannot be traced is a build error, and is never called', async () => {
  const program = run(`
    const factories = new Map([['x', (date: Date) => assert.fail('called')]]);
    Injector.from([{ provide: 'x', useFactory: factories.get('x') }]).get('x');`);
  await assert.rejects(program, /inject/);
});

test('a variable that is assigned again has the types of the factory that it holds, and its name', async () => {
  const { values } = await run(`
    const get = (provider: any) => Injector.from([{ provide: Date, useValue: 'date' }, { provide: URL, useValue: 'url' }, provider]).get('x');
    let make: Function = (date: Date) => date;
    export const values = [get({ provide: 'x', useFactory: make })];
    make = (url: URL) => url;
    values.push(get({ provide: 'x', useFactory: make }), make.name);`);
  assert.deepEqual(values, ['date', 'url', 'make']);
});

test('a variable that another file changes is never described by its first value', async () => {
  const program = run(`import { make } from './make.js'; Injector.from([{ provide: 'x', useFactory: make }]);`, {
    'make.ts': 'export let make: any = (date: Date) => 1; [make] = [(url: URL) => 2];',
  });
  await assert.rejects(program, /no type information/);
});

test('a callback is injected when provide was re-exported under another name, or imported dynamically', async () => {
  const { values } = await run(
    `import { give } from './barrel.js';
    class Clock { now = 7; }
    async function late() { const { provide: got } = await import('mortise'); return got<'b'>((clock: Clock) => clock.now); }
    const injector = Injector.from([Clock, give<'a'>((clock: Clock) => clock.now), await late()]);
    export const values = [injector.get('a'), injector.get('b')];`,
    { 'barrel.ts': `export { provide as give } from 'mortise';` },
  );
  assert.deepEqual(values, [7, 7]);
});

test('callbacks are injected, under whatever name the function that takes them was imported', async () => {
  const { seen } = await run(
    `import { injectedFunction as injected } from 'mortise'; import * as mortise from 'mortise';
    import { Clock } from './clock.js'; import { declared } from './factories.js';
    export const seen: unknown[] = [];
    class Target {}
    const module = new InjectorModule([Clock, Target]).configureProvider((target: Target, clock: Clock) => seen.push(clock.now));
    const injector = Injector.fromModule(module);
    injector.get(Target);
    seen.push(injected(declared, injector)());
    seen.push(mortise.injectedFunction((first, clock: Clock) => first + clock.now, injector, 1)(undefined, 1));`,
    files,
  );
  assert.deepEqual(seen, [7, 7, 8]);
});

test('a described function keeps its name, identity and enumerable properties, even if it is frozen', async () => {
  const { inline, named, make, frozen } = await run(`
    export function make(date: Date) {}
    const cold = (date: Date) => {};
    Object.freeze(cold);
    export const inline = { useFactory: (date: Date) => {} }.useFactory;
    export const named = { useFactory: make }.useFactory;
    export const frozen = { useFactory: cold }.useFactory;`);
  assert.deepEqual([inline.name, named.name, frozen.name], ['useFactory', 'make', 'cold']);
  assert.equal(named, make);
  assert.deepEqual({ ...named }, {});
});

test("a function without parameters, and one passed to somebody else's provide, are left alone", () => {
  const sandbox = project(`
    import { provide as other } from 'vue';
    other((date: Date) => {}); const provider = { useFactory: () => 1 };`);
  assert.equal(compile(sandbox).map, null);
});
