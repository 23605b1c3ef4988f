import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from './program.js';

test('an interface in declare global has its bases, here or in a module imported for its effect', async () => {
  const { found } = await run(
    `import './globals.js'; import { User } from './user.js';
    declare global { interface Near extends Far {} }
    class Both implements Near {}
    const injector = Injector.from([Both, User]);
    export const found = [injector.get<Far>(), injector.get(User).base].map((value) => value instanceof Both);`,
    {
      'globals.ts': 'export {}; declare global { interface Base {} interface Far extends Base {} }',
      'user.ts': 'export class User { constructor(readonly base: Base) {} }',
    },
  );
  assert.deepEqual(found, [true, true]);
});

test('config is checked against an interface in declare global, and an extended built-in stays what it was', async () => {
  const { load } = await run(`
    declare global { interface Pool { size: number } interface Date { extra(): void } interface Array<T> { last(): T } }
    class Config { pool: Pool = { size: 1 }; since: Date = new Date(0); ports: Array<number> = []; }
    export const load = (values: object) =>
      new InjectorContext(new InjectorModule([]).setConfigDefinition(Config).configure(values)).get(Config);`);
  const values = { pool: { size: 2 }, since: new Date(7), ports: [80] };
  assert.deepEqual({ ...load(values) }, values);
  assert.throws(() => load({ pool: { size: 'many' } }), /pool\.size/);
});

test("a class in a package's declare module block satisfies what it implements", async () => {
  const { isFound } = await run(
    `import { Client, type Base } from 'old';
    export const isFound = Injector.from([Client]).get<Base>() instanceof Client;`,
    {
      'node_modules/old/package.json': { name: 'old', type: 'module', main: 'index.js' },
      'node_modules/old/index.js': 'export class Client {}',
      'node_modules/old/index.d.ts': `declare module 'old' {
        interface Base {} interface Middle extends Base {} class Client implements Middle {}
      }`,
    },
  );
  assert.equal(isFound, true);
});
