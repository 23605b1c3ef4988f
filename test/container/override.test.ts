import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DependenciesUnmetError, InjectorContext, InjectorError, provide, Tag } from 'mortise';
import type { Lazy, ProviderWithScope } from 'mortise';
import { fails, moduleOf, resource, value } from './support.js';

interface Mailer {
  name: string;
}
class Socket {
  open = true;
}
class Smtp implements Mailer {
  name = 'smtp';
  constructor(readonly socket: Socket) {}
}
class Fake implements Mailer {
  name = 'fake';
}
class Signup {
  constructor(readonly mailer: Mailer) {}
}
const fake = { name: 'fake' };

function overridden(providers: ProviderWithScope[], ...overrides: ProviderWithScope[]) {
  const accounts = moduleOf(providers, [Signup]);
  return { accounts, context: new InjectorContext(moduleOf([], [], [accounts]).override(...overrides)) };
}

test('an override replaces a private provider, which is neither checked nor made', async () => {
  const { context, accounts } = overridden([Smtp, Signup], { provide: Smtp, useValue: fake });
  await context.start();
  assert.equal(context.get(Signup).mailer, fake);
  assert.equal(context.get(Smtp, accounts), fake);
});

test('the overriding module can fetch it, though the token was private', () => {
  const { context } = overridden([Smtp, Signup], { provide: Smtp, useValue: fake });
  assert.equal(context.get(Smtp), fake);
});

test('it wins lookups that were met through implements, and the displaced class is left alone', async () => {
  const { context } = overridden([Smtp, Signup], provide<Mailer>(Fake));
  await context.start();
  assert.ok(context.get(Signup).mailer instanceof Fake);
});

test('a displaced class that somebody asks for by name is still checked and made', () => {
  const direct = { provide: 'direct', useFactory: (smtp: Smtp) => smtp };
  fails(() => overridden([Smtp, direct], provide<Mailer>(Fake)).context.get(Signup), DependenciesUnmetError, 'Socket');
  const { context, accounts } = overridden([Smtp, Socket, direct], provide<Mailer>(Fake));
  assert.ok(context.get('direct', accounts) instanceof Smtp);
});

test('get of a displaced class makes it, or says what it lacks, each time', () => {
  const whole = overridden([Smtp, Socket], provide<Mailer>(Fake));
  assert.ok(whole.context.get(Smtp, whole.accounts).socket.open);
  const { context, accounts } = overridden([Smtp], provide<Mailer>(Fake));
  fails(() => context.get(Smtp, accounts), DependenciesUnmetError, 'Socket');
  fails(() => context.get(Smtp, accounts), DependenciesUnmetError, 'Socket');
});

test('it settles a tie', () => {
  assert.equal(overridden([Smtp, Fake, Signup], provide<Mailer>({ useValue: fake })).context.get(Signup).mailer, fake);
});

test('an override of a token that nothing satisfied is a build error', () => {
  fails(() => overridden([], provide<Mailer>(Fake)).context.getRootInjector(), InjectorError, 'Mailer', 'overrid');
});

test('it is one provider, shared by every module that had the token', () => {
  const [first, second] = [moduleOf([Socket]), moduleOf([Socket])];
  const context = new InjectorContext(moduleOf([], [], [first, second]).override(Socket));
  assert.equal(context.get(Socket, first), context.get(Socket, second));
});

test("it reaches that module's tree and no further", () => {
  const [inside, beside] = [moduleOf([value('a', 1)]), moduleOf([value('a', 1)])];
  const middle = moduleOf([], [], [inside]).override(value('a', 2));
  const context = new InjectorContext(moduleOf([value('a', 1)], [], [middle, beside]));
  assert.deepEqual([context.get('a', inside), context.get('a', beside), context.get('a')], [2, 1, 1]);
});

test('an exported provider stays exported when its own module overrides it', () => {
  const child = moduleOf([value('a', 1)], ['a']).override(value('a', 2));
  assert.equal(new InjectorContext(moduleOf([], [], [child])).get('a'), 2);
});

test('the last override of a token wins, and an outer one beats an inner one', () => {
  const child = moduleOf([value('a', 1)]).override(value('a', 2));
  const root = moduleOf([], [], [child]).override(value('a', 3)).override(value('a', 4));
  assert.equal(new InjectorContext(root).get('a', child), 4);
});

test('it may use the private providers of the module whose provider it replaces', () => {
  const { context } = overridden(
    [Smtp, Socket, Signup],
    provide<Smtp>((socket: Socket) => ({ name: 'spy', socket })),
  );
  assert.equal(context.get(Signup).mailer.name, 'spy');
});

test('its own dependencies are checked', () => {
  const { context } = overridden([Fake], provide<Mailer>(Smtp));
  fails(() => context.getRootInjector(), DependenciesUnmetError, 'Socket');
});

test('it has its own lifetime, and replaces the token in every scope', () => {
  const module = moduleOf([value('a', 1), { provide: 'a', scope: 'job', useValue: 2 }]).override(value('a', 3));
  assert.equal(new InjectorContext(module).createChildScope('job').get('a'), 3);
  const { context } = overridden([Fake, Signup], { provide: Fake, scope: 'job' });
  fails(() => context.get(Signup), DependenciesUnmetError, '"job"');
});

test('aliases, Lazy and tags all see it', () => {
  class Mailers extends Tag<Mailer> {}
  const useFactory = (lazy: Lazy<Mailer>) => lazy();
  const module = moduleOf([
    Mailers.provide(Smtp),
    { provide: 'alias', useExisting: Smtp },
    { provide: 'lazy', useFactory },
  ]);
  const context = new InjectorContext(module.override({ provide: Smtp, useValue: fake }));
  assert.deepEqual([context.get('alias'), context.get('lazy'), ...context.get(Mailers).services], [fake, fake, fake]);
});

test('it may be async, and is disposed once', async () => {
  const log: string[] = [];
  const { context } = overridden(
    [Smtp, Signup],
    provide<Mailer>(async () => resource(log, 'fake')),
  );
  assert.equal((await context.getAsync(Signup)).mailer.name, 'fake');
  await context.dispose();
  assert.deepEqual(log, ['fake']);
});

test('an override of a config class says to use configure, and on which module', () => {
  class Pool {
    size = 1;
  }
  class Settings {
    pool: Pool = new Pool();
  }
  const overrides = [{ provide: Settings, useValue: {} }, provide<Settings>({ useValue: new Settings() }), Pool];
  for (const override of overrides) {
    const database = Object.assign(moduleOf([]), { name: 'database' }).setConfigDefinition(Settings);
    const root = moduleOf([], [], [database]).override(override);
    fails(
      () => root.getOrCreateInjector(),
      InjectorError,
      'replaces nothing',
      'configure({ ... }) on module "database"',
    );
  }
});

test("an override of an interface is configured as the import's implementation would have been", () => {
  interface Routes {
    paths: string[];
  }
  class Router implements Routes {
    paths: string[] = [];
  }
  const web = moduleOf([Router])
    .configureProvider<Routes>((routes) => routes.paths.push('/routes'))
    .configureProvider<Router>((router) => router.paths.push('/router'));
  const root = moduleOf([], [], [web]).override(provide<Routes>(() => ({ paths: [] })));
  assert.deepEqual(new InjectorContext(root).get<Routes>().paths, ['/routes']);
});
