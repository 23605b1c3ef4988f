import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Injector } from 'mortise';
import type { InjectorContext, Lazy } from 'mortise';
import { contextOf, resource, settle } from './support.js';

setFlagsFromString('--expose-gc');
const gc: () => void = runInNewContext('gc');

/** How many of 100 objects, enough to turn a resolver hot, outlive a collection while `owner` lives on. */
async function survivors<T>(owner: T, use: (owner: T) => unknown) {
  const refs: WeakRef<object>[] = [];
  const track = async () => void refs.push(new WeakRef((await use(owner)) as object));
  for (let round = 0; round < 100; round++) await track();
  // The engine's background compiler can hold on to an object for a while.
  const alive = () => refs.filter((ref) => ref.deref()).length;
  for (let attempt = 0; attempt < 20 && alive() > 0; attempt++) await settle().then(gc);
  assert.ok(owner);
  return alive();
}

class Clock {
  now = 0;
}
class Page {
  constructor(
    readonly context: InjectorContext,
    readonly clock: Lazy<Clock>,
  ) {}
}
const container = () =>
  contextOf(
    Clock,
    { provide: Page, scope: 'http' },
    { provide: 'request', scope: 'http', useValue: undefined },
    { provide: 'slow', scope: 'http', useFactory: async () => ({}) },
    { provide: 'broken', scope: 'http', useFactory: async () => assert.fail() },
    { provide: 'file', scope: 'http', useFactory: () => resource([], 'file') },
    { provide: 'temporary', transient: true, useFactory: () => resource([], 'temporary') },
  );
const inScope = (use: (scope: InjectorContext) => unknown) =>
  survivors(container(), async (root) => {
    const scope = root.createChildScope('http');
    await use(scope);
    return scope.scope;
  });

test('a scope with nothing to dispose is referenced by nothing', async () => {
  assert.equal(await inScope((scope) => [scope.set('request', {}), scope.get(Page).clock()]), 0);
});

test('nor is one whose async factories have finished or failed', async () => {
  assert.equal(await inScope((scope) => Promise.allSettled([scope.getAsync('slow'), scope.getAsync('broken')])), 0);
});

test('a scope with something to dispose is kept until it is disposed, and no longer', async () => {
  assert.equal(await inScope((scope) => scope.get('file')), 100);
  assert.equal(await inScope((scope) => (scope.get('file'), scope.dispose())), 0);
});

test('a transient fetched from the root is not kept', async () => {
  assert.equal(await survivors(container(), (root) => root.get('temporary')), 0);
});

test('a parent injector does not keep its children', async () => {
  const child = (parent: Injector) => Injector.from([Page], parent).get(Page);
  assert.equal(await survivors(Injector.from([Clock]), child), 0);
});

test('a disposed container lets go of its singletons', async () => {
  const use = async (kept: InjectorContext[]) => {
    const context = contextOf(Clock);
    kept.push(context);
    const clock = context.get(Clock);
    await context.dispose();
    return clock;
  };
  assert.equal(await survivors([], use), 0);
});
