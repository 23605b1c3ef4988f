import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  CircularDependencyError,
  ConfigurationProviderRegistry,
  DependenciesUnmetError,
  InjectorContext,
  InjectorError,
  typeOf,
} from 'mortise';
import type { Inject } from 'mortise';
import { fails, moduleOf, resource, rootOf } from './support.js';

interface Marked {
  marks: unknown[];
}
class Router implements Marked {
  marks: unknown[] = [];
}
class Clock {
  now = 7;
}
const mark = (text: string) => (marked: Marked) => void marked.marks.push(text);

test('the function runs once for each instance made', () => {
  for (const lifetime of [{}, { transient: true }, { scope: 'job' }]) {
    const root = new InjectorContext(moduleOf([{ provide: Router, ...lifetime }]).configureProvider<Router>(mark('a')));
    for (const scope of [root.createChildScope('job'), root.createChildScope('job')]) {
      assert.deepEqual([scope.get(Router).marks, scope.get(Router).marks], [['a'], ['a']]);
    }
  }
});

test('it runs for values and factories too, and not again for an alias', () => {
  const made = [{ useValue: new Router() }, { useFactory: () => new Router() }];
  for (const how of made) {
    const module = moduleOf([
      { provide: Router, ...how },
      { provide: typeOf<Marked>(), useExisting: Router },
    ]);
    const context = new InjectorContext(module.configureProvider<Marked>(mark('a')));
    context.get(Router);
    assert.deepEqual(context.get<Marked>().marks, ['a']);
  }
});

test('it does not run for a provider with no value', () => {
  const module = moduleOf([{ provide: Router, useValue: undefined }]).configureProvider<Router>(mark('a'));
  assert.equal(new InjectorContext(module).getOrUndefined(Router), undefined);
});

test('it reaches every provider that satisfies the type, and no other', () => {
  class Subrouter extends Router {}
  class Lookalike {
    marks = [];
  }
  const context = new InjectorContext(moduleOf([Router, Subrouter, Lookalike]).configureProvider<Marked>(mark('a')));
  assert.deepEqual(
    [Router, Subrouter, Lookalike].map((token) => context.get(token).marks),
    [['a'], ['a'], []],
  );
});

test("the type may come from the first parameter's annotation", () => {
  const module = moduleOf([Router]).configureProvider((router: Router) => router.marks.push('a'));
  assert.deepEqual(new InjectorContext(module).get(Router).marks, ['a']);
});

test('with no type at all, it is a clear error', () => {
  const untyped = () => new InjectorContext(moduleOf([Router]).configureProvider((router) => router)).get(Router);
  fails(untyped, InjectorError, 'configureProvider');
});

test('it sees the instance with its properties filled', () => {
  class Late {
    clock!: Inject<Clock>;
    seen?: number;
  }
  const module = moduleOf([Late, Clock]).configureProvider<Late>((late) => (late.seen = late.clock.now));
  assert.equal(new InjectorContext(module).get(Late).seen, 7);
});

test('further parameters are injected from the module that configures, and checked at build', () => {
  const configuring = (...providers: (typeof Clock)[]) =>
    moduleOf(providers).configureProvider<Router>((router, clock: Clock) => router.marks.push(clock.now), {
      global: true,
    });
  assert.deepEqual(rootOf([Router], configuring(Clock)).get(Router).marks, [7]);
  fails(() => rootOf([Router], configuring()).getRootInjector(), DependenciesUnmetError, 'Clock', 'configureProvider');
});

test('a further parameter obeys the rules on scopes and cycles', () => {
  const configured = (clock: Parameters<typeof moduleOf>[0][0]) =>
    new InjectorContext(moduleOf([Router, clock]).configureProvider<Router>((_router, _clock: Clock) => {}));
  fails(() => configured({ provide: Clock, scope: 'job' }).get(Router), DependenciesUnmetError, '"job"');
  const circular = { provide: Clock, useFactory: (_router: Router) => new Clock() };
  fails(() => configured(circular).get(Router), CircularDependencyError, 'Router', 'Clock');
});

test('the order is ascending order, then local before global, then registration', () => {
  const module = moduleOf([Router])
    .configureProvider<Router>(mark('e'), { order: 1 })
    .configureProvider<Router>(mark('d'), { global: true })
    .configureProvider<Marked>(mark('b'))
    .configureProvider<Router>(mark('c'))
    .configureProvider<Router>(mark('a'), { order: -1, global: true });
  assert.equal(new InjectorContext(module).get(Router).marks.join(''), 'abcde');
});

test('replace substitutes the result, for later functions too; otherwise the result is ignored', () => {
  const module = moduleOf([Router])
    .configureProvider<Router>(() => ({ marks: ['replaced'] }), { replace: true })
    .configureProvider<Router>(mark('a'))
    .configureProvider<Router>(() => 'ignored');
  assert.deepEqual(new InjectorContext(module).get(Router), { marks: ['replaced', 'a'] });
});

test('with replace, the replacement is what gets disposed', async () => {
  const log: string[] = [];
  const module = moduleOf([{ provide: Router, useFactory: () => resource(log, 'original') }]);
  const context = new InjectorContext(
    module.configureProvider<Router>(() => resource(log, 'wrapper'), { replace: true }),
  );
  context.get(Router);
  await context.dispose();
  assert.deepEqual(log, ['wrapper']);
});

test("it reaches the module's own providers and those exported to it", () => {
  const [open, closed, lower] = [moduleOf([Router], [Router]), moduleOf([Router]), moduleOf([])];
  const context = rootOf([], open, closed, lower.configureProvider<Router>(mark('lower')));
  open.configureProvider<Router>(mark('own'));
  context.rootModule.configureProvider<Router>(mark('root'));
  assert.deepEqual(context.get(Router).marks.sort(), ['own', 'root']);
  assert.deepEqual(context.get(Router, closed).marks, []);
});

test('global reaches all', () => {
  const closed = moduleOf([Router]);
  const context = rootOf([Router], closed, moduleOf([]).configureProvider<Router>(mark('a'), { global: true }));
  assert.deepEqual([context.get(Router).marks, context.get(Router, closed).marks], [['a'], ['a']]);
});

test("a module's function reaches the provider that beat its export", () => {
  const child = moduleOf([Router], [Router]).configureProvider<Router>(mark('child'));
  assert.deepEqual(rootOf([Router], child).get(Router).marks, ['child']);
});

test('it reaches an override', () => {
  const child = moduleOf([Router]).configureProvider<Router>(mark('child'));
  const root = moduleOf([], [], [child]).override({ provide: Router, useValue: { marks: ['fake'] } });
  assert.deepEqual(new InjectorContext(root).get(Router, child).marks, ['fake', 'child']);
});

test('if it throws, nothing is cached', () => {
  const seen: Router[] = [];
  const module = moduleOf([Router]).configureProvider<Router>((router) => assert.ok(seen.push(router) > 1, 'first'));
  const context = new InjectorContext(module);
  assert.throws(() => context.get(Router), /first/);
  assert.equal(context.get(Router), seen[1]);
  assert.notEqual(seen[0], seen[1]);
});

test('it gets finished values from async factories, and is not awaited itself', async () => {
  const module = moduleOf([
    { provide: Router, useFactory: async () => new Router() },
    { provide: Clock, useFactory: async () => new Clock() },
  ]).configureProvider<Router>((router, clock: Clock) => new Promise(() => router.marks.push(clock.now)));
  assert.deepEqual((await new InjectorContext(module).getAsync(Router)).marks, [7]);
});

test('a ConfigurationProviderRegistry gives the entries that fit a token, and merges into another', () => {
  const [registry, other] = [new ConfigurationProviderRegistry(), new ConfigurationProviderRegistry()];
  const [call, options] = [mark('a'), { order: 0, replace: false, global: false }];
  registry.add(typeOf<Marked>(), call, options);
  registry.mergeInto(other);
  assert.deepEqual(other.configurations, registry.configurations);
  assert.ok(other.get(Router)[0].call === call && other.get(Clock).length === 0);
});

test("the build uses the module's registry", () => {
  const module = moduleOf([Router]);
  module.configurationProviderRegistry.add(typeOf<Router>(), mark('a'), { order: 0, replace: false, global: false });
  assert.deepEqual(new InjectorContext(module).get(Router).marks, ['a']);
});
