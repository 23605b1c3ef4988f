import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { AsyncProviderError, Injector, InjectorContext, InjectorError, onStart, provide, Tag, typeOf } from 'mortise';
import type { Inject, Lazy, PartialFactory } from 'mortise';
import { contextOf, fails, gate, moduleOf, resource, rootOf, settle, value } from './support.js';

describe('a cycle of properties', () => {
  class Hen {
    egg!: Inject<Egg>;
    marks = 0;
    constructor(readonly log: Inject<string[], 'log'>) {}
    [onStart] = () => this.log.push('start hen');
    [Symbol.dispose] = () => this.log.push('hen');
  }
  class Egg {
    hen!: Inject<Hen>;
    nest!: Inject<object, 'nest'>;
  }
  const farm = (log: string[], scope?: string) =>
    moduleOf([
      { provide: 'farmer', scope, useFactory: (_hen: Hen) => resource(log, 'farmer') },
      { provide: Hen, scope },
      { provide: Egg, scope, dispose: () => log.push('egg') },
      { provide: 'nest', scope, useFactory: async () => resource(log, 'nest') },
      value('log', log),
    ]);

  test('is configured, counted, started and disposed once, between its consumers and its dependencies', async () => {
    for (const scope of [undefined, 'job']) {
      const log: string[] = [];
      const root = new InjectorContext(farm(log, scope).configureProvider<Hen>((hen) => hen.marks++));
      const job = root.createChildScope('job');
      await Promise.all([root.start(), job.getAsync('farmer')]);
      assert.deepEqual([job.get(Hen).marks, job.instantiationCount(Hen), job.instantiationCount(Egg)], [1, 1, 1]);
      assert.deepEqual(log.splice(0), scope ? [] : ['start hen']);
      await root.dispose();
      assert.deepEqual([log[0], log.slice(1, 3).sort(), log.slice(3)], ['farmer', ['egg', 'hen'], ['nest']]);
    }
  });

  test('takes a member that was set, and is made anew after clear', async () => {
    const root = new InjectorContext(farm([]));
    const egg = new Egg();
    root.set(Egg, egg);
    assert.equal((await root.getAsync(Hen)).egg, egg);
    root.getRootInjector().clear();
    const hen = await root.getAsync(Hen);
    assert.ok(hen.egg !== egg && hen.egg.hen === hen);
  });

  test('is ordered by Lazy edges too', async () => {
    const log: string[] = [];
    const useFactory = (hen: Lazy<Hen>) => ({ ...resource(log, 'fox'), hen });
    const root = new InjectorContext(farm(log).addProvider({ provide: 'fox', useFactory }));
    root.get('fox');
    await root.getAsync(Hen);
    await root.dispose();
    assert.deepEqual([log[0], log.at(-1)], ['fox', 'nest']);
  });
});

describe('disposal order', () => {
  test("a factory's own lookups end after it", async () => {
    const log: string[] = [];
    const context = contextOf(
      { provide: 'repo', useFactory: (own: InjectorContext) => (own.get('db'), resource(log, 'repo')) },
      { provide: 'db', useFactory: () => resource(log, 'db') },
    );
    context.get('repo');
    await context.dispose();
    assert.deepEqual(log, ['repo', 'db']);
  });

  test('a scope that waits for a singleton is disposed before it', async () => {
    const [log, db] = [[] as string[], gate<object>()];
    const root = contextOf(
      { provide: 'db', useFactory: () => db.passed },
      { provide: 'tx', scope: 'job', inject: ['db'], useFactory: async () => resource(log, 'tx') },
    );
    fails(() => root.createChildScope('job').get('tx'), AsyncProviderError);
    const disposing = root.dispose();
    await settle();
    db.open(resource(log, 'db'));
    await disposing;
    assert.deepEqual(log, ['tx', 'db']);
  });

  test('a disposer can use a Lazy that has been called, and a scope can use singletons while it ends', async () => {
    const log: unknown[] = [];
    const root: InjectorContext = contextOf(value('a', 1), {
      provide: 'user',
      scope: 'job',
      useFactory: (a: Lazy<Inject<number, 'a'>>) => (a(), a),
      dispose: (a: Lazy<number>) => log.push(a(), root.get('a')),
    });
    root.createChildScope('job').get('user');
    await root.dispose();
    assert.deepEqual(log, [1, 1]);
  });

  test('a scope of a context that was disposed before its first use is disposed too', async () => {
    const root = contextOf(value('a', 1));
    await root.dispose();
    fails(() => root.createChildScope('job').get('a'), InjectorError, 'disposed');
  });
});

describe('child injectors', () => {
  class Numbers extends Tag<number> {}

  test("they wait for the parent's async factories, and add to its tags without changing them", async () => {
    const parent = contextOf(Numbers.provide({ provide: 'one', useFactory: async () => 1 }));
    const child = new InjectorContext(
      Injector.from([Numbers.provide({ provide: 'two', useValue: 2 })], parent.getRootInjector()).module,
    );
    assert.deepEqual([(await child.getAsync(Numbers)).services, parent.get(Numbers).services], [[1, 2], [1]]);
  });

  test("their scopes keep, set and dispose the parent's scoped providers", async () => {
    const log: string[] = [];
    const parent = Injector.from([
      { provide: 'name', scope: 'job', useValue: undefined },
      { provide: 'tx', scope: 'job', inject: ['name'], useFactory: (name: string) => resource(log, name) },
    ]);
    const user = { provide: 'user', scope: 'job', inject: ['tx'], useFactory: Array.of };
    const child = new InjectorContext(Injector.from([user], parent).module);
    for (const name of ['a', 'b', 'c']) {
      await using scope = child.createChildScope('job');
      scope.set('name', name);
      assert.equal(scope.get<unknown[]>('user')[0], scope.get('tx'));
    }
    assert.deepEqual(log, ['a', 'b', 'c']);
  });
});

describe('types across modules', () => {
  interface Repo<T> {
    rows?: T[];
  }
  class Table<T> implements Repo<T> {}
  class Users implements Repo<'user'> {}
  class Report {
    constructor(
      readonly users: Repo<'user'>,
      readonly orders: Repo<'order'>,
    ) {}
  }

  test('an override of one instantiation leaves the others to the generic class', () => {
    const report = new InjectorContext(moduleOf([Table, Report]).override(provide<Repo<'user'>>(Users))).get(Report);
    assert.ok(report.users instanceof Users && report.orders instanceof Table);
  });

  test('each instantiation is exported by itself', () => {
    const child = moduleOf([provide<Repo<'user'>>(Users), provide<Repo<'order'>>(Table)], [typeOf<Repo<'user'>>()]);
    const context = rootOf([], child);
    assert.ok(context.get<Repo<'user'>>() instanceof Users);
    assert.equal(context.getOrUndefined<Repo<'order'>>(), undefined);
  });

  test("an exported provider's PartialFactory and Lazy see its private module", () => {
    const useFactory = (make: PartialFactory<Report>, users: Lazy<Users>) => make({}).users === users();
    assert.equal(rootOf([], moduleOf([Table, Users, { provide: 'same', useFactory }], ['same'])).get('same'), true);
  });

  test("a parent's wrapper under an exported token does not get itself", () => {
    const wrapper = provide<Repo<'user'>>((inner: Users) => ({ rows: inner instanceof Users ? ['user'] : [] }));
    const child = moduleOf([Users, Table, Report, provide<Repo<'user'>>(Users)], [typeOf<Repo<'user'>>(), Report]);
    assert.deepEqual(rootOf([wrapper], child).get(Report).users.rows, ['user']);
  });
});
