import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { run } from '../compiler/program.js';

const files = {
  'node_modules/other/package.json': '{ "name": "other", "types": "index.d.ts" }',
  'node_modules/other/index.d.ts': `
    export type MinLength<N> = { __meta?: ['minLength', N] };
    export type Positive = unknown;
    export type Email = string & { brand: 'email' };
    export interface Tagged<T> { tag?: T }
    export interface Contact { address: string & Email }
    export declare class Decimal { digits: number[] }`,
  'node_modules/mail/package.json': '{ "name": "mail", "types": "index.d.ts" }',
  'node_modules/mail/index.d.ts': `
    export interface Email { to: string }
    export interface Env extends Email {}
    export type Pattern = { glob: string };
    export interface MinLength<N> { __meta?: N }`,
  'barrel.ts': "export type { MinLength as Least } from 'other';",
  'brands.d.ts': "export type UUID = { brand: 'uuid' };",
};

/** The messages for a config class with these members. */
async function faults(imports: string, members: string, values = '{}'): Promise<string[]> {
  const program = `${imports}
    class Settings { ${members} }
    export let messages = [];
    try {
      new InjectorContext(new InjectorModule().setConfigDefinition(Settings).configure(${values})).get(Settings);
    } catch (error) {
      messages = error.problems.map(({ message }) => message);
    }`;
  return (await run(program, files)).messages;
}

const advice = (name: string) => new RegExp(`cannot be checked: ${name} is not Mortise's .* Import it from 'mortise'`);

describe("a part of an intersection that has a constraint's name", () => {
  const strays: Record<string, [imports: string, type: string]> = {
    'is not imported': ['', 'string & MinLength<3>'],
    'comes from another package': ["import type { MinLength } from 'other';", 'string & MinLength<3>'],
    'is an interface that requires nothing': ["import type { MinLength } from 'mail';", 'string & MinLength<3>'],
    'comes from a package that is gone': ["import type { MinLength as Min } from 'gone';", 'string & Min<3>'],
    'is not where its import leads': ["import type { MinLength } from './barrel.js';", 'string & MinLength<3>'],
    'is renamed by a barrel': ["import type { Least } from './barrel.js';", 'Least<3> & string'],
    'is named through its module': ['', "string & import('other').MinLength<3>"],
    'stands behind an alias': ['type Short = MinLength<3>;', 'string & Short'],
    'stands in a generic alias': ['type Filled<T> = T & MinLength<1>;', 'Filled<string> | null'],
    'stands beside a validator': [
      "import type { Validate } from 'mortise'; const any = () => {}; type Name = string & MinLength<3>;",
      'Name & Validate<typeof any>',
    ],
  };
  for (const [how, [imports, type]] of Object.entries(strays)) {
    it(`is an error if it ${how}`, async () => {
      assert.match((await faults(imports, `name: ${type} = 'long enough';`)).join(), advice('MinLength'));
    });
  }

  it('is an error for every constraint, even on an option that is not set', async () => {
    const source = readFileSync(new URL('../../src/schema/constraint-types.ts', import.meta.url), 'utf8');
    const names = Array.from(source.matchAll(/^export type (\w+)/gm), ([, name]) => name);
    const messages = await faults('', names.map((name) => `a${name}?: string & ${name};`).join(''));
    assert.equal(messages.length, names.length);
    for (const [at, name] of names.entries()) assert.match(messages[at], advice(name));
  });

  it('is an error for an instance that code sets', async () => {
    assert.match((await faults('', 'since: Date & BeforeNow = new Date(0);')).join(), advice('BeforeNow'));
  });

  it('fails the build of a route that reads it', async () => {
    for (const parameter of ['id: number & Positive', 'body: HttpBody<{ count?: number & Positive }>']) {
      const program = `
        import { App } from 'mortise/app';
        import { http, HttpKernel, HttpModule, type HttpBody } from 'mortise/http';
        import type { Positive } from 'other';
        class Orders { @http.POST('/:id') add(${parameter}) {} }
        new App({ imports: [new HttpModule()], controllers: [Orders] }).get(HttpKernel);`;
      await assert.rejects(run(program, files), advice('Positive'));
    }
  });

  it("is checked as data if it is a package's object type", async () => {
    const imports = "import type { Email, Env, Pattern } from 'mail';";
    const members = 'mail!: Email & { urgent: boolean }; env?: Env & { name: string }; files?: Pattern & Email;';
    assert.deepEqual(await faults(imports, members, "{ mail: { to: 'ada', urgent: true } }"), []);
    assert.match((await faults(imports, members, '{ mail: { urgent: true } }')).join(), /"mail.to" .* is required/);
  });

  it("is a brand if it is the user's own, or a package's own in that package, as is a part of any other name", async () => {
    const imports = `
      import type * as other from 'other';
      import type { Validate } from 'mortise';
      import type { UUID } from './brands.js';
      type Positive = { brand: 'positive' };
      type Email = other.Email;
      declare global { interface Alpha { brand: 'alpha' } }
      const any = () => {};`;
    const members = `
      count: number & Positive = -1;
      id: string & UUID = 'x';
      word: string & Alpha = '1';
      from: string & Email = 'x';
      tagged: string & other.Tagged<'x'> = 'x';
      contact: other.Contact = { address: 'x' };
      price: other.Decimal & Validate<typeof any> = new (class {})();`;
    assert.deepEqual(await faults(imports, members), []);
  });
});

describe("a constraint's argument", () => {
  const imports = "import type { Env, Excludes, Pattern } from 'mortise';";

  it('is an error unless it is one value', async () => {
    const members = `
      pattern: string & Pattern<RegExp> = 'x';
      either: string & Excludes<'a' | 'b'> = 'b';
      unset?: string & Env<string>;`;
    const messages = await faults(imports, members);
    assert.equal(messages.length, 3);
    for (const message of messages) assert.match(message, /takes .*, which is neither one literal nor/);
  });

  it('may be a constant, for a name as for a limit', async (t) => {
    process.env.NAMED_BY_CONSTANT = 'set';
    t.after(() => delete process.env.NAMED_BY_CONSTANT);
    const { url } = await run(`${imports}
      import { App } from 'mortise/app';
      const variable = 'NAMED_BY_CONSTANT';
      class Settings { url: string & Env<typeof variable> = 'default' }
      export const { url } = new App({ config: Settings }).get(Settings);`);
    assert.equal(url, 'set');
  });
});
