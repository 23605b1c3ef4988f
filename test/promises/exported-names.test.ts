import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parseSync } from 'oxc-parser';
import { repository } from '../support/sandbox.js';

const read = (path: string) => readFileSync(join(repository, path), 'utf8');
const promised = JSON.parse(read('test/promises/exported-names.json'));
const entries = Object.entries<string>(JSON.parse(read('package.json')).exports)
  .filter(([, file]) => /^\.\/dist\/.*\.js$/.test(file))
  .map(([path, file]) => ({ specifier: path.replace('.', 'mortise'), declarations: file.replace(/js$/, 'd.ts') }));

test('the package has exactly the promised entries', () => {
  assert.deepEqual(entries.map(({ specifier }) => specifier).sort(), Object.keys(promised).sort());
});

for (const { specifier, declarations } of entries) {
  test(`${specifier} exports exactly the promised values and types`, async () => {
    const values = Object.keys(await import(specifier)).sort();
    const declared = parseSync(declarations, read(declarations))
      .module.staticExports.flatMap((statement) => statement.entries)
      .map(({ exportName }) => exportName.name ?? (exportName.kind === 'Default' ? 'default' : '*'));
    const types = [...new Set(declared)].filter((name) => !values.includes(name)).sort();
    assert.deepEqual({ values, types }, promised[specifier]);
  });
}
