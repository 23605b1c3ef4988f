import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { DependenciesUnmetError, Injector, InjectorContext, InjectorError, ServiceNotFoundError } from 'mortise';
import type { Inject } from 'mortise';
import { build, contextOf, fails, moduleOf, rootOf, value } from './support.js';

class Clock {
  now = 0;
}
class Visitor {
  name = 'ada';
}
class Page {
  constructor(readonly visitor: Visitor) {}
}
const visitor = { provide: Visitor, scope: 'http' };
const awaited = { ...visitor, useValue: undefined };
const page = { provide: Page, scope: 'http' };

describe('scopes', () => {
  test('each has its own instances of its providers, and shares unscoped ones', () => {
    const root = contextOf(visitor, page, Clock);
    const [first, second] = [root.createChildScope('http'), root.createChildScope('http')];
    assert.equal(first.get(Page).visitor, first.get(Visitor));
    assert.notEqual(first.get(Visitor), second.get(Visitor));
    assert.equal(new Set([first.get(Clock), second.get(Clock), root.get(Clock)]).size, 1);
  });

  test('any string names one', () => {
    for (const name of ['__proto__', 'constructor', 'module', 'two words']) {
      const root = contextOf({ provide: Visitor, scope: name }, Clock);
      const scope = root.createChildScope(name);
      assert.equal(scope.scope?.name, name);
      assert.notEqual(scope.get(Visitor), root.createChildScope(name).get(Visitor));
      assert.equal(root.createChildScope('unheard of').get(Clock), root.get(Clock));
    }
  });

  test('they do not nest', () => {
    const outer = contextOf(visitor).createChildScope('http');
    assert.notEqual(outer.createChildScope('http').get(Visitor), outer.get(Visitor));
    fails(() => outer.createChildScope('job').get(Visitor), ServiceNotFoundError, 'Visitor', '"http"');
  });

  test('a scoped provider is out of reach from the root', () => {
    fails(() => contextOf(visitor).get(Visitor), ServiceNotFoundError, 'Visitor', '"http"');
  });

  test("a context made over a scope's handle shares its instances", () => {
    const scope = contextOf(visitor).createChildScope('http');
    assert.equal(new InjectorContext(scope.rootModule, scope.scope).get(Visitor), scope.get(Visitor));
  });

  test('a plain { name } object is a scope', () => {
    const injector = build(visitor);
    const scope = { name: 'http' };
    assert.equal(injector.get(Visitor, scope), injector.get(Visitor, scope));
    assert.notEqual(injector.get(Visitor, scope), injector.get(Visitor, { name: 'http' }));
  });
});

describe('one token in several scopes', () => {
  const places = [
    { provide: 'place', scope: 'http', useValue: 'http' },
    { provide: 'place', useValue: 'root' },
    { provide: 'place', scope: 'job', useValue: 'job' },
  ];
  const useFactory = (place: Inject<string, 'place'>) => place;

  test('the scope selects; with none for it, the unscoped provider serves', () => {
    const root = contextOf(...places);
    const found = ['http', 'job', 'other'].map((name) => root.createChildScope(name).get('place'));
    assert.deepEqual([...found, root.get('place')], ['http', 'job', 'root', 'root']);
  });

  test("the consumer's scope selects its dependencies", () => {
    const root = contextOf(...places, ...['job', 'other'].map((scope) => ({ provide: 'user', scope, useFactory })));
    assert.equal(root.createChildScope('job').get('user'), 'job');
    assert.equal(root.createChildScope('other').get('user'), 'root');
  });

  test('an unscoped provider gets unscoped dependencies, wherever it is first asked for', () => {
    for (const transient of [false, true]) {
      const scope = contextOf(...places, { provide: 'user', transient, useFactory }).createChildScope('http');
      assert.equal(scope.get('user'), 'root');
    }
  });

  test("a module that has the token in another scope only does not hide its parent's", () => {
    const child = moduleOf([places[0], { provide: 'user', useFactory }], ['user']);
    assert.equal(rootOf([places[1]], child).get('user'), 'root');
  });
});

describe('scope violations fail the build', () => {
  test('a singleton that asks for a scoped provider', () => {
    const error = fails(() => build(visitor, Page), DependenciesUnmetError, 'Page', 'singleton', 'Visitor', '"http"');
    assert.equal(error.problems[0].kind, 'scope');
  });

  test('a provider that asks for one of another scope', () => {
    fails(() => build(visitor, { provide: Page, scope: 'job' }), DependenciesUnmetError, '"job"', '"http"');
  });

  test('even if the dependency is optional', () => {
    fails(() => build(visitor, { provide: 'a', useFactory: (who?: Visitor) => who }), DependenciesUnmetError, '"http"');
  });

  test('even if either side is transient', () => {
    fails(() => build(visitor, { provide: Page, transient: true }), DependenciesUnmetError, '"http"');
    fails(() => build({ ...visitor, transient: true }, Page), DependenciesUnmetError, '"http"');
  });

  test('a property that asks for one', () => {
    class Banner {
      visitor!: Inject<Visitor>;
    }
    fails(() => build(visitor, Banner), DependenciesUnmetError, 'Banner', '"http"');
  });

  test('an alias must be in the scope of its target', () => {
    fails(() => build(visitor, { provide: 'who', useExisting: Visitor }), DependenciesUnmetError, '"http"');
    const scope = contextOf(visitor, { provide: 'who', useExisting: Visitor, scope: 'http' }).createChildScope('http');
    assert.equal(scope.get('who'), scope.get(Visitor));
  });
});

describe('set', () => {
  test('it changes that scope instance alone', () => {
    const root = contextOf(awaited, page);
    const [first, second] = [root.createChildScope('http'), root.createChildScope('http')];
    const ada = new Visitor();
    first.set(Visitor, ada);
    assert.equal(first.get(Page).visitor, ada);
    fails(() => second.get(Visitor), ServiceNotFoundError, 'Visitor', 'set');
    fails(() => second.get(Page), DependenciesUnmetError, 'Visitor', 'Page');
    second.set(Visitor, new Visitor());
    assert.notEqual(second.get(Page).visitor, ada);
  });

  test('it needs a registered provider, in reach', () => {
    fails(() => contextOf().set(Visitor, new Visitor()), ServiceNotFoundError, 'Visitor');
    fails(() => contextOf(awaited).set(Visitor, new Visitor()), ServiceNotFoundError, '"http"');
    fails(() => contextOf(awaited).createChildScope('job').set(Visitor, new Visitor()), ServiceNotFoundError, '"http"');
  });

  test('on an unscoped provider it replaces the shared value, from a scope too', () => {
    const root = contextOf(Clock);
    const resolve = root.resolve(undefined, Clock);
    resolve();
    const clock = new Clock();
    root.createChildScope('http').set(Clock, clock);
    assert.ok(root.get(Clock) === clock && resolve() === clock);
  });

  test('it takes falsy values, and spares the factory', () => {
    const scope = contextOf({ provide: 'n', scope: 'http', useFactory: () => assert.fail() }).createChildScope('http');
    for (const falsy of [0, null, '', false]) {
      scope.set('n', falsy);
      assert.equal(scope.get('n'), falsy);
    }
  });

  test('it reaches a private provider through its module', () => {
    const child = moduleOf([value('a', 1)]);
    const root = rootOf([], child);
    root.set('a', 2, child);
    assert.equal(root.get('a', child), 2);
  });

  test('through an alias, it is seen under the alias', () => {
    const root = contextOf(value('a', 1), { provide: 'b', useExisting: 'a' });
    root.set('a', 2);
    assert.equal(root.get('b'), 2);
    root.set('b', 3);
    assert.equal(root.get('b'), 3);
  });

  test('on a transient it is an error', () => {
    fails(() => contextOf({ provide: Clock, transient: true }).set(Clock, new Clock()), InjectorError, 'transient');
  });
});

describe('resolvers and setters', () => {
  test('each form of them takes the scope as an argument', () => {
    const root = contextOf(awaited);
    const injector = root.getRootInjector();
    const resolvers = [
      root.resolve(undefined, Visitor),
      injector.getResolver(Visitor),
      injector.createResolver(Visitor),
      root.resolve<Visitor>(),
      root.resolve<Visitor>(root.rootModule),
      injector.getResolver<Visitor>(),
    ];
    const setters = [root.setter(undefined, Visitor), injector.getSetter(Visitor), injector.createSetter(Visitor)];
    for (const set of [...setters, root.setter<Visitor>()]) {
      const { scope } = root.createChildScope('http');
      const ada = new Visitor();
      set(ada, scope);
      for (const resolve of resolvers) assert.equal(resolve(scope), ada);
    }
  });

  test('out of scope or valueless, they throw unless told that it is optional', () => {
    const root = contextOf(awaited);
    const resolve = root.resolve(undefined, Visitor);
    for (const scope of [undefined, root.createChildScope('job').scope, root.createChildScope('http').scope]) {
      fails(() => resolve(scope), ServiceNotFoundError, 'Visitor');
      assert.equal(resolve(scope, true), undefined);
    }
    const set = root.setter(undefined, Visitor);
    fails(() => set(new Visitor()), ServiceNotFoundError, 'Visitor');
    set(new Visitor(), undefined, true);
    assert.equal(root.getOrUndefined(Visitor), undefined);
  });

  test("Injector's get and set take a scope", () => {
    const root = contextOf(awaited);
    const injector = root.getRootInjector();
    const { scope } = root.createChildScope('http');
    assert.equal(injector.get(Visitor, scope, true), undefined);
    const ada = new Visitor();
    injector.set(Visitor, ada, scope);
    assert.equal(injector.get<Visitor>(undefined, scope), ada);
  });
});

describe('counting, clearing and optional lookups', () => {
  test('instantiationCount totals creations over all instances of the named scope', () => {
    const root = contextOf(visitor, { provide: Visitor, scope: 'job' }, Clock);
    for (const name of ['http', 'http', 'http', 'job']) {
      const scope = root.createChildScope(name);
      [Visitor, Visitor, Clock].forEach((token) => scope.get<unknown>(token));
    }
    assert.equal(root.instantiationCount(Visitor, undefined, 'http'), 3);
    assert.equal(root.instantiationCount(Visitor, undefined, 'job'), 1);
    assert.equal(root.getRootInjector().instantiationCount(Visitor, { name: 'http' }), 3);
    assert.equal(root.createChildScope('http').instantiationCount(Visitor), 3);
    assert.equal(root.instantiationCount(Clock), 1);
    assert.equal(root.instantiationCount('unknown'), 0);
  });

  test('clear forgets instances, and values that were set', () => {
    const injector = build(Clock, value('a', 1));
    const clock = injector.get(Clock);
    injector.set('a', 2);
    injector.clear();
    assert.notEqual(injector.get(Clock), clock);
    assert.equal(injector.get('a'), 1);
  });

  test('contexts and injectors over one module share its singletons', () => {
    const module = moduleOf([Clock]);
    const clock = new InjectorContext(module).get(Clock);
    assert.equal(new InjectorContext(module).get(Clock), clock);
    assert.equal(Injector.fromModule(module).get(Clock), clock);
  });

  test('getOrUndefined gives undefined for an unknown, out-of-scope or valueless token', () => {
    const root = contextOf(visitor, value('empty', undefined), Clock);
    for (const token of ['unknown', Visitor, 'empty']) assert.equal(root.getOrUndefined(token), undefined);
    assert.equal(root.getOrUndefined<Clock>(), root.get(Clock));
  });

  test('getOrUndefined lets every other error through', () => {
    const root = contextOf({ provide: Visitor, useValue: undefined }, Page, {
      provide: 'nested',
      useFactory: (context: InjectorContext) => context.get('unknown'),
    });
    fails(() => root.getOrUndefined(Page), DependenciesUnmetError, 'Visitor');
    fails(() => root.getOrUndefined('nested'), ServiceNotFoundError, 'unknown');
    fails(() => contextOf(Page).getOrUndefined('unknown'), DependenciesUnmetError, 'Visitor');
  });
});

test('a scope with many providers keeps each value apart, whether it was set or made, cold or hot', () => {
  const names = Array.from({ length: 20 }, (_, index) => `value${index}`);
  const context = InjectorContext.forProviders([
    ...names.map((name) => ({ provide: name, scope: 'job', useValue: undefined })),
    ...names.map((name) => ({
      provide: `${name}!`,
      scope: 'job',
      inject: [name],
      useFactory: (text: string) => `${text}!`,
    })),
    {
      provide: 'all',
      scope: 'job',
      inject: names.map((name) => `${name}!`),
      useFactory: (...texts: string[]) => texts,
    },
  ]);
  for (let round = 0; round < 100; round++) {
    const scope = context.createChildScope('job');
    for (const name of names) scope.set(name, `${round} ${name}`);
    const expected = names.map((name) => `${round} ${name}!`);
    assert.deepEqual(scope.get('all'), expected);
    assert.deepEqual(
      names.map((name) => scope.get(`${name}!`)),
      expected,
    );
  }
  assert.equal(context.instantiationCount('value19!', undefined, 'job'), 100);
});
