import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { ClassType, Env, Minimum, MinLength, Validate } from 'mortise';
import { App } from 'mortise/app';
import { z } from 'zod';
import { run } from '../compiler/program.js';
import { configError, isolateSources } from '../support/config.js';

isolateSources();

const configured = <T extends object>(config: ClassType<T>, values: object = {}): T =>
  new App({ config }).configure(values).loadConfigFromEnv().get(config);
const badPaths = (config: ClassType<object>, values: object) =>
  configError(() => configured(config, values)).problems.map(({ path }) => path);

enum Level {
  Info = 'info',
  Warn = 'warn',
}
type Port = number & Minimum<1>;

describe('an option with no annotation', () => {
  it('keeps the enums and assertions inside an object, and infers its other members', () => {
    class Settings {
      log = { level: Level.Info, size: Number('5'), sink: { port: 80 as Port, spare: [] as number[] } };
    }
    const bad = { log: { level: 'loud', size: 'big', sink: { port: 0 } } };
    assert.deepEqual(badPaths(Settings, bad), ['log.level', 'log.size', 'log.sink.port']);
    Object.assign(process.env, { APP_LOG_SINK_SPARE: '1,2', APP_LOG_SIZE: '7' });
    assert.deepEqual(configured(Settings).log, { level: 'info', size: 7, sink: { port: 80, spare: [1, 2] } });
  });

  it('keeps them through constants, lists and choices', () => {
    const usual = Level.Info;
    const shared = { level: usual };
    class Settings {
      constant = usual;
      group = shared;
      list = [Level.Info, Level.Warn];
      choice = process.env.QUIET ? Level.Warn : Level.Info;
      fallback = (process.env.NO_SUCH_LEVEL as Level | undefined) ?? Level.Info;
      angled = <Port>80;
    }
    const bad = { constant: 'x', group: { level: 'x' }, list: ['x'], choice: 'x', fallback: 'x', angled: 0 };
    assert.deepEqual(badPaths(Settings, bad), ['constant', 'group.level', 'list.0', 'choice', 'fallback', 'angled']);
    assert.equal(configured(Settings, { fallback: 'warn' }).fallback, Level.Warn);
  });

  it('has the type of what the constructor assigns', () => {
    class Settings {
      port;
      constructor() {
        this.port = 80;
      }
    }
    process.env.APP_PORT = '81';
    assert.equal(configured(Settings).port, 81);
  });
});

describe('a subclass that gives an option a new default', () => {
  class Base<T = unknown> {
    port: Port & Env<'BASE_PORT'> = 80;
    level: Level = Level.Info;
    spare: Port[] = [];
    retry: { times: Port; delay?: number } = { times: 1 };
    limit: number | string = 'none';
    extra?: T;
    bag: Record<string, unknown> = {};
  }

  it('keeps its constraints, its members and its variable', () => {
    class Middle extends Base {
      override port = 8000;
    }
    class Production extends Middle {
      override port = 8080;
      override level = Level.Warn;
      override spare = [1];
      override retry = { times: 3 };
    }
    const bad = { port: 0, level: 'x', spare: [0], retry: { times: 0 } };
    assert.deepEqual(badPaths(Production, bad), ['port', 'level', 'spare.0', 'retry.times']);
    assert.equal(configured(Production).port, 8080);
    process.env.BASE_PORT = '99';
    const { port, retry } = configured(Production, { retry: { delay: 5 } });
    assert.deepEqual([port, retry], [99, { times: 3, delay: 5 }]);
  });

  it('has the type of the default where that says more', () => {
    class Narrow extends Base {
      override limit = 5;
      override extra = 1;
      override bag = { size: 1 };
      override retry = { times: 1, jitter: false };
    }
    assert.deepEqual(badPaths(Narrow, { limit: 'none' }), ['limit']);
    Object.assign(process.env, { APP_EXTRA: '2', APP_BAG_SIZE: '3', APP_RETRY_JITTER: 'on' });
    const { extra, bag, retry } = configured(Narrow);
    assert.deepEqual([extra, bag.size, retry.jitter], [2, 3, true]);
  });

  it('starts afresh with an annotation of its own', () => {
    class Testing extends Base {
      override port: number = 0;
    }
    assert.equal(configured(Testing).port, 0);
  });
});

describe('setting one option', () => {
  it('keeps the subclass and the private state of the instance that holds it', () => {
    class Storage {
      root = '/';
      depth = 1;
    }
    class Bucket extends Storage {
      constructor(private name: string) {
        super();
      }
      url() {
        return `s3://${this.name}${this.root}${this.depth}`;
      }
    }
    class Settings {
      storage: Storage = new Bucket('media');
    }
    process.env.APP_STORAGE_DEPTH = '2';
    assert.equal((configured(Settings, { storage: { root: '/a/' } }).storage as Bucket).url(), 's3://media/a/2');

    const given = new Bucket('given');
    assert.equal((configured(Settings, { storage: given }).storage as Bucket).url(), 's3://given/2');
    assert.equal(given.depth, 1);
  });

  it('is seen by an arrow function of the same object, and keeps a function that code gave', () => {
    class Database {
      host = 'default';
      url = () => `db://${this.host}`;
      log = (): string => 'default';
    }
    class Settings {
      port = 80;
      address = () => `:${this.port}`;
      database = Object.assign(new Database(), { log: () => 'given' });
    }
    const { address, database } = configured(Settings, { port: 81, database: { host: 'set' } });
    assert.deepEqual([address(), database.url(), database.log()], [':81', 'db://set', 'given']);
  });

  it('keeps the class in an intersection', () => {
    class Database {
      host = 'default';
      get url() {
        return `db://${this.host}`;
      }
    }
    class Settings {
      database!: Database & { ssl: boolean };
    }
    const { database } = configured(Settings, { database: { ssl: 'on' } });
    assert.deepEqual([database.url, database.ssl], ['db://default', true]);
  });

  it('keeps the others of an object that only a schema knows, or that may be anything', () => {
    const pool = z.object({ min: z.number().default(0), max: z.number() });
    class Settings {
      pool: z.infer<typeof pool> & Validate<typeof pool> = { min: 2, max: 5 };
      extra: unknown = { a: 1 };
    }
    const settings = configured(Settings, { pool: { max: 9 }, extra: { b: 2 } });
    assert.deepEqual({ ...settings }, { pool: { min: 2, max: 9 }, extra: { a: 1, b: 2 } });
    process.env.APP_POOL = '{ "max": 7 }';
    assert.deepEqual(configured(Settings).pool, { min: 2, max: 7 });
  });

  it('keeps the others of a default that is picked from a class', () => {
    class Client {
      headers: Record<string, string> = { accept: 'json' };
    }
    class Settings {
      client!: Pick<Client, 'headers'>;
    }
    const { client } = configured(Settings, { client: { headers: { agent: 'shop' } } });
    assert.deepEqual(client.headers, { accept: 'json', agent: 'shop' });
  });
});

it('the keys of a record are held to their type', () => {
  class Settings {
    byName: Partial<Record<string & MinLength<2>, number>> = {};
    byStatus: Record<number, string> = {};
  }
  const { problems } = configError(() =>
    configured(Settings, { byName: { a: 1, ab: 2 }, byStatus: { 404: '', x: '' } }),
  );
  assert.deepEqual(
    problems.map(({ message }) => message.replace(/ of module "root"| It came.*/g, '')),
    [
      'Option "byName.a" is a key that must have a length of at least 2.',
      'Option "byStatus.x" is a key that must be a number.',
    ],
  );
});

it('a config class whose constructor needs arguments is an error', () => {
  class Settings {
    constructor(readonly port: number) {}
  }
  assert.match(configError(() => configured(Settings)).message, /has a constructor that needs arguments/);
});

describe('a nested class whose module is not loaded for it', () => {
  const files = {
    'database.ts': `
      console.assert(true);
      export class Database { host = 'default'; get url() { return 'db://' + this.host; } }
      export class Replica extends Database {}`,
  };
  const settings = (imports: string, member: string, value: string) =>
    run(
      `import ${imports} from './database.js';
      class Settings { ${member} }
      const root = new InjectorModule().setConfigDefinition(Settings).configure({ database: ${value} });
      export const { database } = new InjectorContext(root).get(Settings);`,
      files,
    );

  it('is an error if data would lack its getters', async () => {
    const failure = settings('type { Database }', 'database!: Database', "{ host: 'set' }");
    await assert.rejects(failure, /Database has methods or getters that are out of reach/);
  });

  it('still serves for a Pick of its data, and as the base of a class that is at hand', async () => {
    const picked = await settings('type { Database }', "database!: Pick<Database, 'host'>", '{}');
    assert.deepEqual(picked.database, { host: 'default' });
    const derived = await settings('{ Replica }', 'database = new Replica()', "{ host: 'set' }");
    assert.equal(derived.database.url, 'db://set');
  });
});
