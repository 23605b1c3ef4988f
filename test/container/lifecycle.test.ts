import assert from 'node:assert/strict';
import { beforeEach, describe, test } from 'node:test';
import { Injector, InjectorContext, InjectorError, onStart } from 'mortise';
import type { Inject, Lazy, NormalizedProvider } from 'mortise';
import { contextOf, fails, gate, moduleOf, rejects, resource, rootOf, settle } from './support.js';

let log: string[];
beforeEach(() => void (log = []));

/** A provider of something disposable, which logs its name when it ends. */
function held(name: string, inject: string[] = [], options: object = {}): NormalizedProvider {
  return { provide: name, inject, useFactory: () => resource(log, name), ...options };
}
const scoped = { scope: 'job' };
const transient = { transient: true };

describe('start', () => {
  test('it makes every singleton, private ones too, and nothing else', async () => {
    const made = (name: string, options = {}) => ({ provide: name, useFactory: () => log.push(name), ...options });
    await rootOf([made('a'), made('b', scoped), made('c', transient)], moduleOf([made('private')])).start();
    assert.deepEqual(log.sort(), ['a', 'private']);
  });

  test('hooks run once all is made, dependencies first, one at a time, once', async () => {
    class Db {
      async [onStart]() {
        await settle();
        log.push('db');
      }
    }
    class Server {
      constructor(readonly db: Db) {}
      [onStart]() {
        log.push('server');
      }
    }
    const last = { provide: 'last', useFactory: async () => log.push('made') };
    const context = contextOf(Server, { provide: 'alias', useExisting: Db }, Db, last);
    await Promise.all([context.start(), context.start()]);
    await context.start();
    assert.deepEqual(log, ['made', 'db', 'server']);
  });

  test("a provider's start runs in place of the method, for a value too", async () => {
    const useValue = { name: 'value', [onStart]: () => assert.fail() };
    await contextOf({ provide: 'a', useValue, start: ({ name }) => log.push(name) }).start();
    assert.deepEqual(log, ['value']);
  });

  test('dependencies come first through transients, properties, and instances made earlier', async () => {
    const start = { start: ({ name }: { name: string }) => log.push(name) };
    class Top {
      name = 'top';
      middle!: Inject<object, 'middle'>;
    }
    const context = contextOf({ provide: Top, ...start }, held('middle', ['low'], transient), held('low', [], start));
    context.get(Top);
    await context.start();
    assert.deepEqual(log, ['low', 'top']);
  });

  test('if a factory fails, what was made is disposed, late arrivals too, and that error is thrown', async () => {
    const failure = new Error('refused');
    const context = contextOf(
      held('a', [], { start: () => assert.fail('started') }),
      held('slow', ['a'], { useFactory: () => settle().then(() => resource(log, 'slow')) }),
      { provide: 'broken', useFactory: () => Promise.reject(failure) },
    );
    await assert.rejects(context.start(), (error) => error === failure);
    assert.deepEqual(log, ['slow', 'a']);
  });

  test('if a hook fails, later hooks do not run, and a failing disposal does not hide the error', async () => {
    const failure = new Error('port in use');
    const context = contextOf(
      held('a'),
      held('b', ['a'], { start: () => Promise.reject(failure), dispose: () => assert.fail('noise') }),
      held('c', ['b'], { start: () => log.push('started') }),
    );
    await assert.rejects(context.start(), (error) => error === failure);
    assert.deepEqual(log, ['c', 'a']);
  });

  test('disposal during start waits for the running hook, and no later hook runs', async () => {
    const hook = gate();
    const context = contextOf(
      held('a', [], { start: () => hook.passed.then(() => log.push('a started')) }),
      held('b', ['a'], { start: () => log.push('b started') }),
    );
    const starting = rejects(context.start(), InjectorError, 'disposed');
    await settle();
    const disposing = context.dispose();
    await settle();
    hook.open();
    await Promise.all([starting, disposing]);
    assert.deepEqual(log, ['a started', 'b', 'a']);
  });

  test('start after disposal is an error', async () => {
    const [unused, started] = [contextOf(), contextOf()];
    await started.start();
    for (const context of [unused, started]) {
      await context.dispose();
      await rejects(context.start(), InjectorError, 'disposed');
    }
  });
});

describe('disposal', () => {
  test('consumers end before their dependencies, one at a time, and what was never made is left out', async () => {
    const slowly = { dispose: ({ name }: { name: string }) => settle().then(() => log.push(name)) };
    const context = contextOf(held('b', ['c']), held('c'), held('a', ['c', 'b'], slowly), held('unused'));
    context.get('a');
    await context.dispose();
    assert.deepEqual(log, ['a', 'b', 'c']);
  });

  test("the provider's dispose beats Symbol.asyncDispose, which beats Symbol.dispose", async () => {
    const useFactory = () => ({ ...resource(log, 'sync'), [Symbol.asyncDispose]: async () => void log.push('async') });
    const context = contextOf(
      { provide: 'a', useFactory },
      { provide: 'b', useFactory, dispose: () => log.push('own') },
    );
    await context.start();
    await context.dispose();
    assert.deepEqual(log.sort(), ['async', 'own']);
  });

  test('await using disposes a context or a scope', async () => {
    {
      await using root = contextOf(held('shared'), held('own', ['shared'], scoped));
      {
        await using scope = root.createChildScope('job');
        scope.get('own');
      }
      assert.deepEqual(log, ['own']);
    }
    assert.deepEqual(log, ['own', 'shared']);
  });

  test('an object is disposed once, under however many tokens it goes', async () => {
    const passOn = { inject: ['a'], useFactory: (a: unknown) => a };
    const root = contextOf(
      held('a'),
      { provide: 'alias', useExisting: 'a' },
      { provide: 'same', ...passOn },
      { provide: 'borrowed', ...passOn, ...scoped },
    );
    await root.start();
    const scope = root.createChildScope('job');
    scope.get('borrowed');
    await scope.dispose();
    assert.deepEqual(log, []);
    await root.dispose();
    assert.deepEqual(log, ['a']);
  });

  test('it goes on past failures, and then throws them as one AggregateError', async () => {
    const [first, second] = [new Error('first'), new Error('second')];
    const context = contextOf(
      held('c'),
      held('b', ['c'], { dispose: () => Promise.reject(second) }),
      held('a', ['b'], { dispose: () => assert.fail(first) }),
    );
    context.get('a');
    await assert.rejects(context.dispose(), { name: 'AggregateError', errors: [first, second] });
    assert.deepEqual(log, ['c']);
    await context.dispose();
  });

  test('it waits for running factories, and disposes what they make', async () => {
    const slow = gate<object>();
    const context = contextOf(held('base'), held('slow', ['base'], { useFactory: () => slow.passed }));
    const getting = context.getAsync('slow').catch(() => {});
    const disposing = context.dispose();
    await settle();
    assert.deepEqual(log, []);
    slow.open(resource(log, 'slow'));
    await Promise.all([getting, disposing]);
    assert.deepEqual(log, ['slow', 'base']);
  });

  test('disposing twice is harmless, and the second call waits for the first', async () => {
    const context = contextOf(held('a', [], { dispose: () => settle().then(() => log.push('a')) }));
    context.get('a');
    void context.dispose();
    await context.dispose();
    assert.deepEqual(log, ['a']);
  });

  test('afterwards every lookup is an error', async () => {
    const root = contextOf(held('a'), held('b', [], scoped));
    const [resolve, early, open] = [
      root.resolve(undefined, 'a'),
      root.createChildScope('job'),
      root.createChildScope('job'),
    ];
    [early, open].forEach((scope) => scope.get('a'));
    await early.dispose();
    for (const token of ['a', 'b']) fails(() => early.get(token), InjectorError, 'disposed');
    fails(() => early.set('b', 1), InjectorError, 'disposed');
    assert.ok(root.get('a'));
    await root.dispose();
    const lookups = [
      () => root.get('a'),
      () => root.getOrUndefined('a'),
      resolve,
      () => open.get('a'),
      () => open.get('b'),
    ];
    for (const lookup of lookups) fails(lookup, InjectorError, 'disposed');
    await rejects(root.getAsync('a'), InjectorError, 'disposed');
  });

  test('disposing the root disposes open scopes first, and waits for those that are closing', async () => {
    const slowly = { ...scoped, dispose: () => settle().then(() => log.push('closing')) };
    const root = contextOf(held('shared'), held('open', ['shared'], scoped), held('closing', ['shared'], slowly));
    const [open, closing] = [root.createChildScope('job'), root.createChildScope('job')];
    open.get('open');
    closing.get('closing');
    void closing.dispose();
    await root.dispose();
    await open.dispose();
    assert.deepEqual([log.slice(0, 2).sort(), log.slice(2)], [['closing', 'open'], ['shared']]);
  });

  test('a consumer ends before what it got through Lazy', async () => {
    const useFactory = (lazy: Lazy<Inject<object, 'late'>>) => ({ ...resource(log, 'user'), lazy });
    const context = contextOf({ provide: 'user', useFactory }, held('late', ['base']), held('base'));
    context.get<{ lazy(): void }>('user').lazy();
    await context.dispose();
    assert.deepEqual(log, ['user', 'late', 'base']);
  });

  test('a consumer ends before what its properties hold', async () => {
    class User {
      late!: Inject<object, 'late'>;
      [Symbol.dispose] = () => log.push('user');
    }
    const context = contextOf(User, held('late'));
    context.get(User);
    await context.dispose();
    assert.deepEqual(log, ['user', 'late']);
  });

  test('an instance that clear forgot, or set replaced, is still disposed', async () => {
    const context = contextOf(held('a'));
    context.get('a');
    context.getRootInjector().clear();
    context.get('a');
    context.set('a', resource(log, 'given'));
    await context.dispose();
    assert.deepEqual(log, ['a', 'a']);
  });

  test("Lazy does not upset the order among a child injector's services", async () => {
    const lazy = {
      provide: 'c',
      useFactory: (late: Lazy<Inject<object, 'parent'>>) => ({ ...resource(log, 'c'), late }),
    };
    const parent = Injector.from([held('parent')]);
    const child = new InjectorContext(Injector.from([held('a'), held('b', ['a']), lazy], parent).module);
    await child.start();
    await child.dispose();
    assert.deepEqual(log, ['c', 'b', 'a']);
  });

  test("a child injector's context disposes its own services and spares its parent's", async () => {
    const parent = contextOf(held('parent'));
    const child = new InjectorContext(Injector.from([held('child', ['parent'])], parent.getRootInjector()).module);
    child.get('child');
    await child.dispose();
    assert.deepEqual(log, ['child']);
    await parent.dispose();
    assert.deepEqual(log, ['child', 'parent']);
  });
});

describe('ownership', () => {
  test("what came by useValue or set is the caller's, unless the provider has dispose", async () => {
    const dispose = ({ name }: { name: string }) => log.push(`disposed ${name}`);
    const root = contextOf(
      { provide: 'value', useValue: resource(log, 'value') },
      { provide: 'handed over', useValue: { name: 'value' }, dispose },
      { provide: 'set', useValue: undefined, ...scoped },
      { provide: 'set and handed over', useValue: undefined, ...scoped, dispose },
      { provide: 'never set', useValue: undefined, dispose },
    );
    await root.start();
    const scope = root.createChildScope('job');
    scope.set('set', resource(log, 'set'));
    scope.set('set and handed over', { name: 'set' });
    await root.dispose();
    assert.deepEqual(log, ['disposed set', 'disposed value']);
  });

  test("a transient fetched directly from the root is the caller's, with the transients inside it", async () => {
    const context = contextOf(
      held('outer', ['inner', 'shared'], transient),
      held('inner', [], transient),
      held('shared'),
    );
    context.get('outer');
    await context.getAsync('outer');
    await context.dispose();
    assert.deepEqual(log, ['shared']);
  });

  test('a transient fetched from a scope ends with the scope', async () => {
    const scope = contextOf(held('a', [], transient), held('b', ['a'], { ...transient, ...scoped })).createChildScope(
      'job',
    );
    ['a', 'b'].forEach((token) => scope.get(token));
    await scope.dispose();
    assert.deepEqual(log, ['b', 'a', 'a']);
  });

  test("a singleton's transient ends with the root, even if a scope asked first", async () => {
    const root = contextOf(held('part', [], transient), held('owner', ['part']));
    const scope = root.createChildScope('job');
    scope.get('owner');
    await scope.dispose();
    assert.deepEqual(log, []);
    await root.dispose();
    assert.deepEqual(log, ['owner', 'part']);
  });

  test('a transient made for a consumer that then failed is still disposed', async () => {
    const context = contextOf(
      held('part', [], transient),
      held('owner', ['part'], { useFactory: () => assert.fail('no') }),
    );
    assert.throws(() => context.get('owner'), /no/);
    await context.dispose();
    assert.deepEqual(log, ['part']);
  });
});
