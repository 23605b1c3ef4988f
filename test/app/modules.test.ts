import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { InjectorError, InjectorModule, provide, tokenLabel, type ClassType, type Env, type Token } from 'mortise';
import { App, AppModule, createModuleClass } from 'mortise/app';
import { configError, isolateSources } from '../support/config.js';

isolateSources();

class CacheConfig {
  size!: number;
}
class Cache {
  constructor(readonly size: CacheConfig['size']) {}
}
class CacheModule extends createModuleClass({
  name: 'cache',
  config: CacheConfig,
  providers: [Cache],
  exports: [Cache],
}) {}

describe('a module', () => {
  it('is made from a definition, with or without options, and is an InjectorModule', () => {
    const definition = { config: CacheConfig, providers: [Cache], forRoot: true };
    const modules = [
      new AppModule(definition).configure({ size: 1 }),
      new AppModule({ size: 1 }, definition),
      new CacheModule({ size: 1 }),
    ];
    for (const module of modules) {
      assert.ok(module instanceof InjectorModule);
      assert.equal(new App({ imports: [module] }).get(Cache).size, 1);
    }
    assert.equal(App.fromModule(new CacheModule({ size: 2 })).get(Cache).size, 2);
  });

  it('shares nothing with another instance of its class', () => {
    process.env.APP_SECOND_SIZE = '2';
    const [first, second] = [new CacheModule({ size: 1 }), new CacheModule().rename('second').disableExports()];
    first.disableExports().addProvider({ provide: 'extra', useValue: 1 });
    const app = new App({ imports: [first, second] }).loadConfigFromEnv();
    assert.deepEqual(
      [app.get(Cache, first).size, app.get(Cache, second).size, second.isProvided('extra')],
      [1, 2, false],
    );
  });

  it('has imports of its own, like those that its class lists, however often the class is made', () => {
    class Counting extends CacheModule {
      seen: number[] = [];
      override process() {
        this.seen.push(this.config.size);
      }
    }
    const cache = new Counting({ size: 1 }).configure({ size: 2 }).addProvider({ provide: 'extra', useValue: 3 });
    const plain = new InjectorModule([{ provide: 'plain', useValue: 4 }]).addExport('plain');
    class Inner extends createModuleClass({ imports: [cache.addExport('extra'), plain], exports: [cache, plain] }) {}
    class Outer extends createModuleClass({ imports: [new Inner()], exports: [Inner] }) {}
    const caches = [1, 2, 3].map(() => {
      const outer = new Outer();
      const app = new App({ imports: [outer] });
      assert.deepEqual([app.get(Cache).size, app.get('extra'), app.get('plain')], [2, 3, 4]);
      assert.deepEqual(outer.getImportedModuleByClass(Inner).getImportedModuleByClass(Counting).seen, [2]);
      return app.get(Cache);
    });
    assert.equal(new Set(caches).size, 3);
  });

  it('asks for a function where a listed import cannot be made again', () => {
    class Sized extends CacheModule {
      constructor(size: number) {
        super({ size });
      }
    }
    class Listed extends createModuleClass({ imports: [new Sized(1)] }) {}
    class Made extends createModuleClass({ imports: () => [new Sized(1)] }) {}
    for (const module of [new Listed(), new Made(), new Made()])
      assert.equal(App.fromModule(module).get(Cache).size, 1);
    assert.throws(() => new Listed(), /constructor takes arguments.*imports: \(\) =>/);
  });

  it('shares a name with another instance until a variable of that name is set', () => {
    const sizes = () => {
      const modules = [1, 2].map((size) => new CacheModule({ size }).disableExports());
      const app = new App({ imports: modules }).loadConfigFromEnv();
      return modules.map((module) => app.get(Cache, module).size);
    };
    assert.deepEqual(sizes(), [1, 2]);
    process.env.APP_CACHE_SIZE = '3';
    assert.match(configError(sizes).message, /APP_CACHE_SIZE[^]*rename/);
  });

  it('shares a variable that Env names with the other instances of its class', () => {
    class Region {
      region!: string & Env<'REGION'>;
    }
    class Regional extends createModuleClass({ config: Region }) {}
    process.env.REGION = 'north';
    const modules = [new Regional(), new Regional()];
    const app = new App({ imports: modules }).loadConfigFromEnv();
    for (const module of modules) assert.equal(app.get(Region, module).region, 'north');
  });

  it('is not configured through the root, and says so', () => {
    const app = new App({ imports: [new CacheModule({ size: 1 })] }).configure({ cache: { size: 2 } });
    assert.match(configError(() => app.get(Cache)).message, /sets "cache", but does not reach the module/);
  });

  it('is not configured through any importer, with or without a config class, and the error says what to do', () => {
    class Own {
      debug = false;
    }
    const section: object = { cache: { size: 2 } };
    for (const definition of [{}, { config: Own }]) {
      const importer = () =>
        new AppModule({ ...definition, imports: [new CacheModule({ size: 1 })] }).configure(section);
      for (const app of [App.fromModule(importer()), new App({ imports: [importer()] })]) {
        const { problems } = configError(() => app.get(App));
        assert.equal(problems.length, 1);
        assert.match(problems[0].fix!, /Pass the options to that module's constructor, or to its own configure\(\)/);
      }
    }
  });

  it('has its options at the top of JSON, and the error says so where they stand under its importer', (t) => {
    process.env.NESTED_SECTION = '{ "shop": { "cache": { "size": 2 } } }';
    t.after(() => delete process.env.NESTED_SECTION);
    class Own {
      debug = false;
    }
    const shop = new AppModule({ name: 'shop', config: Own, imports: [new CacheModule({ size: 1 })] });
    const app = new App({ imports: [shop] }).loadConfigFromEnvVariable('NESTED_SECTION');
    assert.match(
      configError(() => app.get(App)).message,
      /"cache" is an imported module. Its options stand at the top/,
    );
  });

  it('refuses a definition that is wrong, and says how', () => {
    const faults: [unknown, RegExp][] = [
      [{ provider: [] }, /no key "provider". Did you mean "providers"\?/],
      [{ listeners: [] }, /Its keys are name, config, providers/],
      [{ providers: Cache }, /"providers" in a module definition must be an array/],
      [{ config: { size: 1 } }, /must be a class/],
      [{ imports: [CacheModule] }, /new CacheModule\(\)/],
      [{ controllers: [Cache, undefined] }, /Entry 2 of controllers.*import cycle/],
      [{ middlewares: [{}] }, /Entry 1 of middlewares/],
      [[Cache], /must be an object/],
    ];
    for (const [definition, message] of faults) assert.throws(() => new App(definition as never), message);
    assert.throws(() => createModuleClass({ provider: [] } as never), /no key "provider"/);
  });

  it('with controllers that nothing serves is an error', () => {
    assert.throws(() => new App({ controllers: [Cache] }).get(App), /has controllers, but no module serves HTTP/);
  });
});

describe('an application', () => {
  it('resolves by type, overrides a private provider, and injects itself and the module', async () => {
    interface Clock {
      now: number;
    }
    class Report {
      constructor(
        readonly clock: Clock,
        readonly app: App,
        readonly module: AppModule,
      ) {}
    }
    const module = new AppModule({ providers: [Report, provide<Clock>(() => ({ now: 1 }))], exports: [Report] });
    const app = new App({ imports: [module] }).override(provide<Clock>(() => ({ now: 2 })));
    const report = app.get<Report>();
    assert.ok(report.clock.now === 2 && report.app === app && report.module === module);
    assert.equal(await app.getAsync<Report>(), report);
  });

  it('reports bad options and bad wiring together', () => {
    class Orphan {
      constructor(readonly url: URL) {}
    }
    const app = new App({ providers: [Orphan], imports: [new CacheModule()] });
    assert.deepEqual(
      configError(() => app.get(Cache)).problems.map(({ kind }) => kind),
      ['config', 'missing'],
    );
  });
});

describe('the hooks', () => {
  class ShopConfig {
    products = 5;
  }
  class ShopModule extends createModuleClass({ config: ShopConfig, imports: () => [new CacheModule()] }) {
    runs = 0;
    override process() {
      this.runs++;
      this.getImportedModuleByClass(CacheModule).configure({ size: this.config.products * 2 });
    }
  }

  it('run once, in order, and see every module', () => {
    const calls: string[] = [];
    class Watching extends AppModule {
      override process() {
        calls.push(`${this.name} process`);
      }
      override processProvider(module: AppModule, token: Token) {
        calls.push(`${this.name} sees ${tokenLabel(token)} of ${module.name}`);
      }
      override processController(module: AppModule, controller: ClassType) {
        calls.push(`${this.name} sees ${controller.name} of ${module.name}`);
      }
      override postProcess() {
        calls.push(`${this.name} postProcess`);
      }
    }
    const inner = new Watching({ name: 'inner', controllers: [Cache] });
    const app = App.fromModule(new Watching({ name: 'outer', providers: [ShopConfig], imports: [inner] }));
    app.get(ShopConfig);
    app.get(ShopConfig);
    assert.deepEqual(calls, [
      'outer process',
      'inner process',
      'outer sees ShopConfig of outer',
      'inner sees ShopConfig of outer',
      'outer sees Cache of inner',
      'inner sees Cache of inner',
      'outer postProcess',
      'inner postProcess',
    ]);
  });

  it('configure an import from loaded config, below what the environment sets', () => {
    process.env.APP_PRODUCTS = '7';
    assert.equal(App.fromModule(new ShopModule()).loadConfigFromEnv().get(Cache).size, 14);
    process.env.APP_CACHE_SIZE = '1';
    assert.equal(App.fromModule(new ShopModule()).loadConfigFromEnv().get(Cache).size, 1);
  });

  it('may add an import in process, and no later', () => {
    process.env.APP_CACHE_SIZE = '3';
    const adding = (hook: 'process' | 'postProcess') => {
      const module = new AppModule();
      module[hook] = () => void module.addImport(new CacheModule());
      return App.fromModule(module).loadConfigFromEnv();
    };
    assert.equal(adding('process').get(Cache).size, 3);
    assert.throws(() => adding('postProcess').get(Cache), /imported too late/);
  });

  it('never see invalid config, and what they would have set is not called missing', () => {
    const shop = new ShopModule({ products: 'many' as never });
    const app = App.fromModule(shop);
    assert.deepEqual(
      configError(() => app.get(Cache)).problems.map(({ path }) => path),
      ['products'],
    );
    assert.equal(shop.runs, 0);
    assert.deepEqual([app.configure({ products: 1 }).get(Cache).size, shop.runs], [2, 1]);
  });

  it('pass an error on as it is, each time, and cannot be async', () => {
    const failure = new Error('no');
    const failing = App.fromModule(Object.assign(new AppModule(), { process: () => assert.fail(failure) }));
    for (const attempt of [1, 2])
      assert.throws(
        () => failing.get(App),
        (error) => error === failure,
        `${attempt}`,
      );
    const waiting = App.fromModule(Object.assign(new AppModule(), { async postProcess() {} }));
    assert.throws(
      () => waiting.get(App),
      (error) => error instanceof InjectorError && /synchronous/.test(error.message),
    );
  });
});
