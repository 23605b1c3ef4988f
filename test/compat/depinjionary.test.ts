import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { CircularDependencyError, ServiceNotFoundError } from 'mortise';
import { ContainerResolver } from 'mortise/compat/depinjionary';

test('get is an error before init, and then gives the latest container, while earlier ones go on working', async () => {
  assert.throws(() => ContainerResolver.get(), /Call ContainerResolver\.init/);
  const [first, second] = [1, 2].map((useValue) => ContainerResolver.init([{ provide: 'n', useValue }]));
  assert.equal(ContainerResolver.get(), second);
  assert.deepEqual([await first.resolve('n'), await second.resolve('n')], [1, 2]);
});

test('a factory gets its injectTokens awaited, whether a factory or a value gave the promise', async () => {
  const container = ContainerResolver.init([
    { provide: 'sum', useFactory: (a, b) => a + b, injectTokens: ['a', 'b'] },
    { provide: 'a', useFactory: async () => (await tick(), 1) },
    { provide: 'b', useValue: Promise.resolve(2) },
  ]);
  assert.equal(await container.resolve('sum'), 3);
});

test('a factory runs once however calls overlap, and again after a rejection', async () => {
  let runs = 0;
  const useFactory = async () => (await tick(), ++runs === 1 ? assert.fail('refused') : runs);
  const container = ContainerResolver.init([{ provide: 'n', useFactory }]);
  await Promise.all([1, 2].map(() => assert.rejects(container.resolve('n'), /refused/)));
  assert.deepEqual(await Promise.all([1, 2].map(() => container.resolve('n'))), [2, 2]);
  assert.equal(await container.resolve('n'), 2);
});

test('falsy values are resolved, injected and cached', async () => {
  for (const value of [undefined, null, 0, '', false, NaN]) {
    let runs = 0;
    const container = ContainerResolver.init([
      { provide: 'value', useValue: value },
      { provide: 'made', useFactory: (given) => (runs++, given), injectTokens: ['value'] },
    ]);
    for (const token of ['value', 'made', 'made']) assert.equal(await container.resolve(token), value);
    assert.equal(runs, 1);
  }
});

test("reflection uses the transform's types, interfaces too, and waits for async factories", async () => {
  interface Store {
    readonly url: string;
  }
  class Disk implements Store {
    constructor(readonly url: string) {}
  }
  class Shop {
    constructor(readonly store: Store) {}
  }
  const container = ContainerResolver.init([
    { provide: Shop },
    { provide: Disk, useFactory: async () => new Disk('a') },
  ]);
  assert.equal((await container.resolve(Shop)).store.url, 'a');
  assert.equal(await container.resolve<Store>(), await container.resolve(Disk));
});

test('injectTokens also list the parameters of a class', async () => {
  class Disk {
    constructor(readonly url: string) {}
  }
  const container = ContainerResolver.init([
    { provide: Disk, injectTokens: ['url'] },
    { provide: 'url', useValue: 'b' },
  ]);
  assert.equal((await container.resolve(Disk)).url, 'b');
});

test('an unknown token, a missing dependency and a cycle each reject, and only when resolved', async () => {
  const container = ContainerResolver.init([
    { provide: 'a', useFactory: (b) => b, injectTokens: ['b'] },
    { provide: 'b', useFactory: (a) => a, injectTokens: ['a'] },
    { provide: 'lacking', useFactory: (absent) => absent, injectTokens: ['absent'] },
    { provide: 'again', useFactory: async (): Promise<unknown> => (await tick(), container.resolve('again')) },
    { provide: 'fine', useValue: 1 },
  ]);
  await assert.rejects(container.resolve('other'), ServiceNotFoundError);
  await assert.rejects(container.resolve('lacking'), /Nothing provides absent, which lacking asks for/);
  await assert.rejects(container.resolve('a'), /a -> b -> a|b -> a -> b/);
  await assert.rejects(container.resolve('again'), CircularDependencyError);
  assert.equal(await container.resolve('fine'), 1);
});

test('init refuses what is no list of providers', () => {
  assert.throws(() => ContainerResolver.init(undefined!), /must be an array/);
  assert.throws(() => ContainerResolver.init([{ provide: undefined! }]), /Provider 1 has no token/);
});
