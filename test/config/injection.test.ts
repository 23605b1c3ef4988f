import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { findModuleForConfig, InjectorContext, InjectorModule, type Inject, type ProviderWithScope } from 'mortise';

import type { Retry } from '../schema/fixtures/elsewhere.js';

class Pool {
  max = 10;
  idle = 30;
}
class Common {
  debug: boolean = false;
}
class Settings extends Common {
  domain: string = 'localhost';
  proxy?: string;
  pool = new Pool();
  get origin() {
    return `https://${this.domain}`;
  }
}

function contextOf(providers: ProviderWithScope[], values = {}) {
  return new InjectorContext(new InjectorModule(providers).setConfigDefinition(Settings).configure(values));
}

describe('a service may ask for', () => {
  it('one option, falsy or not, at any depth', () => {
    class Site {
      constructor(
        readonly debug: Settings['debug'],
        readonly max: Settings['pool']['max'],
        readonly origin: Settings['origin'],
      ) {}
    }
    assert.deepEqual(contextOf([Site]).get(Site), new Site(false, 10, 'https://localhost'));
    const values = { debug: true, domain: 'a.test', pool: { max: 0 } };
    assert.deepEqual(contextOf([Site], values).get(Site), new Site(true, 0, 'https://a.test'));
  });

  it('an optional option that is not set', () => {
    class Client {
      constructor(readonly proxy: Settings['proxy']) {}
    }
    assert.equal(contextOf([Client]).get(Client).proxy, undefined);
  });

  it('a group, which holds nothing else', () => {
    type Key = 'debug' | 'domain' | 'proxy';
    class Site {
      constructor(
        readonly picked: Pick<Settings, Key>,
        readonly rest: Omit<Settings, Key | 'pool'>,
        // @ts-expect-error Partial takes one argument, but code that passes two means Pick.
        readonly partial: Partial<Settings, 'debug' | 'domain'>,
      ) {}
    }
    const group = { debug: false, domain: 'localhost' };
    assert.deepEqual(contextOf([Site]).get(Site), new Site(group, { origin: 'https://localhost' }, group));
  });

  it('the whole class, a base of it, a Partial of it or a nested class', () => {
    class Site {
      constructor(
        readonly all: Settings,
        readonly base: Common,
        readonly partial: Partial<Settings>,
        readonly pool: Pool,
      ) {}
    }
    const context = contextOf([Site], { pool: { idle: 1 } });
    const { all, base, partial, pool } = context.get(Site);
    assert.ok(all instanceof Settings && pool instanceof Pool);
    for (const same of [base, partial, context.get(Settings), context.rootModule.getConfig()]) assert.equal(same, all);
    assert.deepEqual({ ...pool }, { max: 10, idle: 1 });
  });

  it('an option as a property, in a factory, and through an alias', () => {
    type Domain = Settings['domain'];
    class Site {
      domain!: Inject<Settings['domain']>;
    }
    const context = contextOf([Site, { provide: 'url', useFactory: (domain: Domain) => `//${domain}` }]);
    assert.deepEqual([context.get(Site).domain, context.get('url')], ['localhost', '//localhost']);
  });

  it('a nested class that the config class imports only as a type', () => {
    class Jobs {
      retry!: Retry;
    }
    class Runner {
      constructor(readonly retry: Retry) {}
    }
    const module = new InjectorModule([Runner]).setConfigDefinition(Jobs).configure({ retry: { times: 1 } });
    assert.deepEqual({ ...new InjectorContext(module).get(Runner).retry }, { times: 1, delay: 100 });
  });

  it('no option that the class lacks', () => {
    class Site {
      // @ts-expect-error The slip that is being tested.
      constructor(readonly domain: Settings['domian']) {}
    }
    assert.throws(() => contextOf([Site]).get(Site), /Settings has no option "domian". Did you mean "domain"\?/);
  });

  it('no nested class that two options have', () => {
    class Pools {
      read = new Pool();
      write = new Pool();
    }
    class Reader {
      constructor(readonly pool: Pool) {}
    }
    const context = new InjectorContext(new InjectorModule([Reader]).setConfigDefinition(Pools));
    assert.throws(() => context.get(Reader), /Both Pools\['read'\] and Pools\['write'\] are of that class/);
  });
});

describe('a module', () => {
  class Sized {
    constructor(readonly max: Pool['max']) {}
  }

  it("sees its ancestors' and its imports' config with no export", () => {
    class Low {
      constructor(readonly debug: Common['debug']) {}
    }
    const low = new InjectorModule([Low]).setConfigDefinition(Pool).configure({ max: 2 });
    const root = new InjectorModule([Sized]).setConfigDefinition(Common).addImport(low).configure({ debug: true });
    const context = new InjectorContext(root);
    assert.deepEqual([context.get(Low, low).debug, context.get(Sized).max], [true, 2]);
  });

  it('keeps its own config beside another instance of its class', () => {
    const modules = [1, 2].map((max) => new InjectorModule([Sized]).setConfigDefinition(Pool).configure({ max }));
    const context = new InjectorContext(new InjectorModule().addImport(...modules));
    assert.deepEqual(
      modules.map((module) => context.get(Sized, module).max),
      [1, 2],
    );
  });

  it('is found by its config class, or by a nested one', () => {
    const module = new InjectorModule().setConfigDefinition(Settings);
    assert.deepEqual(findModuleForConfig(Settings, [module]), { module, path: '' });
    assert.deepEqual(findModuleForConfig(Pool, [module]), { module, path: 'pool' });
    assert.equal(findModuleForConfig(Sized, [module]), undefined);
  });
});

it('a class that could be config is still the token that its generic base names', () => {
  const table = { name: 'users' };
  class Store<T> {
    rows: T[] = [];
  }
  class Users extends Store<typeof table> {}
  assert.ok(new InjectorContext(new InjectorModule([Users])).get<Store<typeof table>>() instanceof Users);
});

it('a config class that is also listed as a provider fails the build, unless it is given a value', () => {
  const refusal = /Settings is a config class[^]*Remove it from the providers/;
  assert.throws(() => contextOf([Settings]).get(Settings), refusal);
  const root = new InjectorModule().setConfigDefinition(Settings).addImport(new InjectorModule([Settings]));
  assert.throws(() => new InjectorContext(root).get(Settings), refusal);
  const given = new Settings();
  assert.equal(contextOf([{ provide: Settings, useValue: given }]).get(Settings), given);
});

it('a config class is an ordinary provider where it hides no config', () => {
  const configured = () => new InjectorModule().setConfigDefinition(Settings).configure({ domain: 'set' });
  const beside = new InjectorModule([Settings]);
  const context = new InjectorContext(new InjectorModule().addImport(configured(), beside));
  assert.deepEqual([context.get(Settings).domain, context.get(Settings, beside).domain], ['set', 'localhost']);

  const exporting = new InjectorModule().addImport(configured(), new InjectorModule([Settings]).addExport(Settings));
  assert.throws(() => new InjectorContext(exporting).get(Settings), /Settings is a config class/);

  const given = new Settings();
  assert.equal(contextOf([Settings, { provide: Settings, useValue: given }]).get(Settings), given);
});

it('of two imports with one config class the last serves their importer, as its exports do', () => {
  class Site {
    constructor(readonly domain: Settings['domain']) {}
  }
  const site = (domain: string) =>
    new InjectorModule([Site]).setConfigDefinition(Settings).configure({ domain }).addExport(Site);
  const context = new InjectorContext(new InjectorModule().addImport(site('a'), site('b')));
  assert.deepEqual([context.get(Site).domain, context.get(Settings).domain], ['b', 'b']);
});
