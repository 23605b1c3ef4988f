import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Files } from '../support/sandbox.js';
import { compile, project } from './program.js';

const times = (count: number, write: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => write(index)).join('\n');

/** A program's output has the text when its size is at the limit, and lacks it just beyond. */
function holdsUpTo(
  limit: number,
  text: (size: number) => string,
  write: (size: number) => [main: string, files?: Files],
) {
  const holds = (size: number) => compile(project(...write(size))).code.includes(text(size));
  assert.deepEqual([holds(limit), holds(limit + 1)], [true, false]);
}

test('a name is followed through 500 imports and exports', () => {
  holdsUpTo(
    500,
    () => '#Far"',
    (links) => {
      const files: Files = { [`${links - 2}.ts`]: 'export interface Far {}' };
      for (let index = 0; index < links - 2; index++)
        files[`${index}.ts`] = `export type { Far } from './${index + 1}.js';`;
      return [`import type { Far } from './0.js'; typeOf<Far>();`, files];
    },
  );
});

test('a factory is followed through 63 constants', () => {
  holdsUpTo(
    63,
    () => 'name:"clock"',
    (count) => [
      `const f0 = (clock: Date) => 1; ${times(count - 1, (index) => `const f${index + 1} = f${index};`)} provide(f${count - 1});`,
    ],
  );
});

test('a factory is followed through 4 helpers', () => {
  holdsUpTo(
    4,
    () => 'name:"clock"',
    (count) => [
      `const h0 = (useFactory) => ({ useFactory }); ${times(count - 1, (index) => `const h${index + 1} = (make) => h${index}(make);`)}
    h${count - 1}((clock: Date) => 1);`,
    ],
  );
});

test("config is described through 3 levels of a foreign package's types", () => {
  holdsUpTo(
    3,
    (level) => `name:"at${level}"`,
    () => [
      `import type { T1 } from 'deep'; class Config { options!: T1; }`,
      {
        'node_modules/deep/package.json': { name: 'deep', types: 'index.d.ts' },
        'node_modules/deep/index.d.ts': times(6, (index) => `export interface T${index} { at${index}: T${index + 1} }`),
      },
    ],
  );
});

test("200 types are described for one file's config", () => {
  holdsUpTo(
    200,
    (level) => `name:"at${level}"`,
    () => [
      `class Config { options!: T1; } ${times(205, (index) => `interface T${index} { at${index}: T${index + 1} }`)}`,
    ],
  );
});
