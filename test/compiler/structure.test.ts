import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Files } from '../support/sandbox.js';
import { compile, descriptorOf, project, run } from './program.js';

/** A function that validates options against the program's `Config`, and gives the result as plain data. */
async function configurable(main: string, files?: Files) {
  const { configure } = await run(
    `${main}
    export const configure = (options: object) =>
      JSON.parse(JSON.stringify(Injector.fromModule(new InjectorModule().setConfigDefinition(Config).configure(options)).get(Config)));`,
    files,
  );
  return configure;
}

function refuses(configure: (options: object) => unknown, options: object, path: string) {
  assert.throws(
    () => configure(options),
    (error: any) => (assert.deepEqual([error.name, error.problems[0].path], ['ConfigurationInvalidError', path]), true),
  );
}

test('options are checked against generic, inherited and recursive types of other files', async () => {
  const configure = await configurable(
    `import type { Tree, Slug } from './types.js';
    class Config { tree?: Tree<number>; slug?: Slug; pair?: readonly [name: string, size?: number]; part?: Pick<Tree<boolean>, 'value'>; }`,
    {
      'types.ts': `
        import type { Pattern } from 'mortise';
        export const slug = /^[a-z]+$/;
        type Matching<R extends RegExp> = string & Pattern<R>;
        export type Slug = Matching<typeof slug>;
        interface Leaf<T> { value: T }
        export interface Tree<T> extends Leaf<T> { children?: Tree<T>[] }`,
    },
  );
  const options = { tree: { value: 1, children: [{ value: 2 }] }, slug: 'ok', pair: ['a'], part: { value: true } };
  assert.deepEqual(configure(options), options);
  refuses(configure, { tree: { value: 1, children: [{ value: {} }] } }, 'tree.children.0.value');
  refuses(configure, { slug: 'NO' }, 'slug');
  refuses(configure, { part: { value: {} } }, 'part.value');
});

test('enums and their stand-ins give their values without being loaded', async () => {
  const configure = await configurable(
    `import type { Flag, Level, modes, sizes } from './values.js';
    class Config { flag?: Flag; only?: Level.Low; name?: keyof typeof Level; mode?: (typeof modes)[number];
      key?: keyof typeof sizes; size?: (typeof sizes)[keyof typeof sizes]; }`,
    {
      'values.ts': `throw new Error('loaded');
        export const enum Flag { None = -1, Zero, Read = 1 << 1, Both = Read | 1 }
        export enum Level { Low = 'low', High = \`high\` }
        export const modes = ['fast', 'safe'] as const;
        export const sizes = { small: 1, large: 2 * 512 } as const satisfies object;`,
    },
  );
  const options = { flag: 3, only: 'low', name: 'High', mode: 'safe', key: 'small', size: 1024 };
  assert.deepEqual(configure(options), options);
  assert.deepEqual(configure({ flag: 0 }), { flag: 0 });
  for (const [name, value] of Object.entries({ flag: 1, only: 'high', name: 'low', mode: 'x', key: 'x', size: 2 })) {
    refuses(configure, { [name]: value }, name);
  }
});

test("an option without an annotation has its initialiser's type", async () => {
  const configure = await configurable(`
    enum Level { Low, High } const DAY = 24 * 60; class Nested { on = true; }
    class Config { level = Level.Low; minutes = -DAY; mode = 'a' as 'a' | 'b'; tags = ['a']; nested = new Nested(); }`);
  const options = { level: 1, minutes: 5, mode: 'b', tags: ['x'], nested: { on: false } };
  assert.deepEqual(configure(options), options);
  for (const [name, value] of Object.entries({ level: 2, minutes: 'x', mode: 'c', tags: {} })) {
    refuses(configure, { [name]: value }, name);
  }
});

test('a nested config class gives its defaults, and is loaded only if loading it does nothing', async () => {
  const configure = await configurable(
    `import type { Quiet } from './quiet.js'; import type { Loud } from './loud.js';
    class Config { quiet!: Quiet; loud!: Loud; }`,
    {
      'quiet.ts': `export class Quiet { host = ['a', 'b'].join('.'); port = 1; }`,
      'loud.ts': `throw new Error('loaded'); const PORT = 80; export class Loud { port = PORT + 1; hosts = ['a']; on = true; }`,
    },
  );
  assert.deepEqual(configure({ quiet: { port: 2 }, loud: { on: false } }), {
    quiet: { host: 'a.b', port: 2 },
    loud: { port: 81, hosts: ['a'], on: false },
  });
});

test("an action's input is described in full, and its services by name alone", async () => {
  const { Controller } = await run(
    `import type { Body, Signup, Mailer, Role } from './types.js';
    const route = () => {};
    export class Controller { @route signUp(body: Body<Signup>, mailer: Mailer, role: Role) {} }`,
    {
      'types.ts': `
        import type { HttpBody } from 'mortise/http';
        export type Body<T> = HttpBody<T>;
        export class Signup { constructor(readonly name: string, private secret: string) {} }
        export interface Mailer { from: string }
        export enum Role { Admin = 'admin' }`,
    },
  );
  const [body, mailer, role] = descriptorOf(Controller).methods[0].parameters.map(({ type }: any) => type);
  const signup = body.args[0].declaration();
  assert.deepEqual([signup.value().name, signup.members], ['Signup', [{ name: 'name', type: { kind: 'string' } }]]);
  assert.deepEqual(mailer, { kind: 'ref', id: 'app:types.ts#Mailer' });
  assert.deepEqual(role.declaration().type.types, [{ kind: 'literal', value: 'admin' }]);
});

test('a partial factory of an object type resolves inherited and intersected members', async () => {
  const { made } = await run(`
    import type { PartialFactory } from 'mortise';
    class A { a = 1; } class B { b = 2; }
    interface Has<T> { first: T } interface HasA extends Has<A> {} type Needs = HasA & { second: B; given: string };
    class User { constructor(readonly make: PartialFactory<Needs>) {} }
    export const made = Injector.from([A, B, User]).get(User).make({ given: 'x' });`);
  assert.equal(JSON.stringify([made.first, made.second, made.given]), '[{"a":1},{"b":2},"x"]');
});

test('a web of data types adds a bounded amount to a class that merely might be config', () => {
  const sizes = [1000, 2000].map((count) => {
    const types = Array.from({ length: count }, (_, at) => `export interface T${at} { next?: T${(at + 1) % count} }`);
    const main = `import type { T0 } from './web.js'; class Holder { first?: T0 }`;
    return compile(project(main, { 'web.ts': types.join('\n') })).code.length;
  });
  assert.equal(sizes[0], sizes[1]);
});
