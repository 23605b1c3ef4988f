import assert from 'node:assert/strict';
import { test } from 'node:test';
import { descriptorOf, run } from './program.js';

test('class expressions, mixins, local, abstract and default-exported classes are all described', async () => {
  const { clocks } = await run(
    `import Anonymous from './anonymous.js';
    import { Clock } from './clock.js';
    const Expression = class { constructor(readonly clock: Clock) {} };
    abstract class Abstract { constructor(readonly clock: Clock) {} }
    const Timed = <T extends abstract new (...args: any[]) => object>(Base: T) => class extends Base {};
    class Mixed extends Timed(Abstract) {}
    function local() { return class Local { constructor(readonly clock: Clock) {} }; }
    class User { clock; constructor(made: InstanceType<typeof Expression>) { this.clock = made.clock; } }
    const classes = [Anonymous, Expression, Mixed, local(), User];
    const injector = Injector.from([Clock, ...classes]);
    export const clocks = classes.map((token) => injector.get(token).clock instanceof Clock);`,
    {
      'clock.ts': 'export class Clock {}',
      'anonymous.ts': `import type { Clock } from './clock.js'; export default class { constructor(readonly clock: Clock) {} }`,
    },
  );
  assert.deepEqual(clocks, [true, true, true, true, true]);
});

test("an overloaded constructor is injected by its implementation, or by its longest overload if that takes '...args'", async () => {
  const { counts } = await run(`
    class A {} class B {}
    class Typed { count; constructor(a: A); constructor(a: A, b: B); constructor(a: A, b?: B) { this.count = b ? 2 : 1; } }
    class Spread { count; constructor(a: A); constructor(a: A, b: B); constructor(...args: any[]) { this.count = args.length; } }
    const injector = Injector.from([A, B, Typed, Spread]);
    export const counts = [injector.get(Typed).count, injector.get(Spread).count];`);
  assert.deepEqual(counts, [2, 2]);
});

test('heritage is followed through files that are never loaded, with its type arguments', async () => {
  const { found, other } = await run(
    `import type { Users, Reader, User } from './types.js';
    class Sql implements Users {}
    interface Merged extends Reader<string> {}
    class Merged {}
    const injector = Injector.from([Sql, Merged]);
    export const found = [injector.get<Reader<User>>(), injector.get<Reader<string>>()].map((value) => value.constructor.name);
    export const other = () => injector.get<Reader<number>>();`,
    {
      'types.ts': `throw new Error('loaded');
        export interface User {} export interface Reader<T> {}
        interface Store<T> extends Reader<T> {} export interface Users extends Store<User> {}`,
    },
  );
  assert.deepEqual(found, ['Sql', 'Merged']);
  assert.throws(other, { name: 'ServiceNotFoundError' });
});

test('Inject properties are found behind aliases and in private fields, and no others are', async () => {
  const { values } = await run(
    `import type { Inject as In } from 'mortise';
    import type { Url, Named } from './aliases.js';
    const KEY = Symbol();
    class Dep {}
    class User {
      #hidden!: In<Dep>; private url!: Url; keyed?: Named<typeof KEY> | undefined; plain?: Dep; static shared: In<Dep>;
      values() { return [this.#hidden instanceof Dep, this.url, this.keyed, this.plain, User.shared]; }
    }
    const providers = [User, Dep, { provide: 'url', useValue: 'u' }, { provide: KEY, useValue: 'k' }];
    export const values = Injector.from(providers).get(User).values();`,
    {
      'aliases.ts': `import type { Inject } from 'mortise';
        export type Url = Inject<string, 'url'>; export type Named<K> = Inject<string, K>;`,
    },
  );
  assert.deepEqual(values, [true, 'u', 'k', undefined, undefined]);
});

test('a tag that has no members is still known to be a tag', async () => {
  const { services } = await run(
    `import type { Plugins } from './plugins.js';
    class Host { constructor(readonly plugins: Plugins) {} }
    export const { services } = Injector.from([Host]).get(Host).plugins;`,
    { 'plugins.ts': `import { Tag } from 'mortise'; class All extends Tag<1> {} export class Plugins extends All {}` },
  );
  assert.deepEqual(services, []);
});

test('classes made by two calls of a function keep to their own locals', async () => {
  const { made } = await run(`
    function make(id: number) { class Local { id = id; } return Injector.from([provide<Local>()]).get<Local>().id; }
    export const made = [make(1), make(2)];
    for (const id of [3, 4]) { class Local { id = id; } made.push(Injector.from([provide<Local>()]).get<Local>().id); }
    switch (made.length) { case 0: break; case 4: class Local { id = 5; } made.push(Injector.from([provide<Local>()]).get<Local>().id); }`);
  assert.deepEqual(made, [1, 2, 3, 4, 5]);
});

test('decorated methods are described, and so are those that override one', async () => {
  const { Base, Child } = await run(
    `import { Base } from './base.js';
    export { Base };
    export class Child extends Base { override show(id: string) {} other(id: string) {} }`,
    { 'base.ts': `const route = () => {}; export class Base { @route show(id: number) {} plain(id: number) {} }` },
  );
  const methods = (kind: string) => [{ name: 'show', parameters: [{ name: 'id', type: { kind } }] }];
  assert.deepEqual(descriptorOf(Base).methods, methods('number'));
  assert.deepEqual(descriptorOf(Child).methods, methods('string'));
});

test('a type that cannot be followed is an error only where it must be injected', async () => {
  const { build, Odd, Lost, Generic } = await run(`
    import type { Gone } from './nowhere.js';
    export class Odd<T> { constructor(odd: T extends string ? 1 : 2) {} }
    export class Lost { constructor(gone: Gone) {} }
    export const Generic = (<T>() => class { constructor(value: T) {} })();
    export const build = (target: any) => Injector.from([target]);`);
  assert.throws(() => build(Odd), /only the type checker can work out/);
  assert.throws(() => build(Lost), /Gone.*was not found/s);
  assert.throws(() => build(Generic), /T is a type parameter/);
});
