import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  AsyncProviderError,
  BuildContext,
  CircularDependencyError,
  DependenciesUnmetError,
  InjectorError,
} from 'mortise';
import type { InjectorContext } from 'mortise';
import { contextOf, fails, resource } from './support.js';

class Clock {
  now = 0;
}
class Job {
  constructor(
    readonly clock: Clock,
    readonly input: 'input',
  ) {}
}

/** A container whose `Job` has been resolved often enough to be hot, with an input that the test can change. */
function warmed(lifetime: { scope?: string; transient?: boolean }) {
  const input = { make: (_context: InjectorContext): unknown => 1 };
  const useFactory = (context: InjectorContext) => input.make(context);
  const root = contextOf(Clock, { provide: Job, ...lifetime }, { provide: 'input', useFactory, ...lifetime });
  const next = () => root.createChildScope('job');
  // Once cold, so that the factory is known to be synchronous when the code is written.
  root.createChildScope('job').get('input');
  for (let round = 0; round <= BuildContext.compileAfter; round++) next().get(Job);
  return { root, next, input };
}

test('generated code takes over after compileAfter calls, unless it is forbidden', () => {
  const forbidden = process.execArgv.includes('--disallow-code-generation-from-strings');
  class Witness {
    generated = /\beval at\b/.test(new Error().stack!);
  }
  const context = contextOf({ provide: Witness, transient: true });
  for (let round = 0; round < BuildContext.compileAfter; round++) assert.equal(context.get(Witness).generated, false);
  assert.equal(context.get(Witness).generated, !forbidden);
  assert.equal(BuildContext.compileAfter, process.execArgv.join().includes('compile-at-once') ? 0 : 64);
});

test('a factory is called with no this, cold or hot', () => {
  const context = contextOf({
    provide: 'a',
    transient: true,
    useFactory() {
      return [this];
    },
  });
  for (let round = 0; round < 70; round++) assert.equal(context.get<unknown[]>('a')[0], undefined);
});

for (const [name, lifetime] of Object.entries({ transient: { transient: true }, scoped: { scope: 'job' } })) {
  test(`a hot ${name} resolver sees set and clear, and keeps counting`, () => {
    const { root, next } = warmed(lifetime);
    const clock = new Clock();
    root.set(Clock, clock);
    assert.equal(next().get(Job).clock, clock);
    root.getRootInjector().clear();
    assert.notEqual(next().get(Job).clock, clock);
    assert.equal(next().instantiationCount(Job), BuildContext.compileAfter + 3);
  });

  test(`a hot ${name} resolver copes with a factory that turns undefined, throws, or turns async`, async () => {
    const { next, input } = warmed(lifetime);
    input.make = () => undefined;
    fails(() => next().get(Job), DependenciesUnmetError, 'Job', 'input');
    input.make = () => assert.fail('broken');
    assert.throws(() => next().get(Job), /broken/);
    let runs = 0;
    input.make = async () => ++runs;
    const scope = next();
    fails(() => scope.get(Job), AsyncProviderError, 'input');
    assert.deepEqual([(await scope.getAsync(Job)).input, runs], [1, 1]);
    input.make = () => null;
    assert.equal(next().get(Job).input, null);
  });

  test(`a hot ${name} resolver notices a new hidden cycle`, () => {
    const { next, input } = warmed(lifetime);
    const scope = next();
    input.make = () => scope.get(Job);
    fails(() => scope.get(Job), CircularDependencyError, 'Job');
  });

  test(`a hot ${name} resolver notices a value that turns disposable, and then disposal`, async () => {
    const { root, next, input } = warmed(lifetime);
    const log: string[] = [];
    input.make = () => resource(log, 'input');
    const [closed, idle] = [next(), next()];
    closed.get(Job);
    await closed.dispose();
    assert.deepEqual(log, ['input']);
    fails(() => closed.get(Job), InjectorError, 'disposed');
    await root.dispose();
    fails(() => idle.get(Job), InjectorError, 'disposed');
  });
}

test('a hot resolver prefers a scoped value that was set', () => {
  const { next, input } = warmed({ scope: 'job' });
  input.make = () => assert.fail();
  for (const given of [2, 0]) {
    const scope = next();
    scope.set('input', given);
    assert.equal(scope.get(Job).input, given);
  }
});

test('a scoped provider may set its own token while it is being made, however often', () => {
  class Session {
    constructor(context: InjectorContext) {
      context.set(Session, this);
    }
  }
  const useFactory = (context: InjectorContext) => (context.set('input', 1), 2);
  const root = contextOf({ provide: Session, scope: 'job' }, { provide: 'input', scope: 'job', useFactory });
  for (let job = 0; job < 100; job++) {
    const scope = root.createChildScope('job');
    assert.equal(scope.get(Session), scope.get(Session));
    assert.deepEqual([scope.get('input'), scope.get('input')], [2, 2]);
  }
});
