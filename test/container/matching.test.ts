import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { describe, test } from 'node:test';
import { DependenciesUnmetError, InjectorContext, InjectorError, provide, ServiceNotFoundError } from 'mortise';
import type { ClassType } from 'mortise';
import { build, contextOf, fails, moduleOf, rootOf } from './support.js';

interface Readable {
  read(): string;
}
interface Store extends Readable {}
class Disk implements Store {
  read() {
    return 'disk';
  }
}
class Ssd extends Disk {}
class Memory implements Store {
  read() {
    return 'memory';
  }
}
class Shop {
  constructor(readonly store: Store) {}
}

describe('what a provider satisfies', () => {
  test('its token and all that the token extends or implements, transitively', () => {
    const context = contextOf(Ssd, Shop);
    const found = [context.get(Shop).store, context.get(Disk), context.get<Store>(), context.get<Readable>()];
    assert.deepEqual(new Set(found), new Set([context.get(Ssd)]));
  });

  test('an abstract class, whether extended or implemented', () => {
    abstract class Shape {}
    class Square extends Shape {}
    class Circle implements Shape {}
    assert.ok(contextOf(Square).get(Shape) instanceof Square);
    assert.ok(contextOf(Circle).get(Shape) instanceof Circle);
  });

  test("one of the platform's classes", () => {
    class Bus extends EventEmitter {}
    const context = contextOf(Bus, { provide: 'events', useFactory: (events: EventEmitter) => events });
    assert.equal(context.get('events'), context.get(Bus));
    assert.equal(context.get(EventEmitter), context.get(Bus));
  });

  test('what an interface token extends', () => {
    assert.ok(contextOf(provide<Store>(Disk)).get<Readable>() instanceof Disk);
  });

  test('equal shape counts for nothing', () => {
    class Lookalike {
      read = () => 'lookalike';
    }
    fails(() => build(Lookalike, Shop), DependenciesUnmetError, 'Store');
  });

  test('provide<I>(Impl) does not expose Impl, or what else Impl implements', () => {
    const context = contextOf(provide<Readable>(Disk));
    fails(() => context.get(Disk), ServiceNotFoundError, 'Disk');
    fails(() => context.get<Store>(), ServiceNotFoundError, 'Store');
  });

  test('a base never stands in for a subclass', () => {
    fails(() => contextOf(Disk).get(Ssd), ServiceNotFoundError, 'Ssd');
    fails(() => build(provide<Readable>(Disk), Shop), DependenciesUnmetError, 'Store');
  });

  test('classes made by one mixin are separate tokens, and satisfy what it and their bases implement', () => {
    interface Named {
      name: string;
    }
    const named = (base: ClassType<object>) =>
      class extends base implements Named {
        name = 'mixed';
      };
    const [NamedDisk, NamedMemory] = [named(Disk), named(Memory)];
    const both = contextOf(NamedDisk, NamedMemory);
    assert.ok(both.get(NamedDisk) instanceof Disk && both.get(NamedMemory) instanceof Memory);
    const one = contextOf(NamedDisk);
    assert.equal(one.get<Named>(), one.get<Store>());
    fails(() => one.get(NamedMemory), ServiceNotFoundError);
  });

  test('each call of a function that declares classes gives new tokens, which a type alone cannot tell apart', () => {
    const declare = () => {
      class Engine {}
      class Car {
        constructor(readonly engine: Engine) {}
      }
      return { Engine, Car };
    };
    const [first, second] = [declare(), declare()];
    assert.ok(contextOf(second.Engine, second.Car).get(second.Car).engine instanceof second.Engine);
    assert.ok(contextOf(first.Engine, second.Engine).get(first.Engine) instanceof first.Engine);
    fails(() => build(first.Engine, second.Engine, first.Car), DependenciesUnmetError, 'equally well');
  });
});

describe('wrappers', () => {
  class Cached implements Store {
    constructor(readonly inner: Store) {}
    read() {
      return `cached ${this.inner.read()}`;
    }
  }

  test('a wrapper is never the match for its own parameter', () => {
    assert.equal(contextOf(Disk, Cached).get(Cached).read(), 'cached disk');
    fails(() => build(Cached), DependenciesUnmetError, 'Store', 'Cached');
  });

  test('registered under the interface, it serves everyone else', () => {
    assert.equal(contextOf(Disk, provide<Store>(Cached), Shop).get(Shop).store.read(), 'cached disk');
  });

  test("in a child module, it wraps the parent's provider of the same token", () => {
    const child = moduleOf([provide<Store>(Cached), Shop], [Shop]);
    assert.equal(
      rootOf([provide<Store>(Disk)], child)
        .get(Shop)
        .store.read(),
      'cached disk',
    );
  });

  test('in a parent module, it wraps what an import exports', () => {
    assert.equal(
      rootOf([Cached, Shop], moduleOf([Disk], [Disk]))
        .get(Shop)
        .store.read(),
      'cached disk',
    );
  });

  test('an alias of the interface may point at one of its implementations', () => {
    const context = contextOf(Disk, Memory, provide<Store>({ useExisting: Memory }), Shop);
    assert.equal(context.get(Shop).store, context.get(Memory));
  });
});

describe('choosing among matches', () => {
  test('the nearest module wins, even over an exact match further up', () => {
    const child = moduleOf([Ssd, Shop], [Shop]);
    assert.ok(rootOf([provide<Store>(Memory)], child).get(Shop).store instanceof Ssd);
  });

  test('within a module, the fewest inheritance steps win', () => {
    assert.ok(contextOf(Memory, Ssd).get<Store>() instanceof Memory);
    assert.ok(contextOf(Ssd, Memory).get<Store>() instanceof Memory);
    assert.ok(contextOf(provide<Store>(Ssd), Memory, Disk).get<Store>() instanceof Ssd);
  });

  test("among imports the last wins, and the module's own provider beats them", () => {
    const imports = () => [moduleOf([Disk], [Disk]), moduleOf([Memory], [Memory])];
    assert.ok(rootOf([], ...imports()).get<Store>() instanceof Memory);
    assert.ok(rootOf([], ...imports().reverse()).get<Store>() instanceof Disk);
    assert.ok(rootOf([Disk], moduleOf([Memory], [Memory])).get<Store>() instanceof Disk);
  });

  test("a tie between a module's own providers is an error that names both", () => {
    const error = fails(() => build(Disk, Memory, Shop), DependenciesUnmetError, 'Disk', 'Memory', 'Shop');
    assert.equal(error.problems[0].kind, 'ambiguous');
    fails(() => contextOf(Disk, Memory).get<Store>(), InjectorError, 'Disk', 'Memory');
    fails(() => contextOf(Disk, Memory).getOrUndefined<Store>(), InjectorError, 'Disk', 'Memory');
  });

  test('a tie stays an error when both are exported from their module', () => {
    fails(() => rootOf([Shop], moduleOf([Disk, Memory], [Disk, Memory])).get(Shop), InjectorError, 'Disk', 'Memory');
  });

  test('a tie for a type that nobody asks for is no fault', () => {
    assert.equal(new InjectorContext(moduleOf([Disk, Memory])).get(Disk).read(), 'disk');
  });

  test('implementations in different scopes do not tie', () => {
    const context = contextOf({ provide: Disk, scope: 'a' }, { provide: Memory, scope: 'b' });
    assert.ok(context.createChildScope('a').get<Store>() instanceof Disk);
    assert.ok(context.createChildScope('b').get<Store>() instanceof Memory);
  });
});

describe('generics', () => {
  interface User {
    name: string;
  }
  interface Order {
    total: number;
  }
  interface Repo<T> {
    rows?: T[];
  }
  class Table<T> implements Repo<T> {
    rows: T[] = [];
  }
  class Users implements Repo<User> {}
  class Orders extends Table<Order> {}

  test('each list of type arguments is a token of its own', () => {
    const [users, orders] = [{}, {}];
    const context = contextOf(provide<Repo<User>>({ useValue: users }), provide<Repo<Order>>({ useValue: orders }));
    assert.equal(context.get<Repo<User>>(), users);
    assert.equal(context.get<Repo<Order>>(), orders);
    fails(() => context.get<Repo<string>>(), ServiceNotFoundError, 'Repo<string>');
  });

  test('type arguments are carried through implements and extends', () => {
    const context = contextOf(Users, Orders);
    assert.equal(context.get<Repo<User>>(), context.get(Users));
    assert.equal(context.get<Repo<Order>>(), context.get(Orders));
    assert.equal(context.get<Table<Order>>(), context.get(Orders));
    fails(() => context.get<Table<User>>(), ServiceNotFoundError, 'Table<User>');
  });

  test('they are carried when reordered or nested', () => {
    interface Pair<A, B> {
      pair?: [A, B];
    }
    interface Flipped<A, B> extends Pair<B, Repo<A>> {}
    class Both implements Flipped<User, Order> {}
    const context = contextOf(Both);
    assert.ok(context.get<Pair<Order, Repo<User>>>() instanceof Both);
    fails(() => context.get<Pair<User, Repo<Order>>>(), ServiceNotFoundError);
  });

  test('primitives, literals and arrays are told apart as arguments', () => {
    const context = contextOf(
      provide<Repo<string>>({ useValue: { rows: ['string'] } }),
      provide<Repo<'a'>>({ useValue: { rows: ['a'] } }),
      provide<Repo<string[]>>({ useValue: { rows: [[]] } }),
    );
    const found = [context.get<Repo<string>>(), context.get<Repo<'a'>>(), context.get<Repo<string[]>>()];
    assert.deepEqual(found, [{ rows: ['string'] }, { rows: ['a'] }, { rows: [[]] }]);
  });

  test('with no exact provider, a generic class registered bare serves them all', () => {
    const context = contextOf(Table, Users);
    assert.equal(context.get<Table<User>>(), context.get(Table));
    assert.equal(context.get<Repo<Order>>(), context.get(Table));
    assert.equal(context.get<Repo<User>>(), context.get(Users));
  });

  test('an exact provider beats the bare class even when it takes more steps', () => {
    assert.ok(contextOf(Table, Orders).get<Repo<Order>>() instanceof Orders);
  });

  test("an inherited constructor asks for the subclass's type arguments", () => {
    class Service<T> {
      constructor(readonly repo: Repo<T>) {}
    }
    class UserService extends Service<User> {}
    const context = contextOf(Users, Orders, UserService, provide<Service<Order>>());
    assert.ok(context.get(UserService).repo instanceof Users);
    assert.ok(context.get<Service<Order>>().repo instanceof Orders);
  });

  test('an alias of a generic type falls back to it', () => {
    type UserRepo = Repo<User>;
    type Of<T> = Repo<T>;
    const context = contextOf(Users, Orders);
    assert.ok(context.get<UserRepo>() instanceof Users);
    assert.ok(context.get<Of<Order>>() instanceof Orders);
  });
});
