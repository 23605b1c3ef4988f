import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BuildContext, CircularDependencyError, DependenciesUnmetError, ServiceNotFoundError } from 'mortise';
import type { Inject as Injected, Lazy } from 'mortise';
import { AnnotatorProvider, Container, Inject, Injectable, LifeTime } from 'mortise/compat/container-ioc';

class Sign {
  constructor(@Inject('text') readonly text: unknown) {}
}
const text = (useValue: unknown) => ({ token: 'text', useValue });

function containerOf(...providers: Extract<Parameters<Container['register']>[0], readonly unknown[]>) {
  const container = new Container();
  container.register(providers);
  return container;
}

test('classes are cached and factories run each time, unless a life time says otherwise', () => {
  class Plain {}
  const container = containerOf(
    Plain,
    { token: 'fresh class', useClass: Plain, lifeTime: LifeTime.PerRequest },
    { token: 'factory', useFactory: () => ({}) },
    { token: 'kept factory', useFactory: () => ({}), lifeTime: LifeTime.Persistent },
  );
  const isCached = (token: string | typeof Plain) => container.resolve(token) === container.resolve(token);
  assert.deepEqual([Plain, 'fresh class', 'factory', 'kept factory'].map(isCached), [true, false, false, true]);
});

test('falsy values are resolved, injected and cached', () => {
  for (const value of [undefined, null, 0, '', false, NaN]) {
    let runs = 0;
    const kept = { token: 'text', useFactory: () => (runs++, value), lifeTime: LifeTime.Persistent };
    for (const container of [containerOf(Sign, text(value)), containerOf(Sign, kept)]) {
      assert.deepEqual([container.resolve('text'), container.resolve(Sign).text], [value, value]);
    }
    assert.equal(runs, 1);
  }
});

test("resolve is synchronous: a factory's promise is the value, and a kept one is made once", () => {
  const promises: Promise<void>[] = [];
  const useFactory = () => promises[promises.push(Promise.resolve()) - 1];
  const container = containerOf(Sign, { token: 'text', useFactory, lifeTime: LifeTime.Persistent });
  assert.equal(container.resolve(Sign).text, promises[0]);
  container.register(class Later {});
  assert.deepEqual([container.resolve('text') === promises[0], promises.length], [true, 1]);
});

test('only what is resolved can fail, and registering what was missing mends it', () => {
  const container = containerOf(Sign, { token: 'fine', useValue: 1 });
  assert.equal(container.resolve('fine'), 1);
  assert.throws(() => container.resolve('text'), ServiceNotFoundError);
  for (let attempt = 0; attempt < 2; attempt++) {
    assert.throws(() => container.resolve(Sign), {
      constructor: DependenciesUnmetError,
      message: /Nothing provides text, which Sign asks for as parameter 1/,
    });
  }
  assert.equal(container.resolve('fine'), 1);
  container.register(text('open'));
  assert.equal(container.resolve(Sign).text, 'open');
});

test('a later registration replaces an earlier one, and other instances stay as they were made', () => {
  const container = containerOf(Sign, text('open'), { token: 'unmade', useClass: Sign });
  const sign = container.resolve(Sign);
  container.register(text('closed'));
  assert.equal(container.resolve(Sign), sign);
  assert.deepEqual(
    [sign.text, container.resolve('text'), container.resolve('unmade').text],
    ['open', 'closed', 'closed'],
  );
  container.register(Sign);
  assert.equal(container.resolve(Sign).text, 'closed');
});

test('a resolver that has turned hot sees a replacement too, in a scope as well', () => {
  const fresh = { token: Sign, lifeTime: LifeTime.PerRequest };
  const parent = containerOf(fresh);
  const child = parent.createScope();
  child.register({ token: 'read', useFactory: (sign: Sign) => sign.text, inject: [Sign] });
  for (const value of ['open', 'closed', undefined]) {
    parent.register(text(value));
    for (let call = 0; call < BuildContext.compileAfter * 2; call++) {
      assert.deepEqual([child.resolve('read'), parent.resolve(Sign).text], [value, value]);
    }
  }
});

test('a replacement may need a consumer of what it replaces, once that consumer exists', () => {
  const container = containerOf(Sign, text('open'));
  container.resolve(Sign);
  container.register({ token: 'text', useFactory: (sign: Sign) => `was ${sign.text}`, inject: [Sign] });
  assert.equal(container.resolve('text'), 'was open');
});

test('a constructor may register and resolve while it runs, and is still made once', () => {
  let made = 0;
  class Plugin {
    readonly sign: Sign;
    constructor() {
      made++;
      container.register([Sign, text('late')]);
      this.sign = container.resolve(Sign);
    }
  }
  const container = containerOf(Plugin, { token: 'both', useFactory: (...all) => all, inject: [Plugin, Plugin] });
  assert.equal(container.resolve('both')[1].sign.text, 'late');
  assert.deepEqual([container.resolve(Plugin).sign === container.resolve(Sign), made], [true, 1]);
});

test('a scope falls back to its ancestors, later registrations included, and shares their instances', () => {
  const root = new Container();
  const grandchild = root.createScope().createScope();
  assert.throws(() => grandchild.resolve(Sign), ServiceNotFoundError);
  root.register(Sign);
  assert.throws(() => grandchild.resolve(Sign), /Nothing provides text/);
  root.register(text('open'));
  assert.equal(grandchild.resolve(Sign), root.resolve(Sign));
});

test("a parent builds with its own providers, and never sees a scope's", () => {
  const parent = containerOf(Sign, text('parent'));
  const child = parent.createScope();
  child.register([text('child'), { token: 'own', useClass: Sign }]);
  assert.deepEqual([child.resolve(Sign).text, child.resolve('own').text], ['parent', 'child']);
  assert.throws(() => parent.resolve('own'), ServiceNotFoundError);
});

test("a subclass in a scope does not hide the parent's provider of the base", () => {
  class Neon extends Sign {}
  const child = containerOf(Sign, text('open')).createScope();
  child.register(Neon);
  assert.deepEqual([child.resolve(Sign).constructor, child.resolve(Neon).text], [Sign, 'open']);
});

test("a cycle is reported with its path, one in a factory's own lookups too", () => {
  const container = containerOf(
    Sign,
    { token: 'text', useFactory: (sign) => sign, inject: [Sign] },
    { token: 'again', useFactory: (): unknown => container.resolve('again') },
  );
  const cycle = { constructor: CircularDependencyError, message: /Sign -> text -> Sign|text -> Sign -> text/ };
  assert.throws(() => container.createScope().resolve(Sign), cycle);
  assert.throws(() => container.resolve('again'), CircularDependencyError);
});

test("the transform's types fill the parameters that have no @Inject", () => {
  interface Lamp {
    readonly lit: boolean;
  }
  class Bulb implements Lamp {
    lit = true;
  }
  class Awning {}
  class Window {
    constructor(
      readonly lamp: Lamp,
      @Inject('text') readonly text: string,
      readonly awning: Awning | undefined,
      readonly sign: Lazy<Sign>,
      @Inject('absent') readonly panes = 4,
    ) {}
  }
  const container = containerOf(Bulb, Window, Sign, text('open'), {
    token: 'lit',
    useFactory: (lamp: Lamp) => lamp.lit,
  });
  const { lamp, text: shown, awning, sign, panes } = container.resolve(Window);
  assert.deepEqual([shown, awning, sign().text, panes, container.resolve('lit')], ['open', undefined, 'open', 4, true]);
  assert.equal(container.resolve<Lamp>(), lamp);
});

test('a cycle of properties survives later registrations', () => {
  class Left {
    right!: Injected<Right>;
  }
  class Right {
    left!: Injected<Left>;
    text!: Injected<string, 'text'>;
  }
  const container = containerOf(Left, Right, { token: 'text', useFactory: () => assert.fail('not yet') });
  assert.throws(() => container.resolve(Left), /not yet/);
  container.register(text('open'));
  const left = container.resolve(Left);
  container.register(Sign);
  assert.deepEqual([container.resolve(Right).left === left, left.right.text], [true, 'open']);
});

test("a subclass with a constructor of its own neither takes nor changes its base's annotations", () => {
  class Priced extends Sign {
    constructor(@Inject('price') price: number) {
      super(price);
    }
  }
  class Blank extends Sign {
    constructor() {
      super('');
    }
  }
  assert.equal(containerOf(Priced, { token: 'price', useValue: 3 }).resolve(Priced).text, 3);
  assert.equal(containerOf(Blank).resolve(Blank).text, '');
  assert.equal(containerOf(Sign, text('open')).resolve(Sign).text, 'open');
});

test('after AnnotatorProvider.set, annotations are kept and read by that annotator alone', (t) => {
  const original = AnnotatorProvider.get();
  t.after(() => AnnotatorProvider.set(original));
  const kept = new Map<unknown, Record<string, unknown>>();
  AnnotatorProvider.set({
    defineMetadata: (key, value, target) => kept.set(target, { ...kept.get(target), [key]: value }),
    getMetadata: (key, target) => kept.get(target)?.[key],
  });
  @Injectable()
  class Poster {
    constructor(@Inject('text') readonly text: string) {}
  }
  assert.equal(containerOf(Poster, text('sale')).resolve(Poster).text, 'sale');
  assert.equal(Object.keys(kept.get(Poster)!).length, 2);
  kept.clear();
  assert.throws(() => containerOf(Poster, text('sale')).resolve(Poster), /Nothing provides string/);
});

test('a bad registration names its position and the fix, and registers nothing', () => {
  const container = new Container();
  assert.throws(() => container.register([Sign, undefined!]), /Provider 2 has no token\. Suspect an import cycle/);
  assert.throws(() => container.register({ provide: Sign } as never), /an object with `token`/);
  assert.throws(() => container.resolve(Sign), ServiceNotFoundError);
  assert.throws(() => containerOf({ token: 'a' }).resolve('a'), /a is not a class/);
  assert.throws(() => containerOf({ token: 'a', useClass: undefined }).resolve('a'), /useClass of a is undefined/);
  assert.throws(() => containerOf({ token: Sign, useFactory: undefined }).resolve(Sign), /useFactory of Sign is undef/);
  assert.throws(() => Inject('a')(Sign.prototype, undefined, 0), /goes on a constructor parameter/);
});

test('a Lazy that was handed out still works after a later registration has made a cycle', () => {
  class Shop {
    constructor(readonly sign: Lazy<Sign>) {}
  }
  const container = containerOf(Shop, Sign, text('open'));
  const shop = container.resolve(Shop);
  container.register({ token: 'text', useFactory: (sign) => sign, inject: [Sign] });
  assert.throws(() => container.resolve(Sign), CircularDependencyError);
  assert.equal(shop.sign().text, 'open');
});
