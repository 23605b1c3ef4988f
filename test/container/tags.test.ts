import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CircularDependencyError, DependenciesUnmetError, provide, Tag, TagProvider, TagRegistry } from 'mortise';
import type { Inject, Lazy } from 'mortise';
import { build, contextOf, fails, moduleOf, rootOf } from './support.js';

interface Plugin {
  name: string;
}
class Plugins extends Tag<Plugin> {}
class Search implements Plugin {
  name = 'search';
}
class Host {
  constructor(readonly plugins: Plugins) {}
}
const named = (name: string) => ({ provide: name, useValue: { name } });
const names = (tag: Plugins) => tag.services.map(({ name }) => name);

test('tagging a provider registers it, and the tag holds that very instance', () => {
  const context = contextOf(Plugins.provide(Search), Host);
  assert.ok(context.get(Host).plugins instanceof Plugins);
  assert.equal(context.get(Host).plugins.services[0], context.get(Search));
  assert.equal(context.get<Plugins>().services[0], context.get(Search));
});

test('a token that is there already keeps its provider, wherever that stands', () => {
  const own = { provide: Search, useValue: { name: 'own' } };
  assert.deepEqual(names(contextOf(own, Plugins.provide(Search)).get(Plugins)), ['own']);
  assert.deepEqual(names(contextOf(Plugins.provide(Search), own).get(Plugins)), ['own']);
});

test('every form of provider can be a member', () => {
  const context = contextOf(
    Plugins.provide(named('value')),
    Plugins.provide({ provide: 'factory', useFactory: (search: Search) => ({ name: `${search.name} factory` }) }),
    Plugins.provide({ provide: 'alias', useExisting: Search }),
    Plugins.provide(provide<Plugin>(Search)),
    Search,
  );
  assert.deepEqual(names(context.get(Plugins)), ['value', 'search factory', 'search', 'search']);
});

test('members come from the whole tree, private or not: imports first, then declaration order', () => {
  const tagged = (...list: string[]) => list.map((name) => Plugins.provide(named(name)));
  const first = moduleOf(tagged('b', 'c'), [], [moduleOf(tagged('a'))]);
  const context = rootOf(tagged('e', 'f'), first, moduleOf(tagged('d')));
  assert.equal(names(context.get(Plugins)).join(''), 'abcdef');
  assert.equal(names(context.get(Plugins, first)).join(''), 'abcdef');
});

test('a member keeps its private dependencies', () => {
  const member = Plugins.provide({ provide: 'member', useFactory: (search: Search) => search });
  assert.deepEqual(names(rootOf([], moduleOf([member, Search])).get(Plugins)), ['search']);
});

test('subclass tags count for their base, and not the other way round', () => {
  class Themes extends Plugins {}
  const context = contextOf(Plugins.provide(named('plain')), Themes.provide(named('theme')));
  assert.deepEqual(names(context.get(Plugins)), ['plain', 'theme']);
  assert.deepEqual(names(context.get(Themes)), ['theme']);
});

test('a provider may carry two tags, and is listed once in each', () => {
  class Themes extends Plugins {}
  const context = contextOf(Plugins.provide(Search), Themes.provide(Search));
  assert.deepEqual(names(context.get(Plugins)), ['search']);
  assert.equal(context.get(Plugins).services[0], context.get(Themes).services[0]);
});

test('a tag with no members gives an empty list', () => {
  assert.deepEqual(contextOf().get(Plugins).services, []);
});

test('a tag with no members can be injected', () => {
  assert.deepEqual(contextOf(Host).get(Host).plugins.services, []);
});

test('a member with no value is left out', () => {
  const context = contextOf(Plugins.provide({ provide: 'off', useFactory: () => undefined }), Plugins.provide(Search));
  assert.deepEqual(names(context.get(Plugins)), ['search']);
});

test('members keep their own lifetimes', () => {
  const root = contextOf(
    Plugins.provide(Search),
    Plugins.provide({ provide: 'fresh', useClass: Search, transient: true }),
    Plugins.provide({ provide: 'scoped', useClass: Search, scope: 'job' }),
    { provide: Host, scope: 'job' },
  );
  const scope = root.createChildScope('job');
  const lists = [scope.get(Host).plugins, scope.get(Plugins), root.createChildScope('job').get(Plugins)];
  const distinct = (index: number) => new Set(lists.map(({ services }) => services[index])).size;
  assert.deepEqual([0, 1, 2].map(distinct), [1, 3, 2]);
});

test('a singleton may not inject a tag that has a scoped member', () => {
  const member = Plugins.provide({ provide: Search, scope: 'job' });
  fails(() => build(member, Host), DependenciesUnmetError, 'Host', 'Search', '"job"');
});

test('async members are awaited', async () => {
  const slow = Plugins.provide({ provide: 'slow', useFactory: async () => ({ name: 'slow' }) });
  assert.deepEqual(names((await contextOf(slow, Plugins.provide(Search), Host).getAsync(Host)).plugins), [
    'slow',
    'search',
  ]);
});

test('a member that needs its own tag is a cycle, which Lazy breaks', () => {
  class Eager {
    name = 'eager';
    constructor(readonly all: Plugins) {}
  }
  class Patient {
    name = 'patient';
    constructor(readonly all: Lazy<Plugins>) {}
  }
  fails(() => build(Plugins.provide(Eager)), CircularDependencyError, 'Eager');
  assert.deepEqual(names(contextOf(Plugins.provide(Patient)).get(Patient).all()), ['patient']);
});

test('a tag can be injected as a property, and by an inject list', () => {
  class Late {
    plugins!: Inject<Plugins>;
  }
  const context = contextOf(Plugins.provide(Search), Late, { provide: 'names', inject: [Plugins], useFactory: names });
  assert.deepEqual([names(context.get(Late).plugins), context.get('names')], [['search'], ['search']]);
});

test('a tagged provider can be exported, and serves as its own token', () => {
  const member = Plugins.provide(Search);
  const context = rootOf([], moduleOf([member], [member]));
  assert.ok(context.get(Search) instanceof Search);
  assert.equal(context.get(member), context.get(Search));
});

test('a TagRegistry lists the members of a tag with their modules', () => {
  class Others extends Tag<Plugin> {}
  const [member, module, registry] = [Plugins.provide(Search), moduleOf([]), new TagRegistry()];
  assert.ok(member instanceof TagProvider && member.tag instanceof Plugins && member.provider.provide === Search);
  registry.register(member, module);
  assert.deepEqual(registry.resolve(Plugins), [{ tagProvider: member, module }]);
  assert.deepEqual(registry.resolve(Others), []);
});

test('a tag that is also listed as a provider still gives its members', () => {
  class Numbers extends Tag<number> {}
  assert.deepEqual(contextOf(Numbers, Numbers.provide({ provide: 'one', useValue: 1 })).get(Numbers).services, [1]);
});

test('a listed tag whose constructor chooses its members is made like any class', () => {
  class Fixed extends Plugins {
    constructor(search: Search) {
      super([search]);
    }
  }
  class Inherited extends Fixed {}
  assert.deepEqual(names(contextOf(Search, Fixed).get(Plugins)), ['search']);
  assert.deepEqual(names(contextOf(Search, Inherited).get(Inherited)), ['search']);
});

test('a listed tag whose constructor takes the members still gives them', () => {
  class Reversed extends Tag<number> {
    constructor(services: number[] = []) {
      super([...services].reverse());
    }
  }
  const members = [1, 2].map((useValue) => Reversed.provide({ provide: `n${useValue}`, useValue }));
  assert.deepEqual(contextOf(Reversed, ...members).get(Reversed).services, [2, 1]);
});

test('getting a tag outside the scope of a member names that member and its scope, once', () => {
  class Numbers extends Tag<number> {}
  const one = Numbers.provide({ provide: 'one', scope: 'job', useValue: 1 });
  const message = 'get asks for Numbers, but one exists only in scope "job"';
  assert.equal(fails(() => contextOf(one, one).get(Numbers), DependenciesUnmetError, message).problems.length, 1);
});
