import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  DependenciesUnmetError,
  InjectionToken,
  InjectorError,
  provide,
  ServiceNotFoundError,
  TransientInjectionTarget,
  typeOf,
} from 'mortise';
import type { Inject, Lazy } from 'mortise';
import { build, contextOf, fails, value } from './support.js';

interface Mailer {
  send(): string;
}
class Smtp implements Mailer {
  send() {
    return 'smtp';
  }
}
class Clock {
  now = 0;
}

describe('provider forms', () => {
  test('a bare class makes one instance, on demand', () => {
    let made = 0;
    class Counted {
      number = ++made;
    }
    const injector = build(Counted);
    assert.equal(made, 0);
    assert.equal(injector.get(Counted), injector.get(Counted));
    assert.equal(made, 1);
  });

  test('an object with only provide makes one instance of that class', () => {
    const context = contextOf({ provide: Clock });
    assert.ok(context.get(Clock) instanceof Clock);
    assert.equal(context.get(Clock), context.get(Clock));
  });

  test('the last registration of a token wins, and the earlier one is not checked', () => {
    const context = contextOf({ provide: 'a', useFactory: (clock: Clock) => clock }, value('a', 2));
    assert.equal(context.get('a'), 2);
  });

  test('useClass registers only its token', () => {
    const context = contextOf({ provide: 'mailer', useClass: Smtp });
    assert.ok(context.get('mailer') instanceof Smtp);
    fails(() => context.get(Smtp), ServiceNotFoundError, 'Smtp');
  });

  test('useClass makes its own instance', () => {
    const context = contextOf(Smtp, { provide: 'mailer', useClass: Smtp });
    assert.notEqual(context.get('mailer'), context.get(Smtp));
  });

  test('useExisting is an alias of any token', () => {
    const port = new InjectionToken<number>('port');
    const context = contextOf(
      provide<Mailer>(Smtp),
      Clock,
      { provide: port, useValue: 80 },
      { provide: 'class', useExisting: Clock },
      { provide: 'string', useExisting: 'class' },
      { provide: 'type', useExisting: typeOf<Mailer>() },
      { provide: 'token', useExisting: port },
    );
    assert.equal(context.get('string'), context.get(Clock));
    assert.equal(context.get('type'), context.get<Mailer>());
    assert.equal(context.get('token'), 80);
  });

  test('an alias of a transient is as fresh as its target', () => {
    const context = contextOf({ provide: Clock, transient: true }, { provide: 'clock', useExisting: Clock });
    assert.notEqual(context.get('clock'), context.get('clock'));
  });

  test('an alias of nothing fails the build', () => {
    fails(() => build({ provide: 'clock', useExisting: Clock }), DependenciesUnmetError, 'Clock');
  });

  test('a provider that cannot make anything fails the build', () => {
    fails(() => build({ provide: 'nothing' }), InjectorError, 'nothing');
    fails(() => build({ provide: 'a', useFactory: 5 as never }), InjectorError, 'useFactory');
    fails(() => build({ provide: 'a', useClass: undefined }), InjectorError, 'useClass');
    fails(() => build({ useValue: 1 } as never), InjectorError, 'provide');
    fails(() => build('text' as never), InjectorError);
  });
});

describe('provide<T>()', () => {
  test('a class means useClass', () => {
    assert.ok(contextOf(provide<Mailer>(Smtp)).get<Mailer>() instanceof Smtp);
  });

  test('a function means useFactory, and its parameters are injected', () => {
    function named(clock: Clock): Mailer {
      return { send: () => `named ${clock.now}` };
    }
    const arrow = provide<Mailer>((clock: Clock) => ({ send: () => `arrow ${clock.now}` }));
    assert.equal(contextOf(Clock, arrow).get<Mailer>().send(), 'arrow 0');
    assert.equal(contextOf(Clock, provide<Mailer>(named)).get<Mailer>().send(), 'named 0');
  });

  test('an object holds provider options', () => {
    const smtp = new Smtp();
    assert.equal(contextOf(provide<Mailer>({ useValue: smtp })).get<Mailer>(), smtp);
    const context = contextOf(provide<Mailer>({ useClass: Smtp, transient: true }));
    assert.notEqual(context.get<Mailer>(), context.get<Mailer>());
  });

  test('nothing, or options alone, means "construct T"', () => {
    assert.ok(contextOf(provide<Clock>()).get(Clock) instanceof Clock);
    const scope = contextOf(provide<Clock>({ scope: 'job' })).createChildScope('job');
    assert.ok(scope.get<Clock>() instanceof Clock);
  });

  test('an interface cannot be constructed', () => {
    fails(() => build(provide<Mailer>()), InjectorError, 'Mailer');
  });
});

describe('values', () => {
  class Needs {
    constructor(readonly thing: Inject<unknown, 'thing'>) {}
  }
  class Wants {
    constructor(readonly thing?: Inject<unknown, 'thing'>) {}
  }

  for (const [form, provider] of [
    ['useValue', { provide: 'thing', useValue: undefined }],
    ['a factory', { provide: 'thing', useFactory: () => undefined }],
    ['a transient factory', { provide: 'thing', useFactory: () => undefined, transient: true }],
  ] as const) {
    test(`undefined from ${form} suits an optional consumer and fails a required one`, () => {
      const context = contextOf(provider, Needs, Wants);
      assert.equal(context.get(Wants).thing, undefined);
      fails(() => context.get(Needs), DependenciesUnmetError, 'thing', 'Needs');
      fails(() => context.get('thing'), ServiceNotFoundError, 'thing');
    });
  }

  test("a factory's undefined is cached", () => {
    let runs = 0;
    const context = contextOf({ provide: 'thing', useFactory: () => void runs++ });
    context.getOrUndefined('thing');
    context.getOrUndefined('thing');
    assert.equal(runs, 1);
  });

  for (const falsy of [null, 0, '', false, NaN]) {
    test(`${falsy === '' ? 'an empty string' : falsy} is a value like any other, and is cached`, () => {
      for (const scope of [undefined, 'job']) {
        let runs = 0;
        const root = contextOf(
          { provide: 'thing', scope, useFactory: () => (runs++, falsy) },
          { provide: Needs, scope },
        );
        const context = root.createChildScope('job');
        assert.deepEqual([context.get('thing'), context.get('thing'), context.get(Needs).thing], [falsy, falsy, falsy]);
        assert.equal(runs, 1);
      }
      assert.equal(contextOf(value('thing', falsy), Needs).get(Needs).thing, falsy);
    });
  }
});

describe('transients', () => {
  class Log {
    constructor(readonly target: TransientInjectionTarget) {}
  }
  class Orders {
    constructor(readonly log: Log) {}
  }

  test('each consumer, each parameter and each get has a new value', () => {
    class Pair {
      constructor(
        readonly first: Clock,
        readonly second: Clock,
      ) {}
    }
    const context = contextOf({ provide: Clock, transient: true }, Pair);
    const { first, second } = context.get(Pair);
    assert.equal(new Set([first, second, context.get(Clock), context.get(Clock)]).size, 4);
  });

  test("TransientInjectionTarget holds the consumer's token", () => {
    class Users {
      log!: Inject<Log>;
    }
    const context = contextOf({ provide: Log, transient: true }, Orders, Users, {
      provide: 'report',
      useFactory: (log: Log) => log,
    });
    assert.equal(context.get(Orders).log.target.token, Orders);
    assert.equal(context.get(Users).log.target.token, Users);
    assert.equal(context.get<Log>('report').target.token, 'report');
  });

  test('a transient factory may ask for the target too', () => {
    const useFactory = (target: TransientInjectionTarget) => new Log(target);
    assert.equal(contextOf({ provide: Log, transient: true, useFactory }, Orders).get(Orders).log.target.token, Orders);
  });

  test('the target is the consumer, through an alias or Lazy as well', () => {
    class ByAlias {
      constructor(readonly log: Inject<Log, 'log'>) {}
    }
    class Later {
      constructor(readonly log: Lazy<Log>) {}
    }
    const context = contextOf({ provide: Log, transient: true }, { provide: 'log', useExisting: Log }, ByAlias, Later);
    assert.equal(context.get(ByAlias).log.target.token, ByAlias);
    assert.equal(context.get(Later).log().target.token, Later);
  });

  test('a direct get has no consumer: an optional target is undefined, and a required one an error', () => {
    class Relaxed {
      constructor(readonly target?: TransientInjectionTarget) {}
    }
    const context = contextOf({ provide: Relaxed, transient: true }, { provide: Log, transient: true });
    assert.equal(context.get(Relaxed).target, undefined);
    fails(() => context.get(Log), DependenciesUnmetError, 'TransientInjectionTarget');
  });

  test('a provider that is not transient may not ask for the target', () => {
    fails(() => build(Log), InjectorError, 'Log', 'TransientInjectionTarget', 'transient');
    fails(() => build({ provide: Log, scope: 'job' }), InjectorError, 'TransientInjectionTarget');
  });
});
