import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DependenciesUnmetError, Injector, InjectorContext, provide, serviceProvider, type Services } from 'mortise';

interface Clock {
  now(): number;
}
class FixedClock implements Clock {
  now() {
    return 7;
  }
}
class Ledger {
  entries: number[] = [];
}
interface HasClock {
  clock: Clock;
}
interface HasLedger {
  ledger: Ledger;
}
class Day {
  constructor(readonly needs: Services<HasClock & HasLedger>) {}
}

test('Services<T> injects an object with each member resolved by its type', () => {
  const injector = Injector.from([FixedClock, Ledger, Day]);
  const { needs } = injector.get(Day);
  assert.deepEqual(Object.keys(needs), ['clock', 'ledger']);
  assert.equal(needs.clock, injector.get(FixedClock));
  assert.equal(needs.ledger, injector.get(Ledger));
});

test('one function takes its services from a container or from a service provider', () => {
  const closeDay = ({ clock, ledger }: HasClock & HasLedger) => ledger.entries.push(clock.now());
  const fromContainer = Injector.from([FixedClock, Ledger]).get<Services<HasClock & HasLedger>>();
  const fromProvider = serviceProvider()
    .add('clock', () => new FixedClock())
    .add('ledger', () => new Ledger())
    .build();
  for (const services of [fromContainer, fromProvider]) {
    closeDay(services);
    assert.deepEqual(services.ledger.entries, [7]);
  }
});

test('members may be inherited, aliased, inline, generic or optional', () => {
  class Cache {}
  interface Has<T> {
    value: T;
  }
  interface HasBoth extends HasClock, Has<Ledger> {}
  type Needs = HasBoth & { cache?: Cache };
  class Report {
    constructor(readonly needs: Services<Needs>) {}
  }
  const { needs } = Injector.from([FixedClock, Ledger, Report]).get(Report);
  assert.deepEqual(needs, { clock: new FixedClock(), value: new Ledger(), cache: undefined });
});

test('a member that nothing provides fails the build, by name', () => {
  assert.throws(() => Injector.from([FixedClock, Day]), {
    constructor: DependenciesUnmetError,
    message: /Nothing provides Ledger, which Day asks for as member "ledger"/,
  });
});

test('a scoped member fails the build of a singleton', () => {
  assert.throws(() => Injector.from([FixedClock, { provide: Ledger, scope: 'job' }, Day]), /lives in scope "job"/);
});

test('a type that has no members is refused', () => {
  class Odd {
    constructor(readonly needs: Services<string>) {}
  }
  assert.throws(() => Injector.from([Odd]), /Services<T> takes interfaces and object types/);
});

test('members that come from async factories are awaited', async () => {
  const context = InjectorContext.forProviders([provide<Clock>(async () => new FixedClock()), Ledger, Day]);
  assert.equal((await context.getAsync(Day)).needs.clock.now(), 7);
});
