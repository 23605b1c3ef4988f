import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  DependenciesUnmetError,
  Injector,
  InjectorContext,
  InjectorError,
  InjectorModule,
  provide,
  ServiceNotFoundError,
  typeOf,
} from 'mortise';
import type { Inject } from 'mortise';
import { fails, moduleOf, rootOf, value } from './support.js';

interface Store {
  name: string;
}
class Db implements Store {
  name = 'db';
}
class Repo {
  constructor(readonly db: Db) {}
}
class Label {
  constructor(readonly text: Inject<string, 'text'>) {}
}

describe('visibility', () => {
  test('providers are private, and get(token, module) looks from inside', () => {
    const child = moduleOf([Db]);
    const context = rootOf([], child);
    fails(() => context.get(Db), ServiceNotFoundError, 'Db', 'export');
    assert.ok(context.get(Db, child) instanceof Db);
    assert.equal(context.get<Store>(undefined, child), context.getInjector(child).get(Db));
    fails(() => rootOf([], moduleOf([Db]), moduleOf([Repo])).get(Repo), DependenciesUnmetError, 'Db');
  });

  test("a module sees its ancestors' providers, those exported to them included", () => {
    const grandchild = moduleOf([Repo, Label]);
    const context = rootOf([value('text', 'root')], moduleOf([], [], [grandchild]), moduleOf([Db], [Db]));
    assert.equal(context.get(Repo, grandchild).db, context.get(Db));
    assert.equal(context.get(Label, grandchild).text, 'root');
  });

  test("a private provider hides an ancestor's, for its own module alone", () => {
    const child = moduleOf([value('text', 'child')]);
    const context = rootOf([value('text', 'root'), Label], child);
    assert.equal(context.get('text', child), 'child');
    assert.equal(context.get(Label, child).text, 'root');
  });

  test('a module from another tree is refused', () => {
    fails(() => rootOf([Db]).get(Db, moduleOf([Db])), InjectorError, 'module');
  });

  test('Injector.from(providers, parent) sees the parent, and leaves it unchanged', () => {
    const parent = Injector.from([Db, value('text', 'parent'), Label]);
    const child = Injector.from([Repo, value('text', 'child')], parent);
    assert.equal(child.get(Repo).db, parent.get(Db));
    assert.equal(child.get<Store>(), parent.get(Db));
    assert.deepEqual([child.get('text'), child.get(Label).text, parent.get('text')], ['child', 'parent', 'parent']);
    fails(() => parent.get(Repo), ServiceNotFoundError, 'Repo');
    assert.deepEqual(parent.module.getImports(), []);
  });

  test("a child injector's scoped providers live beside its parent's", () => {
    const root = rootOf([{ provide: Db, scope: 'job' }]);
    const early = root.createChildScope('job');
    const db = early.get(Db);
    const children = [1, 2].map(() => Injector.from([{ provide: Repo, scope: 'job' }], root.getRootInjector()));
    const [first, second] = children.map((child) => child.get(Repo, early.scope));
    assert.ok(first instanceof Repo && first !== second && first.db === db && second.db === db);
    assert.equal(children[0].get(Repo, early.scope), first);
  });

  test('Injector.from and fromModule build at once; a context builds on first use', () => {
    fails(() => Injector.from([Repo]), DependenciesUnmetError);
    fails(() => Injector.fromModule(moduleOf([Repo])), DependenciesUnmetError);
    const context = rootOf([Repo]);
    context.rootModule.addProvider(Db);
    assert.ok(context.get(Repo) instanceof Repo);
  });
});

describe('exports', () => {
  test('an export climbs one level, and both modules share the instance', () => {
    const inner = moduleOf([Db], [Db]);
    const middle = moduleOf([], [], [inner]);
    const context = rootOf([], middle);
    assert.equal(context.get(Db, middle), context.get(Db, inner));
    fails(() => context.get(Db), ServiceNotFoundError);
  });

  test('it may be a token, a type or a provider object', () => {
    const text = value('text', 'a');
    const context = rootOf([], moduleOf([text, provide<Store>(Db), value('b', 'b')], [text, typeOf<Store>(), 'b']));
    assert.deepEqual([context.get('text'), context.get<Store>().name, context.get('b')], ['a', 'db', 'b']);
  });

  test('it names a token exactly: what is not provided is not exported', () => {
    const context = rootOf([], moduleOf([Db], [typeOf<Store>(), 'absent']));
    assert.equal(context.getOrUndefined<Store>(), undefined);
    assert.equal(context.getOrUndefined('absent'), undefined);
  });

  test('it carries every scope of its token', () => {
    const context = rootOf([], moduleOf([value('a', 'root'), { provide: 'a', scope: 'job', useValue: 'job' }], ['a']));
    assert.deepEqual([context.get('a'), context.createChildScope('job').get('a')], ['root', 'job']);
  });

  test('an imported module, as instance or class, forwards what that one exported', () => {
    class Storage extends InjectorModule {}
    for (const byClass of [false, true]) {
      const storage = new Storage([Db, Repo]).addExport(Repo);
      const context = rootOf([], moduleOf([], [byClass ? Storage : storage], [storage]));
      assert.equal(context.get(Repo), context.get(Repo, storage));
      assert.equal(context.getOrUndefined(Db), undefined);
    }
  });

  test('an exported provider keeps its private dependencies, however far it is re-exported', () => {
    const inner = moduleOf([Label, value('text', 'inner')], [Label]);
    const middle = moduleOf([value('text', 'middle')], [Label], [inner]);
    assert.equal(rootOf([value('text', 'root')], moduleOf([], [Label], [middle])).get(Label).text, 'inner');
  });

  test("the parent's own provider beats an exported one, inside the exporting module too", () => {
    const child = moduleOf([value('text', 'child'), Label], ['text']);
    const context = rootOf([value('text', 'root')], child);
    assert.deepEqual([context.get('text'), context.get(Label, child).text], ['root', 'root']);
  });

  test('among imports the last wins, inside the others too', () => {
    const [first, last] = ['first', 'last'].map((text) => moduleOf([value('text', text), Label], ['text']));
    const context = rootOf([], first, last);
    assert.deepEqual([context.get('text'), context.get(Label, first).text], ['last', 'last']);
  });

  test('the winner looks for its dependencies in the exporting module first, then in its own', () => {
    const useFactory = (a: Inject<string, 'a'>, b: Inject<string, 'b'>) => `${a} ${b}`;
    const child = moduleOf([value('both', 'loser'), value('a', 'child')], ['both']);
    const context = rootOf([{ provide: 'both', useFactory }, value('a', 'root'), value('b', 'root')], child);
    assert.equal(context.get('both'), 'child root');
  });

  test('two instances of one module keep their own private dependencies', () => {
    const [first, last] = ['first', 'last'].map((text) => moduleOf([value('text', text), Label], [Label]));
    assert.equal(rootOf([], first, last).get(Label).text, 'last');
  });

  test('a rival replaces only the scopes that it has', () => {
    const child = moduleOf([{ provide: 'a', scope: 'job', useValue: 'job' }], ['a']);
    const context = rootOf([value('a', 'root')], child);
    assert.deepEqual([context.get('a', child), context.createChildScope('job').get('a')], ['root', 'job']);
  });

  test('a provider that lost is not made at start', async () => {
    const context = rootOf([value('a', 1)], moduleOf([{ provide: 'a', useFactory: () => assert.fail() }], ['a']));
    await context.start();
    assert.equal(context.get('a'), 1);
  });
});

describe('forRoot and disableExports', () => {
  test('forRoot exports everything to the root, from any depth', () => {
    const inner = moduleOf([Db, Repo]).forRoot();
    const context = rootOf([], moduleOf([], [], [inner]));
    assert.equal(inner.root, true);
    assert.equal(context.get(Repo).db, context.get(Db, inner));
  });

  test('forRoot with explicit exports too is an error', () => {
    fails(() => rootOf([], moduleOf([Db], [Db]).forRoot()).get(Db), InjectorError, 'forRoot');
  });

  test('disableExports cancels both, and notForRoot the one', () => {
    const modules = [moduleOf([Db], [Db]).disableExports(), moduleOf([Db]).forRoot().disableExports()];
    for (const module of [...modules, moduleOf([Db]).forRoot().notForRoot()]) {
      assert.equal(rootOf([], module).getOrUndefined(Db), undefined);
    }
  });
});

describe('the tree', () => {
  test('a module has one parent, and importing it again moves it', () => {
    const child = moduleOf([Db], [Db]);
    const [before, after] = [moduleOf([], [], [child]), moduleOf([], [], [child])];
    assert.equal(child.getParent(), after);
    assert.deepEqual(before.getImports(), []);
    assert.equal(new InjectorContext(before).getOrUndefined(Db), undefined);
    assert.ok(new InjectorContext(after.addImport(child)).get(Db));
    assert.equal(after.imports.length, 1);
  });

  test('an import cycle is a clear error', () => {
    const inner = moduleOf([]);
    const outer = moduleOf([], [], [moduleOf([], [], [inner])]);
    fails(() => inner.addImport(outer), InjectorError, /cycle|itself/);
    fails(() => inner.addImport(inner), InjectorError, /cycle|itself/);
  });

  test('importing something that is not a module instance is a clear error', () => {
    fails(() => moduleOf([]).addImport(undefined as never), InjectorError, 'import');
    fails(() => moduleOf([]).addImport(InjectorModule as never), InjectorError, 'new');
  });

  test('changing a built module is a clear error', () => {
    const child = moduleOf([]);
    rootOf([], child).getRootInjector();
    const changes = [
      () => child.addProvider(Db),
      () => child.addExport(Db),
      () => child.addImport(moduleOf([])),
      () => child.addImportAtBeginning(moduleOf([])),
      () => child.forRoot(),
      () => child.notForRoot(),
      () => child.disableExports(),
      () => child.override(Db),
      () => child.configureProvider<Db>(() => {}),
      () => child.setParent(moduleOf([])),
      () => moduleOf([]).addImport(child),
    ];
    for (const change of changes) fails(change, InjectorError, 'built');
  });

  test('a build that failed can be mended and tried again', () => {
    const context = rootOf([Repo]);
    fails(() => context.get(Repo), DependenciesUnmetError);
    fails(() => context.get(Repo), DependenciesUnmetError);
    context.rootModule.addProvider(Db);
    assert.ok(context.get(Repo));
  });

  test('the constructor takes providers, a parent, config and exports', () => {
    const root = new InjectorModule();
    const child = new InjectorModule([Db], root, { size: 1 }, [Db]);
    assert.ok(child.parent === root && child.id !== root.id);
    assert.deepEqual([child.getProviders(), child.getConfig(), child.getExports()], [[Db], { size: 1 }, [Db]]);
    assert.ok(new InjectorContext(root).get(Db));
  });

  test('modules that share an array of providers do not change it', () => {
    const shared = [Db];
    new InjectorModule(shared).addProvider(Repo);
    assert.deepEqual(shared, [Db]);
  });

  test('a module tells of its imports', () => {
    class Mail extends InjectorModule {}
    class Absent extends InjectorModule {}
    const [first, second, plain] = [new Mail(), new Mail(), moduleOf([])];
    const root = moduleOf([], [], [second]).addImportAtBeginning(plain, first);
    const ids = (modules: InjectorModule[]) => modules.map(({ id }) => id);
    assert.deepEqual(ids(root.getImports()), ids([plain, first, second]));
    assert.deepEqual(ids(root.getChildren()), ids(root.imports));
    assert.deepEqual(ids(root.getImportedModulesByClass(Mail)), ids([first, second]));
    assert.equal(root.getImportedModuleByClass(Mail), first);
    assert.equal(root.getImportedModule(second), second);
    assert.deepEqual([root.hasImport(Mail), root.hasImport(Absent)], [true, false]);
    assert.equal(second.findRoot(), root);
    fails(() => root.getImportedModuleByClass(Absent), InjectorError, 'Absent');
    fails(() => root.getImportedModule(new Absent()), InjectorError, 'Absent');
  });

  test('setParent, registerAsChildren and unregisterAsChildren keep both sides in step', () => {
    const [root, first, second] = [moduleOf([]), moduleOf([]), moduleOf([])];
    first.setParent(root);
    root.registerAsChildren(second);
    assert.ok(root.getChildren()[0] === first && second.getParent() === root);
    root.unregisterAsChildren(first);
    assert.ok(root.getChildren()[0] === second && first.getParent() === undefined);
  });

  test('a module tells what it provides and exports, by exact token', () => {
    const module = moduleOf([]).addProvider([Db], provide<Label>()).addExport([Db], 'a');
    assert.deepEqual([module.isProvided(Db), module.isProvided<Db>(), module.isProvided(Label)], [true, true, true]);
    assert.deepEqual([module.isProvided<Store>(), module.isProvided(Repo)], [false, false]);
    assert.deepEqual([module.isExported(Db), module.isExported('a'), module.isExported(Label)], [true, true, false]);
  });
});
