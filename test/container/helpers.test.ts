import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  BuildContext,
  findModuleForConfig,
  getContainerToken,
  getContainerTokenFromType,
  getInjectOptions,
  getProviders,
  getScope,
  InjectionToken,
  Injector,
  InjectorModule,
  isClassProvider,
  isExistingProvider,
  isFactoryProvider,
  isInjectionProvider,
  isProvided,
  isScopedProvider,
  isTransient,
  isType,
  isValueProvider,
  nominalCompatibility,
  provide,
  resolveToken,
  Tag,
  tokenLabel,
  typeOf,
} from 'mortise';
import type { Inject } from 'mortise';
import { moduleOf, rootOf, value } from './support.js';

interface Store<T = unknown> {
  rows?: T[];
}
interface Named {
  name?: string;
}
class Disk implements Named {}
class Ssd extends Disk {}
class Disks extends Tag<Disk> {}

test('tokenLabel gives a readable name', () => {
  const tokens = [Disk, typeOf<Store<Disk>>(), 'text', 5, new InjectionToken('port'), Disks.provide(Ssd)];
  assert.deepEqual(tokens.map(tokenLabel), ['Disk', 'Store<Disk>', 'text', '5', 'port', 'Ssd']);
  assert.match(tokenLabel(Symbol('secret')), /secret/);
});

test("resolveToken gives a provider's token, through tags", () => {
  assert.deepEqual([Disk, value('a', 1), Disks.provide(Ssd)].map(resolveToken), [Disk, 'a', Ssd]);
});

test('isType knows a Type from anything else', () => {
  assert.ok(isType(typeOf<Named>()));
  assert.deepEqual([Disk, {}, { kind: 1 }, null, undefined, 'Named'].filter(isType), []);
});

test('container tokens are === for the same token, and differ otherwise', () => {
  assert.equal(getContainerToken(typeOf<Store<Disk>>()), getContainerTokenFromType(typeOf<Store<Disk>>()));
  assert.equal(getContainerToken(typeOf<Disk>()), getContainerToken(Disk));
  assert.equal(getContainerToken(typeOf<'a'>()), getContainerToken('a'));
  assert.equal(getContainerToken(Disks.provide(Disk)), getContainerToken(Disk));
  const tokens = [typeOf<Store<Disk>>(), typeOf<Store<Ssd>>(), typeOf<Named>(), 'Named', Disk, Ssd, 1, '1'];
  assert.equal(new Set(tokens.map(getContainerToken)).size, tokens.length);
});

test('getInjectOptions gives K of Inject<T, K>, else T, else undefined', () => {
  assert.equal(getContainerToken(getInjectOptions(typeOf<Inject<Disk, 'key'>>())!), getContainerToken('key'));
  assert.equal(getContainerToken(getInjectOptions(typeOf<Inject<Disk>>())!), getContainerToken(Disk));
  assert.equal(getInjectOptions(typeOf<Disk>()), undefined);
});

test('each kind of provider object passes its own test alone, and a bare class none', () => {
  const kinds = (provider: unknown) =>
    [isValueProvider, isClassProvider, isExistingProvider, isFactoryProvider].filter((is) => is(provider));
  assert.deepEqual(kinds({ provide: 'a', useValue: undefined }), [isValueProvider]);
  assert.deepEqual(kinds({ provide: 'a', useClass: Disk }), [isClassProvider]);
  assert.deepEqual(kinds({ provide: Disk }), [isClassProvider]);
  assert.deepEqual(kinds({ provide: 0, useExisting: Disk }), [isExistingProvider]);
  assert.deepEqual(kinds({ provide: '', useFactory: () => 1 }), [isFactoryProvider]);
  assert.deepEqual([Disk, Disks, { useValue: 1 }, null, undefined, 'a'].flatMap(kinds), []);
  assert.deepEqual([{ provide: Disk }, Disk, {}, null].map(isInjectionProvider), [true, false, false, false]);
});

test('isScopedProvider, getScope and isTransient read the lifetime', () => {
  const special = { provide: Disk, scope: 'job', transient: true };
  assert.deepEqual([special, { provide: Disk }, Disk].map(isScopedProvider), [true, false, false]);
  const providers = [special, Disks.provide(special), { provide: Disk }, Disk];
  assert.deepEqual(providers.map(getScope), ['job', 'job', '', '']);
  assert.deepEqual(providers.map(isTransient), [true, true, false, false]);
});

test("getProviders picks one scope's providers, unscoped ones counting as 'module'", () => {
  const providers = [Disk, { provide: Ssd, scope: 'job' }, value('a', 1)];
  assert.deepEqual(getProviders(providers, 'module').map(resolveToken), [Disk, 'a']);
  assert.deepEqual(getProviders(providers, 'job').map(resolveToken), [Ssd]);
  assert.deepEqual(getProviders(providers, 'other'), []);
});

test('isProvided looks for that exact token', () => {
  const providers = [Disks.provide(Ssd), provide<Store<Disk>>({ useValue: {} })];
  const tokens = [Ssd, typeOf<Store<Disk>>(), Disk, typeOf<Store<Ssd>>()];
  assert.deepEqual(
    tokens.map((token) => isProvided<unknown>(providers, token)),
    [true, true, false, false],
  );
});

test('findModuleForConfig looks at the module, its ancestors, then its imports', () => {
  class Pool {
    size = 1;
  }
  class Settings {
    pool: Pool = new Pool();
  }
  const configured = () => moduleOf([]).setConfigDefinition(Settings);
  const [own, below, above] = [configured(), configured(), configured()];
  const middle = moduleOf([], [], [below]);
  assert.equal(findModuleForConfig(Settings, [middle])?.module, below);
  above.addImport(middle, own);
  assert.equal(findModuleForConfig(Settings, [middle])?.module, above);
  assert.deepEqual(findModuleForConfig(Settings, [own]), { module: own, path: '' });
  assert.deepEqual(findModuleForConfig(Pool, [own]), { module: own, path: 'pool' });
  assert.equal(findModuleForConfig(Disk, [own]), undefined);
});

test('nominalCompatibility is 0, or 1 plus the inheritance steps', () => {
  const wanted = [typeOf<Ssd>(), typeOf<Disk>(), typeOf<Named>(), typeOf<Store>()];
  assert.deepEqual(
    wanted.map((type) => nominalCompatibility(type, typeOf<Ssd>())),
    [1, 2, 3, 0],
  );
  assert.equal(nominalCompatibility(typeOf<Ssd>(), typeOf<Disk>()), 0);
});

test('prepared providers are read-only snapshots, with scoped entries first', () => {
  const module = moduleOf([Disk, { provide: Disk, scope: 'job' }, value('a', 1)]);
  assert.equal(module.getBuiltPreparedProviders(), undefined);
  const tokens = module.getPreparedProviders(new BuildContext()).map(({ token }) => token);
  assert.deepEqual(tokens, [Disk, 'a']);
  Injector.fromModule(module);
  const prepared = module.getPreparedProvider(Disk)!;
  assert.deepEqual(prepared.providers.map(getScope), ['job', '']);
  assert.throws(() => (prepared.providers as unknown[]).pop(), TypeError);
  assert.equal(module.getSetupProvider(Disk)?.token, Disk);
  assert.equal(module.getPreparedProvider('absent'), undefined);
  assert.equal(module.getBuiltPreparedProviders()?.length, 2);
});

test('an exported provider is resolved from the importer, and remembers its own module', () => {
  const child = moduleOf([Disk, value('private', 1)], [Disk]);
  const root = rootOf([value('above', 1)], child).getRootInjector().module;
  assert.equal(child.getPreparedProvider(Disk)?.resolveFrom, root);
  assert.equal(child.getPreparedProvider('private')?.resolveFrom, undefined);
  assert.equal(root.getPreparedProvider(Disk)?.modules[0], child);
  assert.ok(child.resolveToken('private') === child && child.resolveToken('above') === root);
  assert.equal(root.resolveToken('private'), undefined);
});

test('the build fills the BuildContext that it is given', () => {
  const [context, member] = [new BuildContext(), Disks.provide(Disk)];
  const module = new InjectorModule([member]).configureProvider<Disk>(() => {}, { global: true });
  assert.equal(module.injector as unknown, undefined);
  const injector = module.getOrCreateInjector(context);
  assert.ok(module.injector === injector && module.getOrCreateInjector() === injector && injector.module === module);
  assert.equal(context.tagRegistry.resolve(Disks)[0].tagProvider, member);
  assert.equal(context.globalConfigurationProviderRegistry.get(Disk).length, 1);
  assert.equal(module.globalConfigurationProviderRegistry.configurations.length, 1);
  assert.ok(context.providerIndex.reserve() > 0);
  assert.ok(new BuildContext().id > context.id && BuildContext.ids > context.id);
});

test('new Injector(module, buildContext) resolves that module', () => {
  const module = moduleOf([Disk]);
  assert.equal(new Injector(module, new BuildContext()).get(Disk), Injector.fromModule(module).get(Disk));
});

test('types that can be no token are not mistaken for one another', () => {
  assert.equal(nominalCompatibility(typeOf<string>(), typeOf<number>()), 0);
  assert.notEqual(getContainerToken(typeOf<string>()), getContainerToken(typeOf<number>()));
  assert.equal(getContainerToken(typeOf<string[]>()), getContainerToken(typeOf<string[]>()));
});

test('a nameless subclass is labelled as its base', () => {
  class Invoice {
    total = 0;
  }
  assert.equal(tokenLabel(class extends Invoice {}), 'Invoice');
});

test('a BuildContext that was used for a snapshot first lists each tagged provider once', () => {
  class Numbers extends Tag<number> {}
  const root = moduleOf([Numbers.provide({ provide: 'one', useValue: 1 })]);
  const context = new BuildContext();
  root.getPreparedProviders(context);
  root.getOrCreateInjector(context);
  assert.equal(context.tagRegistry.resolve(Numbers).length, 1);
});
