import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import {
  AsyncProviderError,
  CircularDependencyError,
  ConfigurationInvalidError,
  DependenciesUnmetError,
  Injector,
  InjectorError,
  InjectorModule,
  provide,
  ServiceNotFoundError,
  typeOf,
} from 'mortise';
import type { Inject, InjectorContext } from 'mortise';
import { build, contextOf, fails, moduleOf, rootOf, value } from './support.js';

interface Mailer {
  send?(): void;
}
class SmtpMailer implements Mailer {}
class Visitor {}
class Signup {
  constructor(
    readonly visitor: Visitor,
    readonly mailer: Mailer,
  ) {}
}
class Accounts {
  constructor(readonly signup: Signup) {}
}
class Hen {
  constructor(readonly egg: Egg) {}
}
class Egg {
  constructor(readonly hen: Hen) {}
}
const needing = (name: string, ...inject: string[]) => ({ provide: name, inject, useFactory: Array.of });
const kinds = (error: InjectorError) => error.problems.map(({ kind }) => kind);

function placeOf(text: string) {
  const lines = readFileSync(new URL(import.meta.url), 'utf8').split('\n');
  return `test/container/errors.test.ts:${lines.findIndex((line) => line.includes(text)) + 1}`;
}

describe('the build', () => {
  test('every error class extends InjectorError, and has its own name', () => {
    const classes = [AsyncProviderError, CircularDependencyError, ConfigurationInvalidError, DependenciesUnmetError];
    for (const errorClass of [...classes, ServiceNotFoundError]) {
      const error = new errorClass('text');
      assert.ok(error instanceof InjectorError && error instanceof Error);
      assert.equal(String(error), `${errorClass.name}: text`);
    }
  });

  test('it reports every independent problem at once, unused providers included', () => {
    const context = contextOf(value('fine', 1), { provide: Visitor, scope: 'http' }, Signup, Hen, Egg);
    const error = fails(() => context.get('fine'), DependenciesUnmetError, '3 problems', '1. ', '2. ', '3. ');
    assert.deepEqual(kinds(error).sort(), ['cycle', 'missing', 'scope']);
    for (const problem of error.problems) assert.ok(error.message.includes(problem.message));
  });

  test('there is no follow-on noise from the consumers of a broken provider', () => {
    const error = fails(() => build(Accounts, Signup, Visitor), DependenciesUnmetError, '1 problem ');
    assert.deepEqual(kinds(error), ['missing']);
    const invalid = { provide: 'a', useFactory: undefined as never };
    assert.deepEqual(kinds(fails(() => build(invalid, needing('b', 'a')), InjectorError)), ['invalid']);
  });

  test('a cycle is reported once, and separate cycles separately', () => {
    const providers = [needing('x', 'a'), needing('a', 'b'), needing('b', 'c'), needing('c', 'a'), Hen, Egg];
    assert.deepEqual(kinds(fails(() => build(...providers), CircularDependencyError)), ['cycle', 'cycle']);
  });

  test('nothing is made when it fails', () => {
    fails(() => contextOf({ provide: 'a', useFactory: () => assert.fail() }, Signup).get('a'), DependenciesUnmetError);
  });

  test('undefined in a provider list names its position, and suspects an import cycle', () => {
    fails(() => build(Visitor, undefined as never), InjectorError, /\b2\b/, 'undefined', 'import cycle');
  });

  test('so does undefined as a token', () => {
    fails(() => build({ provide: undefined as never, useValue: 1 }), InjectorError, 'import cycle');
    fails(() => build(needing('a', undefined as never)), InjectorError, 'import cycle');
    fails(() => build({ provide: 'a', useExisting: undefined as never }), InjectorError, 'import cycle');
  });

  test('a parameter with no type is never filled with undefined in silence', () => {
    // @ts-expect-error The parameter has no type on purpose.
    const useFactory = (mystery) => mystery;
    fails(() => build({ provide: 'a', useFactory }), InjectorError, 'mystery');
  });
});

describe('messages', () => {
  test('a missing dependency gives the consumer, the parameter, its type, the line and the chain', () => {
    const place = placeOf('readonly mailer: Mailer');
    const parts = ['Signup', 'parameter 2', '"mailer"', 'Mailer', `at ${place}`, 'Accounts -> Signup'];
    const [problem] = fails(() => build(Accounts, Signup, Visitor), DependenciesUnmetError, ...parts).problems;
    assert.deepEqual([problem.at, problem.chain], [place, ['Accounts', 'Signup']]);
  });

  test('a module that has it but does not export it is named', () => {
    class MailModule extends InjectorModule {}
    const context = rootOf([Signup, Visitor], new MailModule([SmtpMailer]));
    fails(() => context.get(Signup), DependenciesUnmetError, 'SmtpMailer', 'MailModule', 'export');
  });

  test('so is the module where an export stops', () => {
    class Platform extends InjectorModule {}
    const context = rootOf([Signup, Visitor], new Platform().addImport(moduleOf([SmtpMailer], [SmtpMailer])));
    fails(() => context.get(Signup), DependenciesUnmetError, 'SmtpMailer', 'Platform', 'export');
  });

  test('a near name is suggested, at build and at get', () => {
    fails(() => build(value('database', 1), needing('a', 'databse')), DependenciesUnmetError, 'database');
    fails(() => contextOf(value('database', 1)).get('databse'), ServiceNotFoundError, 'database');
  });

  test('a namesake from another declaration is pointed out', () => {
    class Visitor {}
    fails(() => build(Visitor, Signup, SmtpMailer), DependenciesUnmetError, /same name|different|another/);
  });

  test('a scope violation gives the line, the danger and the way out', () => {
    const parts = [placeOf('readonly visitor: Visitor'), 'Signup is a singleton', 'Give Signup scope "http"'];
    fails(() => build({ provide: Visitor, scope: 'http' }, Signup, SmtpMailer), DependenciesUnmetError, ...parts);
  });

  test('a cycle is drawn, with its line, and Lazy is suggested', () => {
    fails(() => build(Hen, Egg), CircularDependencyError, 'Hen -> Egg -> Hen', 'Lazy<', /errors\.test\.ts:\d+/);
  });

  test('a class that asks for itself is a cycle', () => {
    class Snake {
      constructor(readonly tail: Snake) {}
    }
    fails(() => build(Snake), CircularDependencyError, 'Snake -> Snake');
  });

  test('a required dependency with no value gives the consumer, the parameter and the line', () => {
    const context = contextOf({ provide: Visitor, useValue: undefined }, Signup, SmtpMailer, Accounts);
    fails(
      () => context.get(Accounts),
      DependenciesUnmetError,
      'Signup',
      '"visitor"',
      placeOf('readonly visitor: Visitor'),
    );
  });
});

describe('at get', () => {
  const asking = (name: string, other: string, options: object) => ({
    provide: name,
    useFactory: (context: InjectorContext) => context.get(other),
    ...options,
  });

  for (const [name, lifetime] of Object.entries({
    singletons: {},
    scoped: { scope: 'job' },
    transients: { transient: true },
  })) {
    test(`a cycle hidden inside a factory's own lookups is an error among ${name}`, () => {
      const scope = contextOf(asking('a', 'b', lifetime), { ...needing('b', 'a'), ...lifetime }).createChildScope(
        'job',
      );
      for (let round = 0; round < 2; round++)
        fails(() => scope.get('a'), CircularDependencyError, /a -> b -> a|b -> a -> b/);
    });

    test(`an error from user code passes through as it is, and the next get tries again, among ${name}`, () => {
      const failures: unknown[] = [new Error('first'), 'second', undefined];
      class Flaky {
        constructor() {
          if (failures.length > 0) throw failures.shift();
        }
      }
      class User {
        flaky!: Inject<Flaky>;
      }
      const scope = contextOf({ provide: Flaky, ...lifetime }, { provide: User, ...lifetime }).createChildScope('job');
      for (const expected of failures.slice()) {
        assert.throws(
          () => scope.get(User),
          (error) => error === expected,
        );
      }
      assert.ok(scope.get(User).flaky instanceof Flaky);
      assert.equal(scope.instantiationCount(Flaky), 1);
    });
  }

  test('a transient may look itself up, as long as that ends', () => {
    let depth = 0;
    const useFactory = (context: InjectorContext) => (depth++ < 3 ? [context.get('tree')] : []);
    assert.deepEqual(contextOf({ provide: 'tree', transient: true, useFactory }).get('tree'), [[[[]]]]);
  });

  test('a factory may catch the failure of its own lookup', () => {
    const useFactory = (context: InjectorContext) => fails(() => context.get('a'), CircularDependencyError).name;
    assert.equal(contextOf({ provide: 'a', useFactory }).get('a'), 'CircularDependencyError');
  });
});

test('a factory that hides its parameters behind a rest parameter is a build error until it lists them', () => {
  const useFactory = (...args: unknown[]) => args;
  const name = { provide: 'name', useValue: 'ada' };
  assert.throws(
    () => Injector.from([name, { provide: 'all', useFactory }]),
    /factory of all takes parameters.*inject/s,
  );
  assert.deepEqual(Injector.from([name, { provide: 'all', useFactory, inject: ['name'] }]).get('all'), ['ada']);
});

test('a class that is named like a missing interface is told to implement it, unless it does', () => {
  interface Courier {
    send(): void;
  }
  class ElectricBikeCourier {
    send() {}
  }
  class Store {
    constructor(readonly courier: Courier) {}
  }
  class FullyInsuredCourier implements Courier {
    constructor(readonly inner: Courier) {}
    send() {}
  }
  const hint = 'ElectricBikeCourier neither extends nor implements';
  fails(() => Injector.from([ElectricBikeCourier, Store]), DependenciesUnmetError, hint);
  fails(() => Injector.from([FullyInsuredCourier]), DependenciesUnmetError, 'Add a provider for it');
});

test('the fix for a tie between providers of types is code that works', () => {
  interface Queue {
    name: string;
  }
  interface Fast extends Queue {}
  interface Slow extends Queue {}
  const providers = [provide<Fast>({ useValue: { name: 'fast' } }), provide<Slow>({ useValue: { name: 'slow' } })];
  const fix = 'provide<Queue>({ useExisting: typeOf<Slow>() })';
  fails(() => Injector.from(providers).get<Queue>(), DependenciesUnmetError, fix);
  const chosen = provide<Queue>({ useExisting: typeOf<Slow>() });
  assert.equal(Injector.from([...providers, chosen]).get<Queue>().name, 'slow');
});
