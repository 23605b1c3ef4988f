import assert from 'node:assert/strict';
import { it } from 'node:test';
import { DependenciesUnmetError, InjectorContext, provide, ServiceNotFoundError, Tag, typeOf } from 'mortise';
import { build, contextOf, fails, moduleOf, rootOf } from './support.js';

class User {
  name = 'ada';
}
class Order {
  total = 1;
}
interface Store<T> {
  last?: T;
}
class Memory<T> implements Store<T> {
  last?: T;
}
class Fake<T> implements Store<T> {
  last?: T;
}
class Users implements Store<User> {
  last?: User;
}
class Accounts {
  constructor(readonly store: Store<User>) {}
}
class Repository<T> {
  constructor(readonly store: Store<T>) {}
}
type UserStore = Store<User>;
class Signup {
  constructor(readonly store: UserStore) {}
}

it('a generic class takes its type arguments from the token that it is provided under', () => {
  type UserRepository = Repository<User>;
  interface Finder<Key, T> {
    key?: Key;
    store: Store<T>;
  }
  class Scan<T, Key> extends Repository<T> implements Finder<Key, T> {}

  const context = contextOf(
    Users,
    provide<Repository<User>>(Repository),
    provide<UserRepository>(),
    provide<Finder<string, User>>(Scan),
  );
  assert.ok(context.get<Repository<User>>().store instanceof Users);
  assert.ok(context.get<UserRepository>().store instanceof Users);
  assert.ok(context.get<Finder<string, User>>().store instanceof Users);
});

it('a generic wrapper wraps the instantiation that it is provided as', () => {
  class Cached<T> implements Store<T> {
    last?: T;
    constructor(readonly inner: Store<T>) {}
  }
  const context = contextOf(Users, Memory, provide<Store<User>>(Cached), provide<Store<Order>>(Cached));
  assert.ok((context.get<Store<User>>() as Cached<User>).inner instanceof Users);
  assert.ok((context.get<Store<Order>>() as Cached<Order>).inner instanceof Memory);
});

it('a generic class that is registered bare beats its instantiations for its own token', () => {
  assert.ok(contextOf(Memory, provide<Memory<User>>(Fake)).get(Memory) instanceof Memory);
  assert.ok(contextOf(provide<Memory<User>>(Fake), Memory).get(Memory) instanceof Memory);
});

it('an override of one instantiation serves what that implements, and leaves the bare class the rest', () => {
  const storage = moduleOf([Memory], [Memory]);
  const context = new InjectorContext(moduleOf([Accounts], [], [storage]).override(provide<Memory<User>>(Fake)));
  assert.ok(context.get(Accounts).store instanceof Fake);
  assert.ok(context.get<Store<Order>>() instanceof Memory);
  assert.ok(context.get(Memory) instanceof Memory);
});

it('an alias that fell back on its type can be overridden, and the type stays as it was', () => {
  const context = new InjectorContext(moduleOf([Users, Signup, Accounts]).override(provide<UserStore>(Fake)));
  assert.ok(context.get(Signup).store instanceof Fake);
  assert.ok(context.get(Accounts).store instanceof Users);
});

it('a tag can be overridden as a whole', () => {
  class Stores extends Tag<Store<User>> {}
  const stores = new Stores([new Fake()]);
  const root = moduleOf([Stores.provide(Users)]).override({ provide: Stores, useValue: stores });
  assert.equal(new InjectorContext(root).get(Stores), stores);
});

for (const global of [false, true]) {
  it(`a ${global ? 'global' : 'local'} configureProvider reaches a bare generic class that serves its type`, () => {
    const seen: unknown[] = [];
    const root = moduleOf([Memory])
      .configureProvider<Memory<User>>((store) => seen.push(store), { global })
      .configureProvider<Store<Order>>((store) => seen.push(store), { global });
    const memory = new InjectorContext(root).get(Memory);
    assert.deepEqual(seen, [memory, memory]);
  });
}

it('configureProvider leaves a bare generic class alone where an exact provider serves its type', () => {
  const seen: unknown[] = [];
  const root = moduleOf([provide<Store<User>>(Fake)], [], [moduleOf([Memory], [Memory])]);
  root.configureProvider<Store<User>>((store) => seen.push(store), { global: true });
  const context = new InjectorContext(root);
  assert.ok(context.get<Store<Order>>() instanceof Memory);
  assert.deepEqual(seen, []);
  assert.deepEqual([context.get<Store<User>>()], seen);
});

it('configureProvider follows an alias to its type only if nobody provides the alias', () => {
  const seen: unknown[] = [];
  const configured = () => moduleOf([Users]).configureProvider<UserStore>((store) => seen.push(store));
  const users = new InjectorContext(configured()).get(Users);
  new InjectorContext(configured().addImport(moduleOf([provide<UserStore>(Fake)]))).get(Users);
  assert.deepEqual(seen, [users]);
});

it('the likely fix finds a provider that would serve as a bare generic class, or through an alias', () => {
  const hint = 'implements it, but is not exported';
  fails(() => rootOf([Accounts], moduleOf([Memory])).get(Accounts), DependenciesUnmetError, 'Memory in module', hint);
  fails(() => rootOf([Signup], moduleOf([Users])).get(Signup), DependenciesUnmetError, 'Users in module', hint);
  fails(() => build({ provide: Memory, scope: 'job' }).get<Store<User>>(), ServiceNotFoundError, 'only in scope "job"');
});

class Client<Options = string> {
  options?: Options;
}
class Api {
  constructor(readonly client: Client) {}
}
const offline = (): Client => assert.fail('the replaced provider was made');

it('a class with default type arguments is exported by value or by type, however it was provided', () => {
  for (const provider of [Client, provide<Client>()]) {
    for (const token of [Client, typeOf<Client>()]) {
      assert.ok(rootOf([Api], moduleOf([provider], [token])).get(Api).client instanceof Client);
    }
  }
});

it('a class with default type arguments is overridden by value or by type, however it was provided', async () => {
  const useValue = new Client();
  for (const provider of [{ provide: Client, useFactory: offline }, provide<Client>(offline)]) {
    for (const override of [{ provide: Client, useValue }, provide<Client>({ useValue })]) {
      const context = new InjectorContext(moduleOf([Api, provider]).override(override));
      await context.start();
      assert.equal(context.get(Api).client, useValue);
    }
  }
});

it('an override of an instantiation beats one of its class, in either order', () => {
  const overrides = [{ provide: Memory, useClass: Fake }, provide<Memory<User>>(Users)];
  for (const ordered of [overrides, overrides.toReversed()]) {
    const root = moduleOf([Accounts, provide<Memory<User>>(), provide<Memory<Order>>()]).override(...ordered);
    const context = new InjectorContext(root);
    assert.ok(context.get(Accounts).store instanceof Users);
    assert.ok(context.get<Store<Order>>() instanceof Fake);
  }
});
