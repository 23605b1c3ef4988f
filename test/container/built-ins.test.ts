import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  CircularDependencyError,
  DependenciesUnmetError,
  injectedFunction,
  Injector,
  InjectorContext,
  InjectorError,
  InjectorModule,
  partialFactory,
  typeOf,
} from 'mortise';
import type { Inject, Lazy, PartialFactory } from 'mortise';
import { build, contextOf, fails, moduleOf, rootOf } from './support.js';

class Clock {
  now = 0;
}
class Visitor {
  name = 'ada';
}
const visitor = { provide: Visitor, scope: 'http' };

describe('PartialFactory', () => {
  class Job {
    label!: Inject<string, 'label'>;
    constructor(
      readonly clock: Clock,
      readonly priority: number,
    ) {}
  }
  class Queue {
    constructor(readonly make: PartialFactory<Job>) {}
  }

  test('it builds a new, unregistered class from named arguments and resolves the rest', () => {
    const context = contextOf(Queue, Clock, { provide: 'label', useValue: 'usual' });
    const { make } = context.get(Queue);
    const job = make({ priority: 0 });
    assert.ok(job instanceof Job);
    assert.deepEqual([job.priority, job.label], [0, 'usual']);
    assert.equal(job.clock, context.get(Clock));
    assert.notEqual(make({ priority: 0 }), job);
  });

  test('an argument beats a provider, for a parameter or a property', () => {
    const clock = new Clock();
    const context = contextOf(Queue, Clock);
    const job = context.get(Queue).make({ clock, priority: 1, label: 'rush' });
    assert.ok(job.clock === clock && job.label === 'rush');
    assert.equal(context.instantiationCount(Clock), 0);
  });

  test('it builds a new one even if the class is registered', () => {
    const context = contextOf(Clock, { provide: 'make', useFactory: (make: PartialFactory<Clock>) => make });
    assert.notEqual(context.get<PartialFactory<Clock>>('make')({}), context.get(Clock));
  });

  test('what is neither given nor provided fails at the call, by name', () => {
    const { make } = contextOf(Queue, Clock).get(Queue);
    fails(() => make({ label: 'x' }), DependenciesUnmetError, 'priority');
  });

  test("it resolves in its consumer's scope", () => {
    class Greeting {
      constructor(readonly visitor: Visitor) {}
    }
    const root = contextOf(visitor, {
      provide: 'make',
      scope: 'http',
      useFactory: (make: PartialFactory<Greeting>) => make,
    });
    for (const scope of [root.createChildScope('http'), root.createChildScope('http')]) {
      assert.equal(scope.get<PartialFactory<Greeting>>('make')({}).visitor, scope.get(Visitor));
    }
  });

  test('it builds an object type, inline or named', () => {
    interface Needs {
      clock: Clock;
      size: number;
    }
    const useFactory = (inline: PartialFactory<{ clock: Clock; size: number }>, named: PartialFactory<Needs>) => [
      inline({ size: 1 }),
      named({ size: 1 }),
    ];
    const expected = { clock: new Clock(), size: 1 };
    assert.deepEqual(contextOf(Clock, { provide: 'both', useFactory }).get('both'), [expected, expected]);
  });

  test('partialFactory gives scope => partial => instance', () => {
    class Greeting {
      constructor(
        readonly visitor: Visitor,
        readonly text: string,
      ) {}
    }
    const scope = contextOf(visitor).createChildScope('http');
    const inScope = partialFactory(typeOf<Greeting>(), scope.getRootInjector());
    assert.equal(inScope(scope.scope)<Greeting>({ text: 'hello' }).visitor, scope.get(Visitor));
    fails(() => inScope()({ text: 'hello' }), InjectorError, 'Visitor');
    fails(() => partialFactory(undefined, scope.getRootInjector()), InjectorError);
  });
});

describe('injectedFunction', () => {
  test('it injects every parameter', () => {
    const injector = build(Clock);
    assert.equal(injectedFunction((clock: Clock) => clock, injector)(), injector.get(Clock));
  });

  test('the first skip arguments come from the caller, after the scope', () => {
    const root = contextOf(visitor);
    const greet = injectedFunction((a: string, b: number, who: Visitor) => ({ a, b, who }), root.getRootInjector(), 2);
    for (const scope of [root.createChildScope('http'), root.createChildScope('http')]) {
      const { a, b, who } = greet(scope.scope, 'a', 2, 'surplus');
      assert.deepEqual([a, b], ['a', 2]);
      assert.equal(who, scope.get(Visitor));
    }
    assert.equal(greet(root.createChildScope('http').scope, 'a').who.name, 'ada');
    fails(() => greet(undefined, 'a', 2), InjectorError, 'Visitor', 'http');
  });

  test('a missing provider throws when wrapping, unless the parameter is optional', () => {
    fails(() => injectedFunction((clock: Clock) => clock, build()), DependenciesUnmetError, 'Clock', '"clock"');
    assert.equal(injectedFunction((clock?: Clock) => clock ?? 'none', build())(), 'none');
  });

  test("an async function's promise is the caller's", async () => {
    assert.equal(await injectedFunction(async (clock: Clock) => clock.now, build(Clock))(), 0);
  });
});

describe("the container's own parts", () => {
  class Aware {
    constructor(readonly context: InjectorContext) {}
  }

  test("Injector, InjectorModule and a module's own class inject the declaring module's", () => {
    class Shop extends InjectorModule {}
    class Till {
      constructor(
        readonly injector: Injector,
        readonly module: InjectorModule,
        readonly shop: Shop,
      ) {}
    }
    const shop = new Shop([Till]).addExport(Till);
    const context = rootOf([], shop);
    const till = context.get(Till);
    assert.equal(till.injector, context.getInjector(shop));
    assert.ok(till.module === shop && till.shop === shop);
  });

  test('they can be named in an inject list, and fetched with get', () => {
    const module = moduleOf([
      { provide: 'all', inject: [Injector, InjectorModule, InjectorContext], useFactory: Array.of },
    ]);
    const context = new InjectorContext(module);
    const [injector, own, root] = context.get<unknown[]>('all');
    assert.ok(injector === context.getRootInjector() && own === module && root === context);
    assert.equal(context.get(InjectorContext), context);
    assert.equal(context.get(Injector), injector);
  });

  test("InjectorContext injects a scoped consumer's own scope", () => {
    const root = contextOf({ provide: Aware, scope: 'http' });
    for (const scope of [root.createChildScope('http'), root.createChildScope('http')]) {
      assert.equal(scope.get(Aware).context, scope);
    }
  });

  test('an unscoped consumer gets the root context, even when a request is first to ask', () => {
    for (const transient of [false, true]) {
      const root = contextOf({ provide: Aware, transient });
      assert.equal(root.createChildScope('http').get(Aware).context, root);
    }
  });
});

describe('Lazy', () => {
  class Report {
    constructor(readonly clock: Lazy<Clock>) {}
  }

  test('it resolves on its first call, and keeps the value even of a transient', () => {
    const context = contextOf(Report, { provide: Clock, transient: true });
    const report = context.get(Report);
    assert.equal(context.instantiationCount(Clock), 0);
    assert.equal(report.clock(), report.clock());
    assert.equal(context.instantiationCount(Clock), 1);
  });

  test('it is checked at build, for scope too', () => {
    fails(() => build(Report), DependenciesUnmetError, 'Clock', 'Report');
    fails(() => build(Report, { provide: Clock, scope: 'http' }), DependenciesUnmetError, 'Clock', 'http');
  });

  test('it breaks a cycle', () => {
    class Hen {
      constructor(readonly egg: Lazy<Egg>) {}
    }
    class Egg {
      constructor(readonly hen: Hen) {}
    }
    const hen = contextOf(Hen, Egg).get(Hen);
    assert.equal(hen.egg().hen, hen);
  });

  test('calling it inside the constructor closes the cycle again', () => {
    class Hen {
      constructor(egg: Lazy<Egg>) {
        egg();
      }
    }
    class Egg {
      constructor(readonly hen: Hen) {}
    }
    fails(() => contextOf(Hen, Egg).get(Hen), CircularDependencyError, 'Hen -> Egg -> Hen');
  });

  test('it stays with the scope that made its consumer', () => {
    const root = contextOf({ provide: Report, scope: 'http' }, { provide: Clock, scope: 'http' });
    const scopes = [root.createChildScope('http'), root.createChildScope('http')];
    const reports = scopes.map((scope) => scope.get(Report));
    scopes.forEach((scope, index) => assert.equal(reports[index].clock(), scope.get(Clock)));
  });

  test('it combines with Inject and with optional', () => {
    class Mixed {
      property!: Inject<Lazy<Clock>>;
      constructor(
        readonly keyed: Lazy<Inject<number, 'size'>>,
        readonly absent?: Lazy<Visitor>,
      ) {}
    }
    const mixed = contextOf(Mixed, Clock, { provide: 'size', useValue: 3 }).get(Mixed);
    assert.deepEqual([mixed.property(), mixed.keyed(), mixed.absent], [new Clock(), 3, undefined]);
  });

  test('a call that fails is tried again by the next', () => {
    let runs = 0;
    const useFactory = () => (runs++ ? new Clock() : assert.fail('first'));
    const report = contextOf(Report, { provide: Clock, useFactory }).get(Report);
    assert.throws(report.clock, /first/);
    assert.ok(report.clock() instanceof Clock);
  });

  test('a first call after disposal is an error', async () => {
    const context = contextOf(Report, Clock);
    const report = context.get(Report);
    await context.dispose();
    fails(report.clock, InjectorError, 'disposed');
  });
});
