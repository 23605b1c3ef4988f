import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { InjectorContext, InjectorModule, type ClassType, type MinLength, type Positive, type Validate } from 'mortise';
import type { PoolConfig } from 'pg';
import { z } from 'zod';
import { configError, configFaults } from '../support/config.js';

function configured<T>(definition: ClassType<T>, ...partials: object[]): T {
  const module = new InjectorModule().setConfigDefinition(definition);
  for (const partial of partials) module.configure(partial);
  return new InjectorContext(module).get(definition);
}

describe('configure', () => {
  class Limits {
    retry = { times: 3, delay: 100 };
    hosts: string[] = ['a', 'b'];
    labels: Record<string, string> = { team: 'shop' };
  }

  it('merges objects, replaces arrays and ignores undefined', () => {
    const first = { retry: { times: 1 }, hosts: ['c'], labels: { zone: 'eu' } };
    assert.deepEqual(
      { ...configured(Limits, first, { retry: { delay: 5 }, hosts: undefined }) },
      { retry: { times: 1, delay: 5 }, hosts: ['c'], labels: { team: 'shop', zone: 'eu' } },
    );
    assert.deepEqual(first.retry, { times: 1 });
  });

  it('may come before the definition, and shows at once', () => {
    const module = new InjectorModule().configure({ retry: { times: 1 } }).configure({ retry: { delay: 2 } });
    assert.deepEqual(module.config, { retry: { times: 1, delay: 2 } });
    assert.deepEqual(module.setConfigDefinition(Limits).config.hosts, ['a', 'b']);
    assert.deepEqual(module.config.retry, { times: 1, delay: 2 });
  });

  it('starts an optional nested class from its defaults', () => {
    class Outer {
      limits?: Limits;
    }
    assert.equal(configured(Outer).limits, undefined);
    assert.deepEqual(configured(Outer, { limits: { retry: { times: 1 } } }).limits?.retry, { times: 1, delay: 100 });
  });

  it('merges within one arm of a union, and leaves it behind for another', () => {
    class Storage {
      store: { kind: 'file'; path: string; sync: boolean } | { kind: 'sql'; url: string } = {
        kind: 'file',
        path: 'data',
        sync: true,
      };
    }
    assert.deepEqual(configured(Storage, { store: { path: 'x' } }).store, { kind: 'file', path: 'x', sync: true });
    assert.deepEqual(configured(Storage, { store: { kind: 'sql', url: 'u' } }).store, { kind: 'sql', url: 'u' });
  });

  it('passes functions and instances through as they are', () => {
    interface Sink {
      write(line: string): void;
    }
    class Memory implements Sink {
      #lines: string[] = [];
      size = 1;
      write(line: string) {
        this.#lines.push(line);
      }
    }
    class Wiring {
      base = new URL('https://a.test');
      format: (line: string) => string = String;
      sink: Sink = new Memory();
      memory = new Memory();
    }
    const given = { base: new URL('https://b.test'), format: () => '', sink: new Memory(), memory: new Memory() };
    const wiring = configured(Wiring, given);
    for (const [key, value] of Object.entries(given)) assert.equal(wiring[key as keyof Wiring], value);
    assert.match(configFaults(() => configured(Wiring, { base: 'https://c.test' }))[0], /"base".*URL/);
  });

  it('changes neither a shared default nor an instance that it is given', () => {
    const suffixed = z.string().transform((text) => `${text}!`);
    class Part {
      name: string & Validate<typeof suffixed> = 'a';
      size = 1;
    }
    const shared = new Part();
    class Whole {
      part = shared;
    }
    assert.deepEqual({ ...configured(Whole, { part: { size: 2 } }).part }, { name: 'a!', size: 2 });
    assert.equal(configured(Whole).part.name, 'a!');
    assert.equal(configured(Whole, { part: shared }).part.name, 'a!');
    assert.deepEqual(shared, new Part());
  });
});

describe('the build', () => {
  class Site {
    domain!: string & MinLength<4>;
    port = 80;
    timeout: number & Positive = Infinity;
    private token = 'kept';
    reveal() {
      return this.token;
    }
  }

  it('refuses a required option that is not set, though nothing asks for it', () => {
    const root = new InjectorModule([{ provide: 'x', useValue: 1 }]);
    root.addImport(new InjectorModule().setConfigDefinition(Site));
    const [problem] = configError(() => new InjectorContext(root).get('x')).problems;
    assert.deepEqual([problem.kind, problem.path, problem.source], ['config', 'domain', undefined]);
    assert.match(problem.message, /is required/);
  });

  it('lists every bad option, and shows no value', () => {
    const error = configError(() => configured(Site, { domain: 'q.z', port: 'hunter2', timeout: -77 }));
    assert.deepEqual(
      error.problems.map(({ message }) => message),
      [
        'Option "domain" of module "root" must have a length of at least 4. It came from configure().',
        'Option "port" of module "root" must be a number. It came from configure().',
        'Option "timeout" of module "root" must be at least 0. It came from configure().',
      ],
    );
    assert.doesNotMatch(error.message + JSON.stringify(error), /q\.z|hunter2|77/);
  });

  it('checks defaults too', () => {
    class Short {
      name: string & MinLength<2> = 'a';
    }
    assert.match(configFaults(() => configured(Short))[0], /at least 2. It came from its default/);
  });

  it('refuses an unknown or private option, and suggests the nearest name', () => {
    assert.deepEqual(
      configFaults(() => configured(Site, { domain: 'a.test', prot: 1, token: 'x' })),
      [
        'Option "prot" of module "root" is unknown. Did you mean "port"? It came from configure().',
        'Option "token" of module "root" is unknown. It came from configure().',
      ],
    );
    assert.equal(configured(Site, { domain: 'a.test' }).reveal(), 'kept');
  });

  it('calls a missing member of a group missing, whatever set the others', () => {
    class Database {
      login!: { user: string; password: string };
    }
    const [problem] = configError(() => configured(Database, { login: { user: 'a' } })).problems;
    assert.deepEqual([problem.path, problem.source], ['login.password', undefined]);
  });

  it('converts a string only where no string fits', () => {
    class Mixed {
      port = 80;
      id: string | number = 0;
    }
    assert.deepEqual({ ...configured(Mixed, { port: '81', id: '7' }) }, { port: 81, id: '7' });
    assert.equal(configured(Mixed, { port: 81 }, { port: '' }).port, 81);
  });

  it('takes the type of an option from its default where syntax does not tell', () => {
    class Derived {
      size = Math.max(1, 2);
      names = 'a b'.split(' ');
    }
    assert.equal(configFaults(() => configured(Derived, { size: 'x', names: [1] })).length, 2);
  });

  it('refuses a type that it cannot follow only once there is a value to check', () => {
    class Exotic {
      key?: keyof Site;
    }
    assert.equal(configured(Exotic).key, undefined);
    assert.match(configFaults(() => configured(Exotic, { key: 'port' }))[0], /cannot be checked: keyof Site/);
  });

  it("checks an option whose type is a library's interface", () => {
    class Database {
      pool: PoolConfig = { max: 5 };
    }
    const given = { host: 'localhost', ssl: { rejectUnauthorized: false } };
    assert.deepEqual(configured(Database, { pool: given }).pool, { ...given, max: 5 });
    assert.match(configFaults(() => configured(Database, { pool: { max: 'x' } }))[0], /"pool.max".*must be a number/);
  });

  it('refuses a value that contains itself', () => {
    interface Link {
      next?: Link;
    }
    class Chain {
      first?: Link;
    }
    const first: Link = {};
    first.next = first;
    assert.match(configFaults(() => configured(Chain, { first }))[0], /nested more than 64 deep/);
  });

  it('lets __proto__ change no prototype', () => {
    class Open {
      labels: Record<string, unknown> = {};
    }
    const hostile = JSON.parse('{ "__proto__": { "admin": true }, "labels": { "__proto__": { "admin": true } } }');
    const paths = configError(() => configured(Open, hostile)).problems.map(({ path }) => path);
    assert.deepEqual(paths, ['labels.__proto__', '__proto__']);
    assert.equal('admin' in {}, false);
  });
});

describe('without the transform', () => {
  it('options have the types of their defaults, and the whole class injects', async () => {
    const source = 'class Pool { max = 1 } export class Plain { port = 80; note; pool = new Pool() }';
    const { Plain } = await import(`data:text/javascript,${source}`);
    const module = new InjectorModule([{ provide: 'all', inject: [Plain], useFactory: (all) => all }]);
    module.setConfigDefinition(Plain).configure({ note: 'x', pool: { max: 2 } });
    assert.equal(JSON.stringify(new InjectorContext(module).get('all')), '{"port":80,"note":"x","pool":{"max":2}}');
    assert.equal(configFaults(() => configured(Plain, { port: 'x', pool: { max: 'y' } })).length, 2);
  });
});

it('an option that is inherited from a generic base has the named type that the subclass gives', () => {
  interface Limits {
    most: number;
  }
  class Feature<T> {
    settings!: T;
  }
  class Limited<T = Limits> extends Feature<T> {}
  class Quota extends Limited {}
  const build = (most: string) =>
    new InjectorContext(new InjectorModule().setConfigDefinition(Quota).configure({ settings: { most } })).get(Quota);
  assert.deepEqual(build('3').settings, { most: 3 });
  assert.throws(() => build('many'), /"settings.most" of module "root" must be a number/);
});
