import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Sandbox } from '../support/sandbox.js';
import { referencedIds } from './program.js';

/** A module that exports a type, at a path of names. */
interface Export {
  file: string;
  path: string[];
}

/** Each gives the text of a module that passes an export on, and the path that it then has. */
const steps: Record<string, (from: string, path: string[], name: string) => [string, string[]]> = {
  star: (from, path) => [
    `export * from '${from}';${path[0] === 'default' ? `export { default } from '${from}';` : ''}`,
    path,
  ],
  rename: (from, [first, ...rest], name) => [`export { ${first} as ${name} } from '${from}';`, [name, ...rest]],
  typeRename: (from, [first, ...rest], name) => [
    `export type { ${first} as ${name} } from '${from}';`,
    [name, ...rest],
  ],
  namespace: (from, path, name) => [`export * as ${name} from '${from}';`, [name, ...path]],
  importThenExport: (from, [first, ...rest], name) => [
    `import { type ${first} as local } from '${from}'; export { local as ${name} };`,
    [name, ...rest],
  ],
  importThenDefault: (from, [first, ...rest]) => [
    `import { ${first} as local } from '${from}'; export default local;`,
    ['default', ...rest],
  ],
  importAll: (from, path, name) => [`import * as all from '${from}'; export { all as ${name} };`, [name, ...path]],
  besideNamesake: (from, [first, ...rest], name) => [
    `export * from './decoy.js'; export { ${first} as ${name} } from '${from}';`,
    [name, ...rest],
  ],
};

const name = fc.constantFrom('A', 'B', 'Ä');
const chain = fc.array(fc.tuple(fc.constantFrom(...Object.keys(steps)), name), { maxLength: 6 });
const declaration = fc.record({
  name,
  form: fc.constantFrom('interface % {}', 'class % {}', 'enum % { a }', 'type % = 1;'),
  namespace: fc.option(name),
  chains: fc.array(chain, { minLength: 1, maxLength: 3 }),
});

test('any chain of re-exports keeps an identity, and no two declarations share one', () => {
  // One folder serves all runs, so each also proves that nothing stale is kept from the run before.
  const sandbox = new Sandbox({
    'package.json': { name: 'app' },
    'decoy.ts': 'export interface A {} export interface B {} export namespace Ä { export interface A {} }',
  });
  const property = fc.property(fc.array(declaration, { minLength: 2, maxLength: 4 }), (declarations) => {
    let count = 0;
    const add = (text: string, path: string[]): Export => {
      sandbox.write({ [`m${++count}.ts`]: text });
      return { file: `./m${count}.js`, path };
    };
    const uses = declarations.flatMap(({ name, form, namespace, chains }) => {
      const text = `export ${form.replace('%', name)}`;
      const origin = namespace
        ? add(`export namespace ${namespace} { ${text} }`, [namespace, name])
        : add(text, [name]);
      const id = `app:m${count}.ts#${origin.path.join('.')}`;
      return chains.map((links) => ({
        id,
        ...links.reduce(({ file, path }, [step, as]) => add(...steps[step](file, path, as)), origin),
      }));
    });
    const imports = uses.map(({ file, path }, index) => `import type { ${path[0]} as T${index} } from '${file}';`);
    const parameters = uses.map(({ path }, index) => `p${index}: ${[`T${index}`, ...path.slice(1)].join('.')}`);
    sandbox.write({ 'main.ts': `${imports.join('\n')} class User { constructor(${parameters}) {} }` });
    assert.deepEqual(
      referencedIds(sandbox),
      uses.map(({ id }) => id),
    );
  });
  fc.assert(property, { seed: 20_261, numRuns: 150 });
});
