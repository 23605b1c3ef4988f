import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CircularDependencyError, DependenciesUnmetError, InjectorContext, InjectorError, Tag } from 'mortise';
import type { ProviderWithScope } from 'mortise';
import { build, contextOf, fails, moduleOf, rejects, rootOf, value } from './support.js';

const DEPTH = 10_000;
const upTo = (count: number) => [...Array(count).keys()];

/** Tokens `depth` down to 1, each of which needs the one below it. Token 0 is left to the caller. */
function chain(link: (below: number) => object, depth = DEPTH) {
  return upTo(depth).map((index) => ({ provide: depth - index, ...link(depth - index - 1) }) as ProviderWithScope);
}
const adding = (options: object) => (below: number) => ({
  inject: [below],
  useFactory: (n: number) => n + 1,
  ...options,
});
const zero = { provide: 0, useValue: 0 };

for (const [name, lifetime] of Object.entries({
  singletons: {},
  transients: { transient: true },
  'scoped providers': { scope: 'job' },
})) {
  test(`a chain of 10,000 ${name} resolves`, () => {
    assert.equal(
      contextOf(...chain(adding(lifetime)), zero)
        .createChildScope('job')
        .get(DEPTH),
      DEPTH,
    );
  });
}

test('a chain of 10,000 aliases resolves', () => {
  assert.equal(contextOf(...chain((below) => ({ useExisting: below })), zero).get(DEPTH), 0);
});

test('a chain of 10,000 async factories starts, and is disposed in order', async () => {
  const disposed: number[] = [];
  const options = { useFactory: async (n: number) => n + 1, dispose: (n: number) => disposed.push(DEPTH - n) };
  const context = contextOf(...chain(adding(options)), zero);
  await context.start();
  assert.equal(context.get(DEPTH), DEPTH);
  await context.dispose();
  assert.deepEqual(disposed, upTo(DEPTH));
});

test('a chain of 10,000 waits for one async factory, through its failure and a retry', async () => {
  let runs = 0;
  const context = contextOf(...chain(adding({})), {
    provide: 0,
    useFactory: async () => (runs++ ? 0 : assert.fail('first')),
  });
  await assert.rejects(context.getAsync(DEPTH), /first/);
  assert.equal(await context.getAsync(DEPTH), DEPTH);
});

test('a fault at the end of such a chain, or a cycle as long, is one problem with a short message', () => {
  const errors = [
    fails(() => build(...chain(adding({}))), DependenciesUnmetError),
    fails(() => build(...chain(adding({})), { provide: 0, useExisting: DEPTH }), CircularDependencyError),
  ];
  for (const { problems, message } of errors)
    assert.ok(problems.length === 1 && message.length < 1000, message.slice(0, 99));
});

test('lookups inside factories nest 200 deep, and past that the error says so', async () => {
  const nested = (method: 'get' | 'getAsync', depth: number) => {
    const link = (below: number) => ({ useFactory: (context: InjectorContext) => context[method](below) });
    return contextOf(...chain(link, depth), zero)[method](depth);
  };
  assert.equal(nested('get', 200), 0);
  assert.equal(await nested('getAsync', 200), 0);
  fails(() => nested('get', 1000), InjectorError, '200');
  await rejects(nested('getAsync', 1000) as Promise<unknown>, InjectorError, '200');
});

test('a tree 10,000 modules deep carries an export up and a provider down', () => {
  const leaf = moduleOf([{ provide: 'up', inject: ['down'], useFactory: Array.of }], ['up']);
  const context = rootOf(
    [value('down', 1)],
    upTo(DEPTH).reduce((child) => moduleOf([], [child], [child]), leaf),
  );
  assert.deepEqual(context.get('up'), [1]);
  assert.equal(leaf.resolveToken('down'), context.rootModule);
});

test('a tree 10,000 modules wide keeps the order of its imports', () => {
  class Numbers extends Tag<number> {}
  const modules = upTo(DEPTH).map((n) =>
    moduleOf([Numbers.provide({ provide: n, useValue: n }), value('last', n)], ['last']),
  );
  const context = rootOf([], ...modules);
  assert.equal(context.get('last', modules[0]), DEPTH - 1);
  assert.deepEqual(context.get(Numbers).services, upTo(DEPTH));
});
