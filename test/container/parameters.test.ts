import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { describe, test } from 'node:test';
import { CircularDependencyError, DependenciesUnmetError, optional, provide } from 'mortise';
import type { Inject } from 'mortise';
import { build, contextOf, fails, value } from './support.js';

class Clock {
  now = 0;
}
class Db {
  rows = [];
}

describe('parameters', () => {
  test('constructor and factory parameters are injected by type', () => {
    class Report {
      constructor(
        readonly clock: Clock,
        readonly db: Db,
      ) {}
    }
    const context = contextOf(Report, Clock, Db, {
      provide: 'pair',
      useFactory: (db: Db, clock: Clock) => [db, clock],
    });
    assert.equal(context.get(Report).clock, context.get(Clock));
    assert.equal(context.get(Report).db, context.get(Db));
    assert.deepEqual(context.get('pair'), [context.get(Db), context.get(Clock)]);
  });

  test('any number of parameters arrives in order', () => {
    class All {
      all: unknown[];
      constructor(...all: unknown[]) {
        this.all = all;
      }
    }
    for (let count = 0; count < 12; count++) {
      const inject = [...Array(count).keys()];
      const numbers = inject.map((number) => ({ provide: number, useValue: number }));
      const context = contextOf(...numbers, { provide: All, inject }, { provide: 'f', inject, useFactory: Array.of });
      assert.deepEqual(context.get(All).all, inject);
      assert.deepEqual(context.get('f'), inject);
    }
  });

  test("a provider's inject list beats the class's, which beats the types", () => {
    class Report {
      static inject = ['static'];
      constructor(readonly clock: Clock) {}
    }
    const values = [value('static', 1), value('listed', 2)];
    assert.equal(contextOf(...values, Report).get(Report).clock, 1);
    assert.equal(contextOf(...values, { provide: Report, inject: ['listed'] }).get(Report).clock, 2);
  });

  test('optional(token) marks an entry of an inject list', () => {
    const pair = { provide: 'pair', inject: [optional('a'), optional('b')], useFactory: Array.of };
    assert.deepEqual(contextOf(value('b', 2), pair).get('pair'), [undefined, 2]);
    fails(() => build({ ...pair, inject: ['a'] }), DependenciesUnmetError, 'pair');
  });

  test('a parameter with ?, a default or | undefined is optional, and gets the value if there is one', () => {
    const fallback = new Clock();
    const useFactory = (union: Clock | undefined, defaulted: Clock = fallback, marked?: Clock) => [
      union,
      defaulted,
      marked,
    ];
    const [union, defaulted, marked] = contextOf({ provide: 'all', useFactory }).get<unknown[]>('all');
    assert.ok(union === undefined && defaulted === fallback && marked === undefined);
    const context = contextOf(Clock, { provide: 'all', useFactory });
    assert.deepEqual(new Set(context.get<unknown[]>('all')), new Set([context.get(Clock)]));
  });

  test('an optional primitive keeps its default', () => {
    class Retry {
      constructor(
        readonly times = 3,
        readonly label: string = 'retry',
      ) {}
    }
    assert.deepEqual(contextOf(Retry).get(Retry), new Retry());
  });

  test('optional does not excuse a provider that is itself broken', () => {
    const broken = { provide: Clock, useFactory: (_db: Db) => new Clock() };
    fails(() => build(broken, { provide: 'a', useFactory: (clock?: Clock) => clock }), DependenciesUnmetError, 'Db');
  });
});

describe('inherited constructors', () => {
  class Base {
    constructor(readonly clock: Clock) {}
  }

  test('a class with no constructor takes the parameters of its nearest ancestor that has one', () => {
    class Middle extends Base {
      constructor(readonly db: Db) {
        super(new Clock());
      }
    }
    class Lower extends Middle {}
    class Lowest extends Lower {}
    const context = contextOf(Db, Lowest);
    assert.equal(context.get(Lowest).db, context.get(Db));
  });

  test('an empty constructor of its own hides those of its ancestors', () => {
    class Own extends Base {
      constructor() {
        super(new Clock());
      }
    }
    assert.equal(contextOf(Own).get(Own).clock.now, 0);
  });

  test("a constructor of its own hides an ancestor's inject list", () => {
    class Listed {
      static inject = ['absent'];
    }
    class Own extends Listed {
      constructor(readonly db: Db) {
        super();
      }
    }
    assert.ok(contextOf(Own, Db).get(Own).db instanceof Db);
  });

  test("the platform's classes are called with no arguments", () => {
    class Bus extends EventEmitter {}
    class Table extends Map {}
    class Fault extends Error {}
    class Target extends EventTarget {}
    const context = contextOf(Bus, Table, Fault, Target, EventEmitter);
    for (const token of [Bus, Table, Fault, Target, EventEmitter]) assert.ok(context.get(token) instanceof token);
  });

  test('parameters come through a mixin that passes its arguments on', () => {
    function Stamped<T extends new (...args: any[]) => object>(base: T) {
      return class extends base {
        stamp: number;
        constructor(...args: any[]) {
          super(...args);
          this.stamp = 1;
        }
      };
    }
    class Mixed extends Stamped(Base) {}
    const context = contextOf(Mixed, Clock);
    assert.equal(context.get(Mixed).clock, context.get(Clock));
  });
});

describe('properties', () => {
  test('only properties typed Inject<T> are injected, after the constructor', () => {
    class Report {
      clock!: Inject<Clock>;
      name!: Inject<string, 'name'>;
      db?: Db;
      early: unknown;
      constructor() {
        this.early = Reflect.get(this, 'clock');
      }
    }
    const context = contextOf(Report, Clock, Db, value('name', 'daily'));
    const { clock, name, db, early } = context.get(Report);
    assert.equal(clock, context.get(Clock));
    assert.deepEqual([name, db, early], ['daily', undefined, undefined]);
  });

  test('inherited properties are injected, and a redeclared one by its newest type', () => {
    class Base {
      db!: Inject<Db>;
      clock!: Inject<Clock, 'absent'>;
    }
    class Report extends Base {
      declare clock: Inject<Clock>;
    }
    const context = contextOf(Report, Clock, Db);
    assert.equal(context.get(Report).db, context.get(Db));
    assert.equal(context.get(Report).clock, context.get(Clock));
  });

  test('a constructor parameter property is filled once', () => {
    class Report {
      constructor(readonly clock: Inject<Clock>) {}
    }
    const context = contextOf(Report, { provide: Clock, transient: true });
    context.get(Report);
    assert.equal(context.instantiationCount(Clock), 1);
  });

  test('an absent or valueless optional property keeps its initialiser', () => {
    class Report {
      title?: Inject<string, 'title'> = 'untitled';
    }
    assert.equal(contextOf(Report).get(Report).title, 'untitled');
    assert.equal(contextOf(Report, value('title', undefined)).get(Report).title, 'untitled');
    assert.equal(contextOf(Report, value('title', '')).get(Report).title, '');
  });

  test('a missing required property fails the build, by name', () => {
    class Report {
      clock!: Inject<Clock>;
    }
    fails(() => build(Report), DependenciesUnmetError, 'Report', 'property', '"clock"', 'Clock');
  });

  test("a factory's result gets no properties", () => {
    class Report {
      clock!: Inject<Clock>;
    }
    assert.equal(contextOf(provide<Report>(() => new Report())).get(Report).clock, undefined);
  });
});

describe('cycles of properties', () => {
  class Hen {
    egg!: Inject<Egg>;
  }
  class Egg {
    hen!: Inject<Hen>;
    self!: Inject<Egg>;
  }

  for (const scope of [undefined, 'job']) {
    test(`they resolve ${scope ? 'in a scope' : 'among singletons'}, from either end`, () => {
      for (const first of [Hen, Egg]) {
        const context = contextOf({ provide: Hen, scope }, { provide: Egg, scope }).createChildScope('job');
        context.get<unknown>(first);
        const hen = context.get(Hen);
        assert.equal(hen.egg, context.get(Egg));
        assert.equal(hen.egg.hen, hen);
        assert.equal(hen.egg.self, hen.egg);
      }
    });
  }

  test('a consumer outside the cycle sees it complete', () => {
    const useFactory = (hen: Hen) => hen.egg.hen === hen;
    assert.equal(contextOf(Hen, Egg, { provide: 'complete', useFactory }).get('complete'), true);
  });

  test('they resolve through an alias', () => {
    class Left {
      right!: Inject<Right, 'right'>;
    }
    class Right {
      left!: Inject<Left>;
    }
    const context = contextOf(Left, Right, { provide: 'right', useExisting: Right });
    assert.equal(context.get<Right>('right').left.right, context.get(Right));
  });

  test('they resolve through a transient, as long as one member is kept', () => {
    const context = contextOf({ provide: Hen, transient: true }, Egg);
    const hen = context.get(Hen);
    assert.notEqual(hen.egg.hen, hen);
    assert.equal(hen.egg.hen.egg, hen.egg);
  });

  test('a cycle of transients alone would never end, so it fails the build', () => {
    const both = [Hen, Egg].map((member) => ({ provide: member, transient: true }));
    fails(() => build(...both), CircularDependencyError, 'Egg');
  });

  test('a cycle with a constructor parameter in it fails the build', () => {
    class Nest {
      constructor(readonly bird: Bird) {}
    }
    class Bird {
      nest!: Inject<Nest>;
    }
    fails(() => build(Nest, Bird), CircularDependencyError, 'Nest -> Bird -> Nest');
  });

  test('when one member fails, no half-filled member is kept', () => {
    let broken = true;
    class Left {
      right!: Inject<Right>;
      fuse!: Inject<number, 'fuse'>;
    }
    class Right {
      left!: Inject<Left>;
    }
    const context = contextOf(Left, Right, { provide: 'fuse', useFactory: () => (broken ? assert.fail('blown') : 1) });
    assert.throws(() => context.get(Left), /blown/);
    assert.throws(() => context.get(Right), /blown/);
    broken = false;
    assert.equal(context.get(Right).left, context.get(Left));
    assert.equal(context.get(Left).fuse, 1);
  });

  test('they wait for an async dependency, and overlapping callers share them', async () => {
    class Left {
      right!: Inject<Right>;
    }
    class Right {
      left!: Inject<Left>;
      slow!: Inject<number, 'slow'>;
    }
    const context = contextOf(Left, Right, { provide: 'slow', useFactory: async () => 1 });
    const [left, right] = await Promise.all([context.getAsync(Left), context.getAsync(Right)]);
    assert.ok(left.right === right && right.left === left && right.slow === 1);
  });
});

describe('rest parameters', () => {
  class Ink {
    colour = 'blue';
  }
  class Paper {
    size = 'A4';
  }

  test('a tuple is one parameter for each element', () => {
    class Press {
      readonly supplies: unknown[];
      constructor(...supplies: [Ink, Paper?]) {
        this.supplies = supplies;
      }
    }
    const useFactory = (ink: Ink, ...rest: [paper: Paper]) => [ink, ...rest];
    const context = contextOf(Ink, Paper, Press, { provide: 'supplies', useFactory });
    assert.deepEqual(context.get(Press).supplies, [new Ink(), new Paper()]);
    assert.deepEqual(context.get('supplies'), [new Ink(), new Paper()]);
  });

  test("ConstructorParameters after a class's own parameters takes those of its base", () => {
    class Pad {
      constructor(readonly paper: Paper) {}
    }
    class Letter extends Pad {
      constructor(
        readonly ink: Ink,
        ...rest: ConstructorParameters<typeof Pad>
      ) {
        super(...rest);
      }
    }
    assert.deepEqual({ ...contextOf(Ink, Paper, Letter).get(Letter) }, { ink: new Ink(), paper: new Paper() });
    fails(() => build(Ink, Letter), DependenciesUnmetError, 'parameter 2, "paper"');
  });
});

test('a property typed Inject<T> | null is injected, and keeps its initialiser if nothing provides T', () => {
  class Ink {
    colour = 'blue';
  }
  class Pen {
    ink: Inject<Ink> | null = null;
  }
  assert.ok(contextOf(Pen, Ink).get(Pen).ink instanceof Ink);
  assert.equal(contextOf(Pen).get(Pen).ink, null);
});

describe('a wrapper with nothing to wrap', () => {
  interface Log {
    next?: Log;
  }

  test('its optional parameter is absent', () => {
    class Chained implements Log {
      constructor(readonly next?: Log) {}
    }
    for (const wrapper of [provide<Log>(Chained), provide<Log>((next?: Log) => ({ next }))]) {
      assert.equal(contextOf(wrapper).get<Log>().next, undefined);
    }
  });

  test('its required parameter is an error that says to register what it wraps', () => {
    class Timed implements Log {
      constructor(readonly next: Log) {}
    }
    fails(() => build(provide<Log>(Timed)), CircularDependencyError, 'Register what it wraps under another token');
  });
});

test("provide<T>() constructs a global class, and one of Node's", () => {
  const context = contextOf(
    provide<EventEmitter>(),
    provide<AbortController>({ scope: 'job' }),
    provide<Set<string>>(),
  );
  assert.ok(context.get<EventEmitter>() instanceof EventEmitter);
  assert.ok(context.createChildScope('job').get<AbortController>() instanceof AbortController);
  assert.deepEqual(context.get<Set<string>>(), new Set());
});
