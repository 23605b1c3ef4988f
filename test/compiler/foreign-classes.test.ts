import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { repository } from '../support/sandbox.js';
import type { Files } from '../support/sandbox.js';
import { compile, load, outputOfMain, project, run } from './program.js';

function withPackages(main: string, files: Files = {}) {
  const sandbox = project(main, files);
  for (const name of ['pg', '@types/pg', 'pino']) sandbox.link(name, join(repository, 'node_modules', name));
  return sandbox;
}

const consumer = {
  'users.ts': `
    import type { Pool } from 'pg';
    export class Users { constructor(readonly pool: Pool) {} }`,
};

const spellings = {
  'a named import': [`import { Pool } from 'pg';`, 'Pool'],
  'a default import': [`import pg from 'pg';`, 'pg.Pool'],
  'a namespace import': [`import * as pg from 'pg';`, 'pg.Pool'],
  destructuring: [`import pg from 'pg'; const { Pool: P } = pg;`, 'P'],
  'a dynamic import': [`const { Pool } = await import('pg');`, 'Pool'],
  'a re-export': [`import { Database } from './barrel.js';`, 'Database'],
};

for (const [spelling, [imports, token]] of Object.entries(spellings)) {
  // Each in a process of its own, since a class that one program has recorded stays recorded.
  test(`pg's Pool, provided through ${spelling}, is injected through import type`, async () => {
    const sandbox = withPackages(
      `${imports} import { Users } from './users.js';
      const injector = Injector.from([Users, { provide: ${token}, useFactory: () => new ${token}({ max: 3 }) }]);
      console.log(injector.get(Users).pool.options.max);`,
      { ...consumer, 'barrel.ts': `export { Pool as Database } from 'pg';` },
    );
    assert.equal(await outputOfMain(sandbox), '3');
  });
}

test('a foreign class satisfies its bases, and no other class of its package', async () => {
  const { injector, Client, Pool, base, emitter } = await load(
    withPackages(`
      import pg from 'pg';
      import type { EventEmitter } from 'node:events';
      export const { Client, Pool } = pg;
      export const injector = Injector.from([{ provide: Client, useFactory: () => new Client() }]);
      export const [base, emitter] = [injector.get<pg.ClientBase>(), injector.get<EventEmitter>()];`),
  );
  assert.ok(base instanceof Client);
  assert.equal(emitter, base);
  assert.throws(() => injector.get(Pool), { name: 'ServiceNotFoundError' });
});

test("pino's Logger is one type by any of its names", async () => {
  const { lines } = await load(
    withPackages(
      `import pino from 'pino';
      import { Audit } from './audit.js';
      export const lines: string[] = [];
      const logger = provide<pino.Logger>(() => pino({ base: null, timestamp: false }, { write: (line) => lines.push(line) }));
      Injector.from([Audit, logger]).get(Audit).log.info('hello');`,
      { 'audit.ts': `import type { Logger } from 'pino'; export class Audit { constructor(readonly log: Logger) {} }` },
    ),
  );
  assert.deepEqual(lines, ['{"level":30,"msg":"hello"}\n']);
});

test("Node's EventEmitter is injected through import type, as itself or as a base", async () => {
  const { plain, derived } = await run(
    `import Emitter from 'node:events';
    import { Listener } from './listener.js';
    class Bus extends Emitter {}
    export const plain = Injector.from([Listener, { provide: Emitter, useValue: new Emitter() }]).get(Listener).bus;
    export const derived = Injector.from([Listener, Bus]).get(Listener).bus;`,
    {
      'listener.ts': `
        import type { EventEmitter } from 'events';
        export class Listener { constructor(readonly bus: EventEmitter) {} }`,
    },
  );
  assert.deepEqual([plain.constructor.name, derived.constructor.name], ['EventEmitter', 'Bus']);
});

test('classes of untyped packages, of plain JavaScript, and those declared as a constant are tokens too', async () => {
  const { names } = await run(
    `import { Untyped } from 'untyped'; import Pair from 'pair'; import { Legacy } from './legacy.js';
    class User { constructor(readonly a: Untyped, readonly b: Pair, readonly c: Legacy) {} }
    const user = Injector.from([User, Untyped, Pair, ...Object.values({ Legacy })]).get(User);
    export const names = Object.values(user).map((value) => value.constructor.name);`,
    {
      'legacy.js': 'export class Legacy {}',
      'node_modules/untyped/package.json': { name: 'untyped', type: 'module', main: 'index.js' },
      'node_modules/untyped/index.js': 'export class Untyped {}',
      'node_modules/pair/package.json': { name: 'pair', main: 'index.js' },
      'node_modules/pair/index.js': 'module.exports = class Pair {};',
      'node_modules/pair/index.d.ts': 'interface Pair {} declare const Pair: { new (): Pair }; export = Pair;',
    },
  );
  assert.deepEqual(names, ['Untyped', 'Pair', 'Legacy']);
});

test('a class that is only constructed, tested for or used as a type is not recorded', () => {
  const sandbox = withPackages(
    `import { Pool } from 'pg'; const pool: Pool = new Pool(); console.log(pool instanceof Pool);`,
  );
  assert.equal(compile(sandbox).map, null);
});

test('options from a foreign package are described only so far', () => {
  const { code } = compile(withPackages(`import type { PoolConfig } from 'pg'; class Config { pool?: PoolConfig }`));
  assert.match(code, /name:"connectionString"/);
  assert.ok(code.length < 10_000, `${code.length} characters`);
});

test('a class with a lower-case name is a token when it is listed or provided', async () => {
  const { user } = await run(
    `import redis from 'lower'; import * as lower from 'lower'; import { User } from './user.js';
    export const user = Injector.from([redis, { provide: lower.client, useValue: 'client' }, User]).get(User);`,
    {
      'user.ts': `import type Redis from 'lower'; import type { client } from 'lower';
        export class User { constructor(readonly redis: Redis, readonly client: client) {} }`,
      'node_modules/lower/package.json': { name: 'lower', type: 'module', main: 'index.js' },
      'node_modules/lower/index.js': 'export default class Redis {} export class client {}',
      'node_modules/lower/index.d.ts': 'export default class Redis {} export declare class client {}',
    },
  );
  assert.deepEqual([user.redis.constructor.name, user.client], ['Redis', 'client']);
});
