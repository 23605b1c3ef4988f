import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, project, run } from './program.js';

const context = `
  interface Port {}
  const module = new InjectorModule([provide<Port>({ useValue: 80 })]);
  const context = new InjectorContext(module);`;

test('a type argument reaches the container from every form of call', async () => {
  const { results } = await run(`${context}
    const holder = { context, none: undefined as any };
    class Child extends InjectorContext { port() { return [super.get<Port>(), this.get<Port>()]; } }
    function tight() { return(context).get<Port>(); }
    export const results = [
      context.get<Port>(), context['get']<Port>(), (context.get)<Port>(), context.get!<Port>(/* none */),
      context
        .get<Port>(),
      context?.get<Port>(), context.get?.<Port>(), holder?.context /* a.b */ .get<Port>(), holder?.context['get']<Port>(),
      context.get<Port>(undefined, await Promise.resolve(module),), context.get<Port>(...[]), tight(),
      (await Promise.resolve(context)).getOrUndefined<Port>(), await context.getAsync<Port>(),
      context.resolve<Port>()(), context.resolve<Port>(module)(), context.getRootInjector().getResolver<Port>()(),
      ...new Child(module).port(),
    ];`);
  assert.deepEqual(results, Array(19).fill(80));
});

test('an optional chain still stops where it did, and the receiver is evaluated once', async () => {
  const { results, count } = await run(`${context}
    const none = undefined as any;
    export let count = 0;
    const counted = () => (count++, context);
    export const results = [none?.get<Port>().x, none?.a.b.get<Port>(undefined, count++).x, none?.().get<Port>(), ({} as any).get?.<Port>()];
    counted().get<Port>(); counted().get<Port>(undefined, module);`);
  assert.deepEqual(results, Array(4).fill(undefined));
  assert.equal(count, 2);
});

test("somebody else's object receives exactly the arguments that were written, and itself as this", async () => {
  const { calls } = await run(`
    export const calls: unknown[] = [];
    class Other { #own = 'own'; get(...args: unknown[]) { calls.push([this.#own, ...args]); } resolve = this.get; }
    class Child extends Other { call() { super.get<Date>(); } }
    const other = new Other();
    other.get<Date>(); other.get<Date>(undefined); other.resolve<Date>('a'); other?.resolve<Date>(...[]); new Child().call();
    const mock = new Proxy({}, { get: () => (...args: unknown[]) => calls.push(args) }) as any;
    mock.get<Date>();`);
  assert.deepEqual(calls, [['own'], ['own', undefined], ['own', 'a'], ['own'], ['own'], []]);
});

test('a receiver that is missing in an optional chain that went on is still a TypeError', async () => {
  const { results } = await run(`${context}
    const [none, some]: any[] = [null, { context, other: { get: () => some } }];
    assert.throws(() => some?.missing.get<Port>(), TypeError);
    export const results = [none?.other.get<Port>().context.get<Port>(), some?.other.get<Port>().context.get<Port>(), (some?.context.get)<Port>()];
    assert.throws(() => some?.other.get<Port>().missing.get<Port>(), TypeError);`);
  assert.deepEqual(results, [undefined, 80, 80]);
});

test("nothing but the method is read from somebody else's proxy, while a proxy of a container gets the type", async () => {
  const { read, port } = await run(`${context}
    export const read: unknown[] = [];
    const strict: any = new Proxy({}, { get: (_, key) => (read.push(key), () => {}) });
    strict.get<Port>(); strict?.resolve<Port>(1);
    export const port = new Proxy(context, { get: (target: any, key) => target[key]?.bind?.(target) ?? target[key] }).get<Port>();`);
  assert.deepEqual({ read, port }, { read: ['get', 'resolve'], port: 80 });
});

test('a method receives a type when its object is known only by an annotation', async () => {
  const { results } = await run(`import type { Inject, ReceiveType } from 'mortise'; ${context}
    interface Finds { find<T>(type?: ReceiveType<T>): T }
    interface FindsMore extends Finds {}
    class Finder { find<T>(type?: ReceiveType<T>) { return context.get<T>(); } }
    class User {
      late: Inject<Finder> = new Finder();
      made = new Finder();
      constructor(private finder: Finder) {}
      all(options: { more?: FindsMore | undefined }) {
        return [this.finder.find<Port>(), this.late.find<Port>(), this.made.find<Port>(), options.more?.find<Port>()];
      }
    }
    export const results = new User(new Finder()).all({ more: new Finder() });`);
  assert.deepEqual(results, [80, 80, 80, 80]);
});

test('calls that have a token, or can take no type, are not rewritten', () => {
  const sandbox = project(`
    declare const axios: any;
    axios.get<Date>('/now'); Promise.resolve<Date>(); axios.post<Date>(); new Map<string, Date>(); typeOf<Date>(axios);`);
  assert.equal(compile(sandbox).map, null);
});

test('a call gives the same type object each time', async () => {
  const { top, local } = await run(`
    interface A {}
    export const top = () => typeOf<A[]>();
    export const local = (() => { class B {} return () => typeOf<B>(); })();`);
  assert.equal(top(), top());
  assert.equal(local(), local());
});

test("Mortise's functions take a type under any name, and with spread arguments", async () => {
  const { results } = await run(
    `import { give, type ReceiveType } from './barrel.js'; import * as mortise from 'mortise';
    interface A {} interface B {}
    const providers = [give<A>(...[{ useValue: 1 }])];
    export const results = [mortise.isProvided<A>(providers), mortise.isProvided<B>(providers, undefined)];
    results.push(Injector.from(providers).get(mortise.typeOf<A>()));`,
    { 'barrel.ts': `export * from 'mortise'; export { provide as give } from 'mortise';` },
  );
  assert.deepEqual(results, [true, false, 1]);
});

test("a user's function receives a type through ReceiveType, and can pass it on whole or in part", async () => {
  const { results } = await run(
    `import { need, stored, pair, type Store } from './lookup.js';
    interface A {} interface B {}
    const injector = Injector.from([provide<A>({ useValue: 'a' }), provide<B>({ useValue: 'b' }), provide<Store<A>>({ useValue: 's' })]);
    export const results = [need<A>(injector), need<B>(injector), stored<A>(injector), ...pair<A, B>().map((type) => injector.get(type))];`,
    {
      'lookup.ts': `
        import type { Injector, ReceiveType } from 'mortise';
        export interface Store<T> {}
        export function need<T>(injector: Injector, label = '', type?: ReceiveType<T>) { return injector.get<T>(); }
        export const stored = <T>(injector: Injector, type?: ReceiveType<T>) => need<Store<T>>(injector);
        export const pair = <X, Y>(y?: ReceiveType<Y>, x?: ReceiveType<X>) => [x, y];`,
    },
  );
  assert.deepEqual(results, ['a', 'b', 's', 'a', 'b']);
});

test('a type parameter with no ReceiveType is an error that says what to do', async () => {
  const program = run(`${context} function get<T>() { return context.get<T>(); } get<Port>();`);
  await assert.rejects(program, /T is a type parameter.*ReceiveType<T>/s);
});
