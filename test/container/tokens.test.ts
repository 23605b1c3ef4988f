import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { DependenciesUnmetError, InjectionToken, InjectorError, provide, ServiceNotFoundError, typeOf } from 'mortise';
import type { Inject, ReceiveType, Token } from 'mortise';
import { build, contextOf, fails, value } from './support.js';

interface Mailer {
  send(): void;
}
class Clock {
  now = 0;
}

describe('tokens', () => {
  test('classes, functions, primitives, types and InjectionTokens are all tokens, compared by identity', () => {
    abstract class Shape {}
    const tokens: Token[] = [
      Clock,
      Shape,
      () => 1,
      () => 1,
      typeOf<Mailer>(),
      1,
      '1',
      1n,
      0,
      '',
      true,
      'true',
      false,
      NaN,
      Symbol('same'),
      Symbol('same'),
      'toString',
      '__proto__',
      'constructor',
      new InjectionToken('same'),
      new InjectionToken('same'),
      'same',
    ];
    const context = contextOf(...tokens.map((token, index) => ({ provide: token, useValue: index })));
    assert.deepEqual(
      tokens.map((token) => context.get(token)),
      [...tokens.keys()],
    );
  });

  test("the names of Object's members are not provided by themselves", () => {
    for (const token of ['toString', '__proto__', 'constructor']) {
      fails(() => contextOf().get(token), ServiceNotFoundError, token);
    }
  });

  test('a token that reads as code stays text', () => {
    const token = '"\'`); throw 1; /* ${1}\n';
    const context = contextOf(
      { provide: token, transient: true, scope: token, useFactory: () => 1 },
      { provide: 'user', transient: true, scope: token, inject: [token], useFactory: (one: number) => one + 1 },
    );
    assert.equal(context.createChildScope(token).get('user'), 2);
  });

  test('a class is the same token as a value and as a type', () => {
    const context = contextOf(Clock);
    assert.equal(context.get<Clock>(), context.get(Clock));
    assert.equal(context.get(typeOf<Clock>()), context.get(Clock));
  });

  test('two classes of one name are different tokens', () => {
    const other = () => {
      class Clock {}
      return Clock;
    };
    fails(() => contextOf(Clock).get(other()), ServiceNotFoundError, 'Clock');
  });

  test("a type and a string that spells the type's name are different tokens", () => {
    fails(() => contextOf(value('Mailer', 1)).get<Mailer>(), ServiceNotFoundError, 'Mailer');
  });

  test('an explicit token beats a type argument', () => {
    const other = new Clock();
    assert.equal(contextOf(Clock, value('other', other)).get<Clock>('other'), other);
  });

  test('get<T>() on a type parameter is a clear error', () => {
    const context = contextOf(Clock);
    const lookUp = <T>() => context.get<T>();
    fails(() => lookUp<Clock>(), InjectorError, 'type parameter');
  });

  test('a function that takes a ReceiveType can pass it on', () => {
    const context = contextOf(Clock);
    const lookUp = <T>(type: ReceiveType<T>) => context.get(type);
    assert.equal(lookUp(typeOf<Clock>()), context.get(Clock));
  });

  test('get with no token and no type says what is missing', () => {
    fails(() => contextOf().get(), InjectorError, 'no token');
  });
});

describe('keys written as types', () => {
  const symbol = Symbol('symbol');
  const injectionToken = new InjectionToken<string>('label');
  const text = 'text';
  const providers = [
    value('literal', 'a'),
    { provide: Clock, useValue: 'b' },
    { provide: symbol, useValue: 'c' },
    { provide: injectionToken, useValue: 'd' },
    value(text, 'e'),
  ];

  test('Inject<T, K> looks up a string literal, a class, or typeof a constant', () => {
    const useFactory = (
      a: Inject<string, 'literal'>,
      b: Inject<string, Clock>,
      c: Inject<string, typeof symbol>,
      d: Inject<string, typeof injectionToken>,
      e: Inject<string, typeof text>,
    ) => a + b + c + d + e;
    assert.equal(contextOf(...providers, { provide: 'all', useFactory }).get('all'), 'abcde');
  });

  test('a bare string literal, or typeof a constant, does the same', () => {
    const useFactory = (a: 'literal', c: typeof symbol, d: typeof injectionToken) => [a, c, d];
    assert.deepEqual(contextOf(...providers, { provide: 'all', useFactory }).get('all'), ['a', 'c', 'd']);
  });

  test('an alias of Inject<T, K> looks up K', () => {
    type Letter = Inject<string, 'literal'>;
    assert.equal(contextOf(...providers, { provide: 'one', useFactory: (a: Letter) => a }).get('one'), 'a');
  });

  test('Inject<T, K> does not fall back to T', () => {
    class Report {
      constructor(readonly clock: Inject<Clock, 'utc'>) {}
    }
    fails(() => build(Clock, Report), DependenciesUnmetError, 'utc');
  });
});

describe('type aliases', () => {
  type Url = string;
  type Path = string;
  type Timer = Clock;
  type Stopwatch = Timer;

  test('each alias is a token of its own', () => {
    const context = contextOf(provide<Url>({ useValue: 'url' }), provide<Path>({ useValue: 'path' }), {
      provide: 'both',
      useFactory: (url: Url, path: Path) => [url, path],
    });
    assert.deepEqual(context.get('both'), ['url', 'path']);
    fails(() => contextOf(provide<Url>({ useValue: 'url' })).get<Path>(), ServiceNotFoundError, 'Path');
  });

  test('an alias of a union, an array, an object type or a function is a token', () => {
    type Mode = 'on' | 'off';
    type Names = string[];
    type Point = { x: number };
    type Now = () => number;
    const context = contextOf(
      provide<Mode>({ useValue: 'on' }),
      provide<Names>({ useValue: ['ada'] }),
      provide<Point>({ useValue: { x: 1 } }),
      provide<Now>({ useValue: () => 2 }),
      { provide: 'all', useFactory: (mode: Mode, names: Names, point: Point, now: Now) => [mode, names, point, now()] },
    );
    assert.deepEqual(context.get('all'), ['on', ['ada'], { x: 1 }, 2]);
  });

  test('an alias of one named type that nobody provides falls back to that type, step by step', () => {
    const context = contextOf(Clock);
    assert.equal(context.get<Stopwatch>(), context.get(Clock));
  });

  test('a provided alias beats the type behind it, and does not stand in for it', () => {
    const timer = new Clock();
    const context = contextOf(Clock, provide<Timer>({ useValue: timer }));
    assert.equal(context.get<Timer>(), timer);
    assert.equal(context.get<Stopwatch>(), timer);
    assert.notEqual(context.get<Clock>(), timer);
  });
});

describe('types that name nothing', () => {
  const factories = {
    string: { useFactory: (x: string) => x },
    number: { useFactory: (x: number) => x },
    any: { useFactory: (x: any) => x },
    'an inline union': { useFactory: (x: Clock | Mailer) => x },
    'an array': { useFactory: (x: Clock[]) => x },
    'an object type': { useFactory: (x: { now: number }) => x },
  };
  for (const [name, { useFactory }] of Object.entries(factories)) {
    test(`${name} matches nothing, and the error suggests an alias or Inject`, () => {
      const others = [Clock, value('string', 1), { provide: String, useValue: 1 }];
      fails(() => build(...others, { provide: 'user', useFactory }), DependenciesUnmetError, '"x"', 'alias', 'Inject<');
    });
  }

  test('providing one is an error too', () => {
    fails(() => build(provide<string>({ useValue: 'text' })), InjectorError, 'string', 'alias');
  });
});

test('getOrUndefined<T>() on a type parameter is a clear error too', () => {
  const find = <T>() => contextOf().getOrUndefined<T>();
  fails(find, ServiceNotFoundError, 'T is a type parameter');
});

test('a call with no type argument is told to write one', () => {
  fails(() => provide(() => 1), InjectorError, 'Write out the type argument');
});

test('typeof a constant is a token, whatever keys the constant has', () => {
  const release = { tag: 'v1', provider: 'aws' };
  assert.equal(contextOf(provide<typeof release>({ useValue: release })).get<typeof release>(), release);
});

test('a class with a private constructor can be aliased', () => {
  interface Named {
    name: string;
  }
  class Database {
    name = 'main';
    static open = () => new Database();
    private constructor() {}
  }
  const context = contextOf(provide<Database>(Database.open), provide<Named>({ useExisting: Database }));
  assert.equal(context.get<Named>(), context.get(Database));
});
