import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Sandbox } from '../support/sandbox.js';
import type { Files } from '../support/sandbox.js';
import { compile, load, project, referencedIds, run } from './program.js';

const mail = {
  'src/mail.ts': `
    export interface Mailer { send(): string }
    export type { Mailer as default };
    export class Smtp implements Mailer { send() { return 'smtp'; } }`,
};

const routes: Record<string, [imports: string, type: string, files?: Files]> = {
  'import type': [`import type { Mailer } from './src/mail.js';`, 'Mailer'],
  'an inline type import': [`import { type Mailer } from './src/mail';`, 'Mailer'],
  'a plain import': [`import { Mailer } from './src/mail.ts';`, 'Mailer'],
  'a rename': [`import type { Mailer as Post } from './src/mail.js';`, 'Post'],
  'a namespace import': [`import type * as mail from './src/mail.js';`, 'mail.Mailer'],
  'a default export': [`import type Post from './src/mail.js';`, 'Post'],
  'an import type expression': ['', `import('./src/mail.js').Mailer`],
  'an import alias': [`import * as mail from './src/mail.js'; import Post = mail.Mailer;`, 'Post'],
  'a named re-export': [
    `import type { Post } from './a.js';`,
    'Post',
    { 'a.ts': `export type { Mailer as Post } from './src/mail.js';` },
  ],
  'star re-exports that form a cycle': [
    `import type { Mailer } from './a.js';`,
    'Mailer',
    { 'a.ts': `export * from './b';`, 'b/index.ts': `export * from '../a.js'; export type * from '../src/mail.js';` },
  ],
  'a re-exported namespace': [
    `import type { mail } from './a.js';`,
    'mail.Mailer',
    { 'a.ts': `export * as mail from './src/mail.js';` },
  ],
  'paths in an extended tsconfig': [
    `import type { Mailer } from '@/mail';`,
    'Mailer',
    {
      'tsconfig.json': '{ // a comment\n "extends": "./config/base.json", }',
      'config/base.json': { compilerOptions: { paths: { '@/*': ['../src/*'] } } },
    },
  ],
  'package imports': [
    `import type { Mailer } from '#mail';`,
    'Mailer',
    { 'package.json': { name: 'app', type: 'module', imports: { '#mail': './src/mail.js' } } },
  ],
};

for (const [route, [imports, type, files]] of Object.entries(routes)) {
  test(`a type keeps its identity through ${route}`, async () => {
    const { sent } = await run(
      `${imports} import { Smtp } from './src/mail.js';
      class Signup { constructor(readonly mailer: ${type}) {} }
      export const sent = Injector.from([Smtp, Signup]).get(Signup).mailer.send();`,
      { ...mail, ...files },
    );
    assert.equal(sent, 'smtp');
  });
}

test('a namesake in another file does not stand in for a type', async () => {
  const program = run(
    `import { Smtp } from './src/mail.js';
    interface Mailer { send(): string }
    class Signup { constructor(mailer: Mailer) {} }
    Injector.from([Smtp, Signup]);`,
    mail,
  );
  await assert.rejects(program, { name: 'DependenciesUnmetError', message: /Mailer/ });
});

test('namesakes in functions, blocks and namespaces are distinct', async () => {
  const { found } = await run(`
    interface Same {}
    namespace outer { export interface Same {} export namespace inner { export interface Same {} } }
    namespace outer { export const merged = typeOf<Same>(); }
    namespace a.b { export interface Same {} }
    namespace hidden { interface Same {} export const one = typeOf<Same>(); }
    namespace hidden { interface Same {} export const two = typeOf<Same>(); }
    function hidden2() { interface Same {} { interface Same {} var inner = typeOf<Same>(); } return [typeOf<Same>(), inner]; }
    const anonymous = [() => { type Same = 1; return typeOf<Same>(); }, () => { type Same = 1; return typeOf<Same>(); }];
    const types = [typeOf<Same>(), typeOf<outer.Same>(), typeOf<outer.inner.Same>(), typeOf<a.b.Same>(),
      hidden.one, hidden.two, ...hidden2(), ...anonymous.map((make) => make())];
    const injector = Injector.from(types.map((type, index) => ({ provide: type, useValue: index })));
    export const found = [...types, outer.merged].map((type) => injector.get(type));`);
  assert.deepEqual(found, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1]);
});

test('a type and a value of one name may come from different files', async () => {
  const { value } = await run(
    `import type { Port } from './barrel.js';
    import type { Port as Declared } from './type.js';
    export const value = Injector.from([provide<Declared>({ useValue: 80 })]).get<Port>();`,
    {
      'barrel.ts': `import type { Port } from './type.js'; const Port = 1; export { Port };`,
      'type.ts': 'export type Port = number;',
    },
  );
  assert.equal(value, 80);
});

test('default type arguments are filled in, from the scope that declares them', async () => {
  const { found } = await run(
    `import type { Store, User as Person } from './store.js';
    interface User {}
    const injector = Injector.from([provide<Store>({ useValue: 'default' }), provide<Store<User>>({ useValue: 'local' })]);
    export const found = [injector.get<Store<Person, Person[]>>(), injector.get<Store<User, Array<User>>>()];`,
    { 'store.ts': 'export interface User {} export interface Store<T = User, L = T[]> {}' },
  );
  assert.deepEqual(found, ['default', 'local']);
});

test('Mortise, Node and global types are named without reading a declaration', () => {
  const sandbox = project(
    `import type { Lazy as Later, Logger } from './barrel.js';
    import Emitter, { EventEmitter } from 'node:events';
    import * as events from 'events';
    import type { Thing } from 'not-installed';
    class A { constructor(a: Later<Date>, b: Logger, c: Emitter, d: EventEmitter, e: events.EventEmitter,
      f: Emitter.EventEmitter, g: globalThis.URL, h: Thing) {} }`,
    { 'barrel.ts': `export * from 'mortise'; export { Logger } from 'mortise/app';` },
  );
  const emitter = Array(4).fill('events#EventEmitter');
  const expected = ['mortise#Lazy', '#Date', 'mortise/app#Logger', ...emitter, '#URL', 'not-installed#Thing'];
  assert.deepEqual(referencedIds(sandbox), expected);
});

test('a package has the same ids for importers of both formats', () => {
  const use = `import type { Client } from 'dual'; class A { constructor(client: Client) {} }`;
  const sandbox = new Sandbox({
    'package.json': {},
    'a.mts': use,
    'a.cts': `import dual = require('dual'); class A { constructor(client: dual.Client) {} }`,
    'node_modules/dual/package.json': {
      name: 'dual',
      exports: { require: { types: './cjs/index.d.cts' }, import: { types: './esm/index.d.mts' } },
    },
    'node_modules/dual/esm/package.json': { type: 'module' },
    'node_modules/dual/esm/index.d.mts': 'export interface Client {}',
    'node_modules/dual/cjs/index.d.cts': 'export interface Client {}',
  });
  for (const file of ['a.mts', 'a.cts'])
    assert.deepEqual(referencedIds(sandbox, file), ['dual:esm/index.d.mts#Client']);
});

test('a workspace has the same ids through its link as from within', () => {
  const sandbox = new Sandbox({
    'packages/lib/package.json': { name: '@shop/lib', exports: './src/index.ts' },
    'packages/lib/src/index.ts': 'export interface Clock {} export class Own { constructor(clock: Clock) {} }',
    'main.ts': `import type { Clock } from '@shop/lib'; class A { constructor(clock: Clock) {} }`,
  });
  sandbox.link('@shop/lib', sandbox.path('packages/lib'));
  for (const file of ['main.ts', 'packages/lib/src/index.ts', 'node_modules/@shop/lib/src/index.ts']) {
    assert.deepEqual(referencedIds(sandbox, file), ['@shop/lib:src/index.ts#Clock']);
  }
});

test('the output is the same in any folder, with or without a package name', () => {
  for (const root of [{ 'package.json': { name: 'app' } }, { 'package.json': {} }, { 'tsconfig.json': {} }]) {
    const files = { ...root, ...mail, 'main.ts': `import type M from './src/mail'; class A { constructor(m: M) {} }` };
    const [one, other] = [new Sandbox(files), new Sandbox(files)];
    assert.equal(compile(one).code, compile(other).code);
    assert.match(referencedIds(one)[0], /^(app)?:src\/mail\.ts#Mailer$/);
  }
});

/** Installs a library that was built with the transform, with the given declaration files. */
async function withLibrary(main: string, sources: Record<string, string>, declarations: Record<string, string>) {
  const { transformSync } = await import('esbuild');
  const manifest = { name: 'lib', type: 'module', exports: './dist/index.js', peerDependencies: { mortise: '*' } };
  const author = new Sandbox({ 'package.json': manifest, ...sources });
  const installed: Files = { 'node_modules/lib/package.json': manifest };
  for (const name of Object.keys(sources)) {
    const { code } = transformSync(compile(author, name).code, { loader: 'ts', minify: true });
    installed[`node_modules/lib/${name.replace('src/', 'dist/').replace(/\.ts$/, '.js')}`] = code;
  }
  for (const [name, text] of Object.entries(declarations)) installed[`node_modules/lib/dist/${name}`] = text;
  return load(project(main, installed));
}

const library = {
  'src/index.ts': `export * from './a/user.js'; export { User as Other, type Port as OtherPort } from './b/user.js';`,
  'src/a/user.ts': 'export interface Port {} export class User { constructor(readonly port: Port) {} }',
  'src/b/user.ts': 'export interface Port {} export class User { constructor(readonly port: Port) {} }',
};

const consumer = `
  import { User, Other, type Port, type OtherPort } from 'lib';
  const injector = Injector.from([User, Other, provide<Port>({ useValue: 'a' }), provide<OtherPort>({ useValue: 'b' })]);
  export const ports = [injector.get(User).port, injector.get(Other).port];`;

test("a library's source and its declaration files name the same types, namesakes included", async () => {
  const declared = 'export interface Port {} export declare class User { constructor(port: Port); }';
  const files = { 'index.d.ts': library['src/index.ts'], 'a/user.d.ts': declared, 'b/user.d.ts': declared };
  assert.deepEqual((await withLibrary(consumer, library, files)).ports, ['a', 'b']);
});

test('a bundled declaration file names the same type as the source, if the name is unique', async () => {
  const { port } = await withLibrary(
    `import { User, type Port } from 'lib';
    export const { port } = Injector.from([User, provide<Port>({ useValue: 'a' })]).get(User);`,
    { 'src/index.ts': `export * from './a/user.js';`, 'src/a/user.ts': library['src/a/user.ts'] },
    { 'index.d.ts': 'interface Port {} declare class User { constructor(port: Port); } export { User, type Port };' },
  );
  assert.equal(port, 'a');
});

test('namesakes in a bundled declaration file are never guessed at', async () => {
  const program = withLibrary(
    `import { User, type OtherPort } from 'lib'; Injector.from([User, provide<OtherPort>({ useValue: 'b' })]);`,
    library,
    {
      'index.d.ts': `interface Port$1 {} interface Port {} declare class User { constructor(port: Port$1); }
        export { User, type Port$1 as Port, type Port as OtherPort };`,
    },
  );
  await assert.rejects(program, { name: 'DependenciesUnmetError', message: /Port/ });
});

test("a message names a published type without the suffix that its package's bundler gave it", async () => {
  const program = withLibrary(`import type { Port } from 'lib'; Injector.from([]).get<Port>();`, library, {
    'index.d.ts': `interface Port$1 {} export type { Port$1 as Port };`,
  });
  await assert.rejects(program, { message: /^Nothing provides Port\. / });
});
