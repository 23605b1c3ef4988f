import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { serviceProvider } from 'mortise';

function recorder() {
  const log: string[] = [];
  const resource = <T extends object>(name: string, parts = {} as T) => ({
    ...parts,
    [Symbol.dispose]: () => void log.push(name),
  });
  return { log, resource };
}

test('await using disposes what was made, consumers first, once each', async () => {
  const { log, resource } = recorder();
  {
    await using services = serviceProvider()
      .add('pool', () => resource('pool'))
      .add('unused', () => resource('unused'))
      .add('samePool', ({ pool }) => pool)
      .add('orders', ({ samePool }) => resource('orders', { samePool }))
      .build();
    assert.ok(services.orders);
  }
  assert.deepEqual(log, ['orders', 'pool']);
});

test('a consumer goes first even if it read its dependency long after it was made', async () => {
  const { log, resource } = recorder();
  const services = serviceProvider()
    .add('pool', () => resource('pool'))
    .add('orders', (needs) => resource('orders', { query: () => needs.pool }))
    .build();
  services.orders.query();
  await services[Symbol.asyncDispose]();
  assert.deepEqual(log, ['orders', 'pool']);
});

test('disposal waits for an async factory, and disposes its result after those who hold its promise', async () => {
  const { log, resource } = recorder();
  const services = serviceProvider()
    .add('pool', async () => (await tick(), resource('pool')))
    .add('orders', ({ pool }) => resource('orders', { pool }))
    .build();
  assert.ok(services.orders);
  await services[Symbol.asyncDispose]();
  assert.deepEqual(log, ['orders', 'pool']);
});

test('a service can use those that were made while it is being disposed', async () => {
  const services = serviceProvider()
    .add('lines', (): string[] => [])
    .add('audit', (needs) => ({ [Symbol.dispose]: () => void needs.lines.push('closed') }))
    .build();
  const { lines, audit } = services;
  assert.ok(audit);
  await services[Symbol.asyncDispose]();
  assert.deepEqual(lines, ['closed']);
});

test('a dispose option gets the finished value in place of its own method, and does not outlive a replacement', async () => {
  const { log, resource } = recorder();
  const wiring = serviceProvider().add('pool', async () => resource('method', { name: 'option' }), {
    dispose: (pool) => log.push(pool.name),
  });
  for (const each of [wiring, wiring.replace('pool', async () => resource('mock', { name: 'unseen' }))]) {
    await using services = each.build();
    await services.pool;
  }
  assert.deepEqual(log, ['option', 'mock']);
});

test('disposal goes on past a failure; afterwards a read is an error, and disposing again is harmless', async () => {
  const { log, resource } = recorder();
  const services = serviceProvider()
    .add('pool', () => resource('pool'))
    .add('orders', ({ pool }) => ({ pool }), { dispose: () => assert.fail('stuck') })
    .build();
  assert.ok(services.orders);
  await assert.rejects(async () => services[Symbol.asyncDispose](), { name: 'AggregateError', message: /stuck/ });
  assert.throws(() => services.pool, /is disposed/);
  await services[Symbol.asyncDispose]();
  assert.deepEqual(log, ['pool']);
});
