import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { describe, it } from 'node:test';
import { InjectorModule, type Env, type MinLength } from 'mortise';
import { App, AppModule, createModuleClass, Logger, type EnvOptions } from 'mortise/app';
import { configError, configFaults, isolateSources, writeFiles } from '../support/config.js';

isolateSources();

class Root {
  debug = false;
  title = 'shop';
  port = 80;
}
class Database {
  url: string & Env<'TEST_DATABASE_URL'> = 'memory';
  pool = { maxSize: 10, idle: 30 };
}
class DatabaseModule extends createModuleClass({ name: 'myDb', config: Database }) {}

function appWith(variables: Record<string, string>, options?: EnvOptions) {
  Object.assign(process.env, variables);
  return new App({ config: Root, imports: [new DatabaseModule()] }).loadConfigFromEnv(options);
}

describe('a variable', () => {
  it('is named by prefix, module and path, or outright by Env', () => {
    const app = appWith({ APP_DEBUG: 'yes', APP_MY_DB_POOL_MAX_SIZE: '5', TEST_DATABASE_URL: 'pg://$HOST' });
    assert.equal(app.get(Root).debug, true);
    assert.deepEqual({ ...app.get(Database) }, { url: 'pg://$HOST', pool: { maxSize: 5, idle: 30 } });
  });

  it('has one word for each word of a name, however that is cased', () => {
    class Names {
      apiURL = 0;
      HTTPServer = 0;
      s3Bucket = 0;
      allowedIPs = 0;
    }
    Object.assign(process.env, {
      APP_A_B_API_URL: 1,
      APP_A_B_HTTP_SERVER: 2,
      APP_A_B_S3_BUCKET: 3,
      APP_A_B_ALLOWED_IPS: 4,
    });
    const app = new App({ imports: [new AppModule({ name: 'a-b', config: Names })] }).loadConfigFromEnv();
    assert.deepEqual(Object.values(app.get(Names)), [1, 2, 3, 4]);
  });

  it('follows the prefix and the naming strategy', () => {
    const strategies: [EnvOptions['namingStrategy'], string][] = [
      ['lower', 'T_my_db_pool_max_size'],
      ['same', 'T_myDb_pool_maxSize'],
      [(name) => name.toUpperCase(), 'T_MYDB_POOL_MAXSIZE'],
    ];
    for (const [namingStrategy, name] of strategies) {
      assert.equal(appWith({ [name]: '7' }, { prefix: 'T_', namingStrategy }).get(Database).pool.maxSize, 7);
      delete process.env[name];
    }
    assert.throws(() => appWith({}, { namingStrategy: 'camel' as never }), /namingStrategy must be/);
    assert.throws(() => appWith({}, { path: '.env' } as never), /no setting "path"/);
  });

  it('may be read under two prefixes, of which the later wins', () => {
    const app = appWith({ APP_PORT: '1', APP_TITLE: 'a', T_PORT: '2' }).loadConfigFromEnv({ prefix: 'T_' });
    assert.deepEqual({ ...app.get(Root) }, { debug: false, title: 'a', port: 2 });
  });

  it('reaches an import with no name only through Env', () => {
    Object.assign(process.env, { APP_POOL_IDLE: '1', TEST_DATABASE_URL: 'pg' });
    const app = new App({ imports: [new InjectorModule().setConfigDefinition(Database)] });
    app.loadConfigFromEnv({ prefix: '' });
    assert.deepEqual({ ...app.get(Database) }, { ...new Database(), url: 'pg' });
  });

  it('is a value when empty only for a string', () => {
    const app = appWith({ APP_TITLE: '', APP_PORT: '' }).configure({ port: 81 });
    assert.deepEqual({ ...app.get(Root) }, { debug: false, title: '', port: 81 });
  });

  it("sets a group as JSON, and a member's own variable beats that", () => {
    const app = appWith({ APP_MY_DB_POOL: '{"maxSize":1,"idle":2}', APP_MY_DB_POOL_IDLE: '3' });
    assert.deepEqual(app.get(Database).pool, { maxSize: 1, idle: 3 });
  });

  it('is refused if malformed, though a member of its group is set too', () => {
    const faults = configFaults(() => appWith({ APP_MY_DB_POOL: '{oops', APP_MY_DB_POOL_IDLE: '3' }).get(Root));
    assert.deepEqual(faults, ['Option "pool" of module "myDb" must be an object. It came from APP_MY_DB_POOL.']);
  });

  it('selects an arm of a union, and is a string there only if nothing else', () => {
    class Storage {
      store: { kind: 'file'; path: string } | { kind: 'sql'; port: number } = { kind: 'file', path: 'data' };
      proxy: boolean | number | string = false;
    }
    Object.assign(process.env, { APP_STORE_KIND: 'sql', APP_STORE_PORT: '5432', APP_PROXY: 'true' });
    const storage = new App({ config: Storage }).loadConfigFromEnv().get(Storage);
    assert.deepEqual({ ...storage }, { store: { kind: 'sql', port: 5432 }, proxy: true });
  });

  it('that two options come to is an error', () => {
    class Clash {
      myDbPoolIdle = 1;
    }
    const app = new App({ config: Clash, imports: [new DatabaseModule()] }).loadConfigFromEnv();
    assert.deepEqual(
      configFaults(() => app.get(Clash)),
      [
        'Both option "myDbPoolIdle" of module "root" and option "pool.idle" of module "myDb" would be read from APP_MY_DB_POOL_IDLE.',
      ],
    );
  });

  it('that has the prefix and sets nothing is warned of once, without its value', async () => {
    writeFiles({ '.env': 'APP_COLOUR=hunter2\nOTHER=1' });
    for (const delayed of [false, true]) {
      const warnings: unknown[] = [];
      const logger = Object.assign(new Logger(), { warn: (message: unknown) => warnings.push(message) });
      const app = appWith({ APP_PROT: 'hunter2' });
      app.override({ provide: Logger, useFactory: () => (delayed ? Promise.resolve(logger) : logger) });
      app.get(Root);
      await app.start();
      assert.deepEqual(warnings, [
        'The variable APP_COLOUR sets no option.',
        'The variable APP_PROT sets no option. Did you mean APP_PORT?',
      ]);
    }
  });

  it('is suggested for a missing option, with any near miss', () => {
    class Secret {
      token!: string;
      login!: { user: string; realm?: string };
    }
    process.env.APP_TOKN = 'x';
    const { problems } = configError(() => new App({ config: Secret }).loadConfigFromEnv().get(Secret));
    assert.deepEqual(
      problems.map(({ fix }) => fix),
      [
        'Set APP_TOKEN, or give it a value in code. APP_TOKN is set, but nothing reads it.',
        'Set APP_LOGIN_USER, or give it a value in code.',
      ],
    );
  });

  it('is not read without loadConfigFromEnv, and the error for a missing option says so', () => {
    class Secret {
      token!: string;
      url!: string & Env<'TEST_DATABASE_URL'>;
    }
    writeFiles({ '.env': 'APP_TOKEN=x\nTEST_DATABASE_URL=y' });
    assert.deepEqual(
      configError(() => new App({ config: Secret }).get(Secret)).problems.map(({ fix }) => fix),
      [
        'Set it with configure(), or give it a default. To read the environment, call loadConfigFromEnv().',
        'Set TEST_DATABASE_URL, or give it a value in code. To read an env file, call loadConfigFromEnv().',
      ],
    );
  });

  it('with the usual name of an option that Env renames points to the new name', () => {
    process.env.APP_MY_DB_URL = 'x';
    const warnings: unknown[] = [];
    const logger = { error() {}, warn: (message: unknown) => warnings.push(message), info() {}, debug() {} };
    new App({ providers: [{ provide: Logger, useValue: logger }], imports: [new DatabaseModule()] })
      .loadConfigFromEnv()
      .get(Database);
    assert.deepEqual(warnings, ['The variable APP_MY_DB_URL sets no option. Did you mean TEST_DATABASE_URL?']);
  });

  it('named by Env replaces only the default if the environment was not asked for', () => {
    Object.assign(process.env, { TEST_DATABASE_URL: 'outside', APP_MY_DB_POOL_IDLE: '1' });
    const read = (module: AppModule) => ({ ...new App({ imports: [module] }).get(Database) });
    assert.deepEqual(read(new DatabaseModule()), { ...new Database(), url: 'outside' });
    assert.equal(read(new DatabaseModule({ url: 'code' })).url, 'code');
  });
});

describe('an env file', () => {
  const titleIn = (content: string) => {
    writeFiles({ '.env': content });
    return appWith({}).get(Root).title;
  };

  it('need not exist, and may be a folder', () => {
    assert.equal(appWith({}).get(Root).port, 80);
    mkdirSync('.env');
    assert.equal(appWith({}).get(Root).port, 80);
  });

  it('is the first of a list that exists, and leaves process.env alone', () => {
    writeFiles({ b: 'APP_PORT=2', c: 'APP_PORT=3\nAPP_DEBUG=1' });
    assert.deepEqual({ ...appWith({}, { envFilePath: ['a', 'b', 'c'] }).get(Root) }, { ...new Root(), port: 2 });
    assert.equal(process.env.APP_PORT, undefined);
  });

  it("has dotenv's grammar", () => {
    const spellings = {
      'export  APP_TITLE = a b  # note': 'a b',
      'APP_TITLE: a=b': 'a=b',
      'APP_TITLE=${HOME}$PATH': '${HOME}$PATH',
      'APP_TITLE=" a#b\\n"# note': ' a#b\n',
      "APP_TITLE='C:\\new\\'": 'C:\\new\\',
      'APP_TITLE=`it\'s "so"`': 'it\'s "so"',
      'APP_TITLE={"a": "b"}': '{"a": "b"}',
      'APP_TITLE="a\n\n# b\nAPP_PORT=c"\n': 'a\n\n# b\nAPP_PORT=c',
      'APP_TITLE= # nothing': '',
      'APP_TITLE:\nAPP_PORT=1': '',
      'APP_TITLE=a\nAPP_TITLE=b': 'b',
      '__proto__=x\nOTHER=a#b\nAPP_TITLE=a': 'a',
    };
    for (const [content, title] of Object.entries(spellings)) assert.equal(titleIn(content), title, content);
  });

  it('is refused, with line and cause, where dotenv would skip or guess', () => {
    const faults = {
      'APP_TITLE hunter2': /not NAME=value/,
      'set APP_TITLE=hunter2': /not NAME=value/,
      'APP_TITLE="hunter2\nAPP_PORT=1': /never closed/,
      'OTHER="hunter2\nAPP_TITLE="b"': /OTHER goes on after its closing quote/,
      'APP_TITLE="hunter2\\"b"': /goes on after its closing quote/,
      'APP_TITLE=hunter2#b': /cut it short/,
      'APP_TITLE=“hunter2”': /curly quote/,
    };
    for (const [content, cause] of Object.entries(faults)) {
      const { message } = configError(() => titleIn(`# first\n${content}`));
      assert.match(message, /Cannot read \.env:2: /, content);
      assert.match(message, cause);
      assert.doesNotMatch(message, /hunter2/);
    }
  });
});

describe('the sources', () => {
  it('rank from defaults, through code, JSON in call order and the env file, to the environment', () => {
    class Ranks {
      a = 'default';
      b = 'default';
      c = 'default';
      d = 'default';
      e = 'default';
      f = 'default';
      g = 'default';
    }
    const from = (first: string, value: string) =>
      Object.fromEntries([...'abcdefg'].filter((key) => key >= first).map((key) => [key, value]));
    writeFiles({ 'c.json': JSON.stringify(from('c', 'file')), '.env': 'APP_F=env file\nAPP_G=env file' });
    Object.assign(process.env, { APP_JSON: JSON.stringify(from('e', 'variable')), APP_G: 'environment' });
    const app = new App({ config: Ranks })
      .loadConfigFromEnv()
      .loadConfigFromFile('c.json')
      .addConfigLoader({ load: () => from('d', 'loader') })
      .loadConfigFromEnvVariable('APP_JSON')
      .configure(from('b', 'code'));
    assert.equal(Object.values(app.get(Ranks)).join(), 'default,code,file,loader,variable,env file,environment');
  });

  it('are all named in one error, which shows no value', () => {
    class Mail {
      key: string & MinLength<20> = 'k'.repeat(20);
    }
    writeFiles({ 'c.json': '{ "myDb": { "pool": { "idle": "hunter2" } } }', '.env': '\nAPP_MAIL_KEY=hunter3' });
    const app = appWith({ APP_PORT: 'hunter4' }).loadConfigFromFile('c.json');
    app.appModule.addImport(new AppModule({ name: 'mail', config: Mail }));
    const error = configError(() => app.get(Root));
    assert.deepEqual(
      error.problems.map(({ module, path, source }) => [module, path, source]),
      [
        ['myDb', 'pool.idle', 'c.json'],
        ['mail', 'key', 'APP_MAIL_KEY in .env:2'],
        ['root', 'port', 'APP_PORT'],
      ],
    );
    for (const { source } of error.problems) assert.ok(error.message.includes(`It came from ${source}.`));
    assert.doesNotMatch(error.stack + JSON.stringify(error), /hunter/);
  });

  it('cannot be added after the first use', () => {
    const app = appWith({});
    app.get(Root);
    assert.throws(() => app.loadConfigFromFile('c.json'), /Add sources before its first use/);
  });
});
