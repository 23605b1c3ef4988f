import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AsyncProviderError, CircularDependencyError, DependenciesUnmetError, ServiceNotFoundError } from 'mortise';
import type { Inject, InjectorContext, Lazy, TransientInjectionTarget } from 'mortise';
import { contextOf, fails, gate, moduleOf, rejects, rootOf, settle, value } from './support.js';

class Db {
  open = true;
}
class Repo {
  constructor(readonly db: Db) {}
}

function countedDb(options: { scope?: string; transient?: boolean } = {}) {
  const provider = { provide: Db, useFactory: async () => (runs.count++, new Db()), ...options };
  const runs = { count: 0 };
  return { provider, runs };
}

test("a factory's promise is awaited, and consumers get the finished value", async () => {
  class Late {
    db!: Inject<Db>;
  }
  const context = contextOf({ provide: Db, useFactory: () => Promise.resolve(new Db()) }, Repo, Late);
  assert.ok((await context.getAsync(Late)).db instanceof Db);
  assert.equal((await context.getAsync(Repo)).db, context.get(Db));
});

test('other thenables, and a promise given as useValue, are left alone', async () => {
  // oxlint-disable-next-line unicorn/no-thenable
  const query = { then: () => assert.fail('awaited') };
  const promise = Promise.resolve(1);
  const context = contextOf(
    { provide: 'query', useFactory: () => query },
    value('promise', promise),
    { provide: 'slow', useFactory: async () => 1 },
    { provide: 'late query', inject: ['slow'], useFactory: () => query },
    { provide: 'all', inject: ['query', 'promise', 'late query'], useFactory: Array.of },
  );
  assert.ok(context.get('query') === query && context.get('promise') === promise);
  const all = await context.getAsync<unknown[]>('all');
  assert.ok(all[0] === query && all[1] === promise && all[2] === query);
});

test('getAsync takes what get takes, and rejects where get throws', async () => {
  const child = moduleOf([Db, { provide: 'nothing', useFactory: async () => undefined }]);
  const context = rootOf([value('a', 0)], child);
  assert.equal(await context.getAsync('a'), 0);
  assert.equal(await context.getAsync<Db>(undefined, child), context.get(Db, child));
  await rejects(context.getAsync(Db), ServiceNotFoundError, 'Db');
  await rejects(context.getAsync('nothing', child), ServiceNotFoundError, 'nothing');
  await rejects(contextOf(Repo).getAsync(Repo), DependenciesUnmetError, 'Db');
});

test('an async undefined fails a required consumer', async () => {
  await rejects(
    contextOf({ provide: Db, useFactory: async () => undefined }, Repo).getAsync(Repo),
    DependenciesUnmetError,
  );
});

test('get throws until the async values exist, and the work begun is kept', async () => {
  const { provider, runs } = countedDb();
  const context = contextOf(provider, Repo);
  fails(() => context.get(Repo), AsyncProviderError, 'Db', 'getAsync');
  fails(() => context.getOrUndefined(Db), AsyncProviderError, 'Db', 'getAsync');
  await settle();
  assert.equal(context.get(Repo).db, await context.getAsync(Db));
  assert.equal(runs.count, 1);
});

test('a rejection after a get that gave up is not unhandled, and the next call retries', async () => {
  let runs = 0;
  const context = contextOf({ provide: Db, useFactory: async () => (runs++ ? new Db() : assert.fail('first')) }, Repo);
  fails(() => context.get(Repo), AsyncProviderError);
  await settle();
  assert.ok((await context.getAsync(Repo)).db.open);
});

test('overlapping callers share one run of a factory', async () => {
  const { provider, runs } = countedDb();
  const context = contextOf(provider, Repo);
  const [first, second, db] = await Promise.all([context.getAsync(Repo), context.getAsync(Repo), context.getAsync(Db)]);
  assert.ok(first === second && first.db === db);
  assert.equal(runs.count, 1);
});

test('each scope, and each consumer of a transient, has a run of its own', async () => {
  for (const [lifetime, expected] of [[{ scope: 'job' }, 2] as const, [{ transient: true }, 4] as const]) {
    const { provider, runs } = countedDb(lifetime);
    const root = contextOf(provider, { provide: Repo, scope: 'job', transient: true });
    const scopes = [root.createChildScope('job'), root.createChildScope('job')];
    const repos = await Promise.all([...scopes, ...scopes].map((scope) => scope.getAsync(Repo)));
    assert.deepEqual([new Set(repos.map(({ db }) => db)).size, runs.count], [expected, expected]);
  }
});

test('independent factories run concurrently, at any depth', async () => {
  const [finish, begun] = [gate(), [] as string[]];
  const slow = (name: string) => ({
    provide: name,
    useFactory: () => (begun.push(name), finish.passed.then(() => name)),
  });
  const context = contextOf(
    ...['a', 'b', 'c'].map(slow),
    { provide: 'inner', inject: ['b', 'c'], useFactory: Array.of },
    { provide: 'outer', inject: ['a', 'inner'], useFactory: Array.of },
  );
  const outer = context.getAsync('outer');
  await settle();
  assert.deepEqual(begun, ['a', 'b', 'c']);
  finish.open();
  assert.deepEqual(await outer, ['a', ['b', 'c']]);
});

test('a rejection reaches all who wait, and the next call retries', async () => {
  const failure = new Error('refused');
  let runs = 0;
  const context = contextOf({ provide: Db, useFactory: () => (runs++ ? new Db() : Promise.reject(failure)) }, Repo);
  const waiting = [context.getAsync(Repo), context.getAsync(Db), context.getAsync(Repo)];
  await Promise.all(waiting.map((promise) => assert.rejects(promise, (error) => error === failure)));
  assert.ok((await context.getAsync(Repo)).db.open);
  assert.equal(runs, 2);
});

test('when several dependencies fail, one error is reported and none is left unhandled', async () => {
  const context = contextOf(
    { provide: 'a', useFactory: () => Promise.reject(new Error('failed a')) },
    { provide: 'b', useFactory: () => settle().then(() => assert.fail('failed b')) },
    { provide: 'c', useFactory: () => assert.fail('failed c') },
    { provide: 'all', inject: ['a', 'b', 'c'], useFactory: Array.of },
  );
  await assert.rejects(context.getAsync('all'), /failed/);
  await settle();
});

test('a value that is set while the factory runs is not overwritten', async () => {
  const context = contextOf(countedDb().provider);
  const waiting = context.getAsync(Db);
  const db = new Db();
  context.set(Db, db);
  await waiting;
  assert.equal(context.get(Db), db);
});

test('clear also forgets a value that is still on its way', async () => {
  const context = contextOf(countedDb().provider);
  const waiting = context.getAsync(Db);
  context.getRootInjector().clear();
  assert.notEqual(await waiting, await context.getAsync(Db));
});

test('Lazy throws until an async value exists', async () => {
  const context = contextOf(countedDb().provider, { provide: 'lazy', useFactory: (db: Lazy<Db>) => db });
  const lazy = context.get<Lazy<Db>>('lazy');
  fails(lazy, AsyncProviderError, 'Db');
  assert.equal(await context.getAsync(Db), lazy());
});

test('a transient that waits still knows its target', async () => {
  const context = contextOf(
    countedDb().provider,
    { provide: 'log', transient: true, useFactory: async (_db: Db, target: TransientInjectionTarget) => target.token },
    ...['a', 'b'].map((name) => ({ provide: name, inject: ['log'], useFactory: (log: unknown) => log })),
  );
  assert.deepEqual(await Promise.all([context.getAsync('a'), context.getAsync('b')]), ['a', 'b']);
});

const asking = (name: string, other: string) => ({
  provide: name,
  useFactory: async (context: InjectorContext) => {
    await settle();
    return context.getAsync(other);
  },
});

test('a cycle hidden behind an await is an error, not a hang', async () => {
  await rejects(contextOf(asking('a', 'a')).getAsync('a'), CircularDependencyError, 'a -> a');
  const declared = { provide: 'b', inject: ['a'], useFactory: Array.of };
  await rejects(contextOf(asking('a', 'b'), declared).getAsync('b'), CircularDependencyError);
});

test('so is one that two callers enter from opposite ends', async () => {
  const context = contextOf(asking('a', 'b'), asking('b', 'a'));
  await Promise.all(['a', 'b'].map((name) => rejects(context.getAsync(name), CircularDependencyError)));
});

test('so is one among transients', async () => {
  await rejects(contextOf({ ...asking('a', 'a'), transient: true }).getAsync('a'), CircularDependencyError);
});

test('and one among transients that first wait for something else', async () => {
  const useFactory = (context: InjectorContext, _db: Db) => settle().then(() => context.getAsync('a'));
  const context = contextOf({ provide: 'a', transient: true, useFactory }, countedDb({ transient: true }).provider);
  await rejects(context.getAsync('a'), CircularDependencyError);
});

test('two factories that wait for a third are no cycle', async () => {
  const context = contextOf(asking('a', 'c'), asking('b', 'c'), asking('c', 'd'), value('d', 1));
  assert.deepEqual(await Promise.all(['a', 'b', 'c'].map((name) => context.getAsync(name))), [1, 1, 1]);
});

test('work that a finished factory left running may ask for its consumers', async () => {
  const later = gate<unknown>();
  const useFactory = async (context: InjectorContext) => {
    setImmediate(() => later.open(context.getAsync('user')));
    return 1;
  };
  const user = {
    provide: 'user',
    inject: ['a'],
    useFactory: (a: number) =>
      settle()
        .then(settle)
        .then(() => a + 1),
  };
  assert.deepEqual(
    await Promise.all([contextOf({ provide: 'a', useFactory }, user).getAsync('user'), later.passed]),
    [2, 2],
  );
});
