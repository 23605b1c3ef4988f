import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { Injector, InjectorContext, InjectorError, Tag } from 'mortise';
import type { Lazy, ProviderWithScope } from 'mortise';
import { contextOf, fails, moduleOf } from './support.js';

let log: string[];
beforeEach(() => void (log = []));

class Pool {
  [Symbol.dispose]() {
    log.push('pool');
  }
}
class Pools extends Tag<Pool> {}

const choosers: Record<string, ProviderWithScope> = {
  'picks from a tag': { provide: 'chosen', scope: 'job', useFactory: (pools: Pools) => pools.services[0] },
  'takes from a Lazy': { provide: 'chosen', scope: 'job', useFactory: (pool: Lazy<Pool>) => pool() },
  'looks up': { provide: 'chosen', scope: 'job', useFactory: async (context: InjectorContext) => context.get(Pool) },
};

async function runJobs(context: InjectorContext, token: string | Function) {
  for (let job = 0; job < 100; job++) {
    await using scope = context.createChildScope('job');
    assert.equal(await scope.getAsync(token), context.get(Pool));
  }
}

for (const [how, chooser] of Object.entries(choosers)) {
  test(`a singleton that a scoped factory ${how} ends with the root, once`, async () => {
    const context = contextOf(Pools.provide(Pool), chooser);
    await runJobs(context, 'chosen');
    assert.deepEqual(log, []);
    await context.dispose();
    assert.deepEqual(log, ['pool']);
  });
}

test("a shared value that was set stays the caller's when a scoped factory returns it", async () => {
  const context = contextOf(Pools.provide(Pool), choosers['picks from a tag']);
  context.set(Pool, new Pool());
  await runJobs(context, 'chosen');
  await context.dispose();
  assert.deepEqual(log, []);
});

test('a singleton that configureProvider puts in place of a scoped value does not end with the scope', async () => {
  class Lease {
    open = true;
  }
  const root = moduleOf([Pool, { provide: Lease, scope: 'job' }]);
  root.configureProvider<Lease>((_, pool: Pool) => pool, { replace: true });
  await runJobs(new InjectorContext(root), Lease);
  assert.deepEqual(log, []);
});

test("a parent's singleton that a child's factory returns does not end with the child", async () => {
  const parent = Injector.from([Pool]);
  const child = Injector.from([{ provide: 'chosen', useFactory: (pool: Lazy<Pool>) => pool() }], parent);
  child.get('chosen');
  await new InjectorContext(child.module).dispose();
  assert.deepEqual(log, []);
});

class Outbox {
  constructor(readonly pool: Lazy<Pool>) {}
  async [Symbol.asyncDispose]() {
    await Promise.resolve();
    log.push(`flushed to ${this.pool().constructor.name}`);
  }
}

test('a Lazy that is first called during disposal gives the singleton that exists', async () => {
  const context = contextOf(Outbox, Pool);
  await context.start();
  await context.dispose();
  assert.deepEqual(log, ['flushed to Pool', 'pool']);
});

test("a Lazy that is first called during a scope's disposal gives the value that exists", async () => {
  for (const scope of ['job', undefined]) {
    const job = contextOf({ provide: Outbox, scope: 'job' }, { provide: Pool, scope }).createChildScope('job');
    job.get(Outbox);
    job.get(Pool);
    await job.dispose();
    assert.deepEqual(log.splice(0), scope ? ['flushed to Pool', 'pool'] : ['flushed to Pool']);
  }
});

test('a Lazy makes nothing during disposal, and gives nothing after it', async () => {
  const context = contextOf(Outbox, Pool);
  context.get(Outbox);
  await assert.rejects(context.dispose(), /The container is disposed/);

  const other = contextOf(Pool, { provide: 'lazy', useFactory: (pool: Lazy<Pool>) => pool });
  await other.start();
  const pool = other.get<Lazy<Pool>>('lazy');
  await other.dispose();
  fails(pool, InjectorError, 'The container is disposed');
});

test('a scope of a disposed container blames the container', async () => {
  const context = contextOf(Pool);
  await context.start();
  await context.dispose();
  fails(() => context.createChildScope('job').get(Pool), InjectorError, 'The container is disposed');
});
