import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { CircularDependencyError, DependenciesUnmetError, serviceProvider } from 'mortise';

/** What plain JavaScript sees: no checks. */
const unchecked = (): any => serviceProvider();

function chain(length: number) {
  let wiring = unchecked().add('s0', () => 0);
  for (let n = 1; n < length; n++) wiring = wiring.add(`s${n}`, (earlier: any) => earlier[`s${n - 1}`] + 1);
  return wiring.build();
}

test('a service is made on first access, once for each build', () => {
  let made = 0;
  const wiring = serviceProvider().add('id', () => ++made);
  const [first, second] = [wiring.build(), wiring.build()];
  assert.equal(made, 0);
  assert.deepEqual([second.id, first.id, second.id, first.id], [1, 2, 1, 2]);
});

test('a factory makes only the services that it reads, and shares them with the caller', () => {
  const services = serviceProvider()
    .add('unused', () => assert.fail('nothing reads this'))
    .add('clock', () => ({}))
    .add('ledger', ({ clock }) => ({ clock }))
    .build();
  assert.equal(services.ledger.clock, services.clock);
});

test('add and replace leave the builder that they were called on as it was', () => {
  const base = serviceProvider().add('n', () => 1);
  const longer = base.add('double', ({ n }) => n * 2);
  const changed = longer.replace('n', () => 5);
  assert.deepEqual({ ...base.build() }, { n: 1 });
  assert.deepEqual({ ...longer.build() }, { n: 1, double: 2 });
  assert.deepEqual({ ...changed.build() }, { n: 5, double: 10 });
});

test('a replaced factory never runs, and its replacement may read any other service', () => {
  const services = serviceProvider()
    .add('greeting', (): string => assert.fail('replaced'))
    .add('user', () => 'Ada')
    .replace('greeting', ({ user }) => `Hello, ${user}`)
    .build();
  assert.equal(services.greeting, 'Hello, Ada');
});

test('a replacement that reads one of its own dependants is reported as a cycle', () => {
  const services = serviceProvider()
    .add('a', () => 1)
    .add('b', ({ a }) => a)
    .replace('a', ({ b }) => b)
    .build();
  assert.throws(() => services.a, { constructor: CircularDependencyError, message: /a -> b -> a/ });
});

for (const value of [undefined, null, 0, '', false, NaN]) {
  test(`${JSON.stringify(String(value))} is a service like any other`, () => {
    let runs = 0;
    const services = serviceProvider()
      .add('value', () => (runs++, value))
      .add('box', (needs) => [needs.value])
      .build();
    assert.deepEqual([services.value, services.value, services.box, runs], [value, value, [value], 1]);
  });
}

test('names that objects inherit are ordinary names', () => {
  const services = serviceProvider()
    .add('__proto__', () => 1)
    .add('constructor', (needs) => needs.__proto__ + 1)
    .build();
  assert.deepEqual(Object.entries(services), [
    ['__proto__', 1],
    ['constructor', 2],
  ]);
});

test("a factory's argument lists only the services added before it", () => {
  const services = serviceProvider()
    .add('a', () => 1)
    .add('copy', (needs) => ({ ...needs, seesLater: 'z' in needs }))
    .add('z', () => 2)
    .build();
  assert.deepEqual(services.copy, { a: 1, seesLater: false });
});

test('a name that was never added reads as undefined, so that a need can be optional', () => {
  const services = serviceProvider()
    .add('a', () => 1)
    .add('b', ({ a, bonus = 10 }: { a: number; bonus?: number }) => a + bonus)
    .build();
  assert.equal(services.b, 11);
});

test("a factory's error passes through as it is, and the next access tries again", () => {
  const failure = new Error('not yet');
  let runs = 0;
  const services = serviceProvider()
    .add('flaky', () => {
      if (runs++ === 0) throw failure;
      return 'ready';
    })
    .build();
  assert.throws(
    () => services.flaky,
    (error) => error === failure,
  );
  assert.equal(services.flaky, 'ready');
});

test('the service of an async factory is one promise, before and after it settles', async () => {
  let runs = 0;
  const services = serviceProvider()
    .add('port', async () => (await tick(), ++runs))
    .add('url', async ({ port }) => `:${await port}`)
    .build();
  const promise = services.port;
  assert.deepEqual(await Promise.all([services.url, services.port]), [':1', 1]);
  assert.equal(services.port, promise);
});

test('a rejection reaches all who wait, and the next access tries again', async () => {
  let runs = 0;
  const services = serviceProvider()
    .add('port', async () => (await tick(), runs++ === 0 ? assert.fail('refused') : 80))
    .build();
  await Promise.all([assert.rejects(services.port, /refused/), assert.rejects(services.port, /refused/)]);
  assert.equal(await services.port, 80);
});

test('a cycle through async factories is reported, and does not hang', async () => {
  const services = serviceProvider()
    .add('a', async () => 1)
    .add('b', async (needs) => (await tick(), needs.a))
    .replace('a', async (needs) => (await tick(), needs.b))
    .build();
  await assert.rejects(services.a, CircularDependencyError);
});

test('a chain of services resolves however long it is', () => {
  for (const length of [199, 200, 201, 202, 1000]) assert.equal(chain(length)[`s${length - 1}`], length - 1);
});

test('a long chain of async services resolves, and runs each factory once', async () => {
  let runs = 0;
  let wiring: any = serviceProvider().add('s0', async () => 0);
  for (let at = 1; at < 500; at++) {
    wiring = wiring.add(`s${at}`, async (needs: any) => (runs++, await tick(), (await needs[`s${at - 1}`]) + 1));
  }
  assert.equal(await wiring.build().s499, 499);
  assert.equal(runs, 499);
});

test('a chain of 199 services leaves alone a service that it does not read', () => {
  let wiring: any = serviceProvider()
    .add('unused', () => assert.fail('it was made'))
    .add('s0', () => 0);
  for (let at = 1; at < 199; at++) wiring = wiring.add(`s${at}`, (needs: any) => needs[`s${at - 1}`] + 1);
  assert.equal(wiring.build().s198, 198);
});

test('plain JavaScript gets an error for each mistake that the compiler would have caught', () => {
  const wiring = unchecked().add('clock', () => 1);
  assert.throws(() => wiring.add('clock', () => 2), /"clock" is added already\. Use replace/);
  assert.throws(() => wiring.replace('clok', () => 2), /no service "clok" to replace\. Did you mean "clock"\?/);
  assert.throws(() => wiring.add('ledger', {}), /"ledger" needs a function/);
  assert.throws(() => wiring.add(undefined, () => 2), /must be a string/);
  assert.throws(() => wiring.replace('clock', ({ clock }: any) => clock).build().clock, /reads "clock" itself/);
  const early = wiring.add('a', ({ b }: any) => b).add('b', () => 2);
  assert.throws(() => early.build().a, {
    constructor: DependenciesUnmetError,
    message: /"a" reads "b", which was added after it/,
  });
  assert.throws(() => (wiring.build().clock = 2), TypeError);
});
