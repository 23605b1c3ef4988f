import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, project, run } from './program.js';

const parts = {
  'src/parts.ts': `
    import type { Inject } from 'mortise';
    export const KEY = Symbol('key');
    export const keys = { nested: Symbol('nested') };
    export type Keyed = Inject<string, typeof KEY>;
    const SECRET = Symbol('secret');
    export type Secret = Inject<string, typeof SECRET>;
    export class Report { constructor(readonly title: string) {} }
    class Plain { plain = true; }
    export { Plain as Renamed };
    export namespace space { export class Inner {} }
    class Hidden {}
    export type { Hidden };`,
  'src/index.ts': `export type * from './parts.js';`,
};

test('a value that the file imports only as a type, or not at all, is imported for it', async () => {
  const { results } = await run(
    `import type { Inject, PartialFactory } from 'mortise';
    import type { Keyed, keys, Renamed, Report, space } from './src/index.js';
    class User {
      constructor(readonly a: Keyed, readonly b: Inject<string, typeof keys.nested>, readonly make: PartialFactory<Report>) {}
    }
    const loaded = await import('./src/parts.js');
    const values = [{ provide: loaded.KEY, useValue: 'a' }, { provide: loaded.keys.nested, useValue: 'b' }];
    const injector = Injector.from([User, provide<Renamed>(), provide<space.Inner>({ transient: true }), ...values]);
    const { a, b, make } = injector.get(User);
    export const results = [a, b, make({ title: 't' }).title, injector.get<Renamed>().plain, injector.get<space.Inner>().constructor.name];`,
    parts,
  );
  assert.deepEqual(results, ['a', 'b', 't', true, 'Inner']);
});

test('a value that is not exported is a build error that says to export it', async () => {
  const { secret, hidden } = await run(
    `import type { Secret, Hidden } from './src/parts.js';
    class User { constructor(secret: Secret) {} }
    export const secret = () => Injector.from([User]);
    export const hidden = () => Injector.from([provide<Hidden>()]);`,
    parts,
  );
  assert.throws(secret, /SECRET is not exported from src\/parts.ts. Export it/);
  assert.throws(hidden, /Hidden is not exported from src\/parts.ts. Export it/);
});

test("a package's value is imported by the package's name", async () => {
  const { name } = await run(
    `import type { Service } from './types.js';
    export const { name } = Injector.from([provide<Service>()]).get<Service>().constructor;`,
    {
      'types.ts': `export type { Service } from 'lib';`,
      'node_modules/lib/package.json': { name: 'lib', type: 'module', exports: './index.js' },
      'node_modules/lib/index.js': 'export class Service {}',
      'node_modules/lib/index.d.ts': `export * from './service.js';`,
      'node_modules/lib/service.d.ts': 'export declare class Service {}',
    },
  );
  assert.equal(name, 'Service');
});

test('an added import has the ending that the file gives its own', () => {
  for (const ending of ['', '.js', '.ts']) {
    const { code } = compile(project(`import type { Report } from './src/index${ending}'; provide<Report>();`, parts));
    assert.ok(code.includes(`from "./src/parts${ending}";`), code);
  }
});

test('a value is reached even where another name hides it', async () => {
  const { found } = await run(
    `import { KEY, type Keyed } from './src/parts.js';
    const providers = [{ provide: KEY, useValue: 'outer' }];
    class Top { top = true; }
    type Alias = Top;
    function inner(KEY: number, Symbol: number) {
      if (KEY) { var Top = 1; }
      class User { constructor(readonly keyed: Keyed) {} }
      const injector = Injector.from([User, provide<Alias>(), ...providers]);
      return [injector.get(User).keyed, injector.get<Alias>().top];
    }
    export const found = inner(1, 2);`,
    parts,
  );
  assert.deepEqual(found, ['outer', true]);
});

test('a module that is named only in types is not loaded for the sake of a description', async () => {
  const { User } = await run(
    `import { Loud, Base, shout, type Shouted } from './loud.js';
    interface Box<T> {}
    export class User implements Base { constructor(a: Loud, b: Shouted, c: Box<typeof shout>, d: (typeof shout)[]) {} }
    export class MaybeConfig { loud?: Loud; shout?: typeof shout; }
    typeOf<Loud>(); provide<Loud>({ useValue: 1 });`,
    {
      'loud.ts': `throw new Error('loaded');
        export class Loud { level = 1; } export abstract class Base {} export function shout() {}
        export type Shouted = ReturnType<typeof shout>;`,
    },
  );
  assert.equal(User.name, 'User');
});

test('an added import loads after those that were written', async () => {
  const { order } = await run(
    `import type { Late } from './late.js'; import './early.js'; export { order } from './order.js'; provide<Late>();`,
    {
      'order.ts': 'export const order: string[] = [];',
      'early.ts': `import { order } from './order.js'; order.push('early');`,
      'late.ts': `import { order } from './order.js'; order.push('late'); export class Late {}`,
    },
  );
  assert.deepEqual(order, ['early', 'late']);
});

test('a token may be read from a table in brackets, and an injected property may have a computed key', async () => {
  const { values } = await run(`import type { Inject } from 'mortise';
    const tokens = { db: Symbol() } as const;
    const value = Symbol();
    class User { [value]!: Inject<string, typeof tokens.db>; constructor(readonly db: Inject<string, (typeof tokens)['db']>) {} }
    const user = Injector.from([User, { provide: tokens.db, useValue: 'db' }]).get(User);
    export const values = [user.db, user[value]];`);
  assert.deepEqual(values, ['db', 'db']);
});

test('as an option, typeof a let is wider than its value', async () => {
  const { level } = await run(`
    let usual = 'info';
    class Config { level: typeof usual = usual; }
    export const { level } = new InjectorContext(new InjectorModule([]).setConfigDefinition(Config).configure({ level: 'debug' })).get(Config);`);
  assert.equal(level, 'debug');
});
