import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { ServiceNotFoundError } from 'mortise';
import { Injectable, Injector, Module } from 'mortise/compat/cho';
import { assertCyclesAreReported, forward, moduleOf, value } from './cho-support.js';

test('a module class has one injector, and is constructed once, after its imports', async () => {
  const made: string[] = [];
  @Module({ providers: [value('name', 'inner')], deps: ['name'] })
  class Inner {
    constructor(name: string) {
      made.push(name);
    }
  }
  @Module({ imports: [Inner] })
  class Outer {
    constructor() {
      made.push('outer');
    }
  }
  const [first, second, inner] = await Promise.all([Outer, Outer, Inner].map(Injector.get));
  assert.deepEqual([first === second, first === inner, made], [true, false, ['inner', 'outer']]);
});

test('lookup takes the first match: in the module, then in its imports depth first', async () => {
  const deep = moduleOf({ providers: [value('a', 'deep'), value('b', 'deep'), value('c', 'deep')] });
  const left = moduleOf({ imports: [deep], providers: [value('a', 'left'), value('b', 'left')] });
  const right = moduleOf({ providers: [value('c', 'right'), value('d', 'right')] });
  const own = [value('a', 'own'), value('a', 'own again')];
  const injector = await Injector.get(moduleOf({ imports: [left, right], providers: own }));
  const values = await Promise.all(['a', 'b', 'c', 'd'].map((token) => injector.resolve(token)));
  assert.deepEqual(values, ['own', 'left', 'deep', 'right']);
});

test('a module never sees its importer, or its siblings', async () => {
  @Injectable({ deps: ['secret'] })
  class Spy {
    constructor(readonly secret: string) {}
  }
  const inner = moduleOf({ providers: [Spy, forward('leak', 'secret')] });
  const sibling = moduleOf({ providers: [value('secret', 1)] });
  const injector = await Injector.get(moduleOf({ imports: [inner, sibling], providers: [value('secret', 2)] }));
  await assert.rejects(injector.resolve('leak'), ServiceNotFoundError);
  await assert.rejects(injector.resolve(Spy), /Nothing provides secret, which Spy asks for/);
});

test('an instance belongs to the module that declares it', async () => {
  class Pool {}
  const shared = moduleOf({ providers: [Pool, { provide: 'owner', factory: (injector) => injector }] });
  const modules = [moduleOf({ imports: [shared] }), moduleOf({ imports: [shared] }), moduleOf({ providers: [Pool] })];
  const injectors = await Promise.all(modules.map(Injector.get));
  const [a, b, own] = await Promise.all(injectors.map((injector) => injector.resolve(Pool)));
  assert.deepEqual([a === b, a === own], [true, false]);
  assert.equal(await injectors[0].resolve('owner'), await Injector.get(shared));
});

test('a factory runs once however calls overlap, whatever it gives, and again after a rejection', async () => {
  for (const given of [{}, undefined, null, 0, '', false, NaN]) {
    let runs = 0;
    const factory = async () => (await tick(), runs++ === 0 ? assert.fail('refused') : given);
    const providers = [{ provide: 'base', factory }, forward('left', 'base'), forward('right', 'base')];
    const injector = await Injector.get(moduleOf({ providers }));
    await assert.rejects(injector.resolve('left'), /refused/);
    const values = await Promise.all(['left', 'right', 'base', 'base'].map((token) => injector.resolve(token)));
    assert.deepEqual([values, await injector.resolve('base'), runs], [Array(4).fill(given), given, 2]);
  }
});

test("without deps, the transform's types serve, across modules", async () => {
  interface Store {
    readonly name: string;
  }
  @Injectable()
  class Disk implements Store {
    name = 'disk';
  }
  @Injectable()
  class Shop {
    constructor(readonly store: Store) {}
  }
  const injector = await Injector.get(moduleOf({ providers: [Shop], imports: [moduleOf({ providers: [Disk] })] }));
  assert.equal((await injector.resolve(Shop)).store, await injector.resolve<Store>());
});

test('cycles of async factories are reported, and do not hang', assertCyclesAreReported);

test('what is no module, and a cycle of imports, are errors that name the classes', async () => {
  class First {}
  class Second {}
  await assert.rejects(Injector.get(First), /^InjectorError: First is not a module\. Give a class that has @Module/);
  await assert.rejects(Injector.get(moduleOf({ imports: [undefined!] })), /which Made imports.*import cycle/);
  Module({ imports: [Second] })(First);
  Module({ imports: [First] })(Second);
  await assert.rejects(Injector.get(First), /Import cycle: First -> Second -> First/);
});

test('a provider object without a factory is refused', async () => {
  const providers = [{ provide: 'port', useValue: 80 }];
  await assert.rejects(Injector.get(moduleOf({ providers })), /provider of port needs a `factory` function/);
});
