import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, test } from 'node:test';
import { repository, Sandbox } from '../support/sandbox.js';

const manual = readdirSync(join(repository, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', 'CONTRIBUTING.md', ...manual.map((name) => `docs/${name}`)];
const textOf = (page: string) => readFileSync(join(repository, page), 'utf8');

/** A `ts` or `tsx` block is a whole program, unless it is marked `fragment`. A `text` block right after it is its output. */
const programs = pages.flatMap((page) => {
  const text = textOf(page);
  return [...text.matchAll(/^```(tsx?)\n(.*?)^```\n(?:\n*```text\n(.*?)^```)?/gms)].map((block) => {
    const line = text.slice(0, block.index).split('\n').length;
    const file = `${page.replace(/\W/g, '-')}-${line}.${block[1]}`;
    return { place: `${page}:${line}`, file, source: block[2], output: block[3] };
  });
});

const sandbox = Sandbox.linked({
  ...Object.fromEntries(programs.map(({ file, source }) => [file, source])),
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      target: 'es2022',
      module: 'nodenext',
      moduleDetection: 'force',
      jsx: 'react-jsx',
      types: ['node'],
      skipLibCheck: true,
      noEmit: true,
    },
  },
});
const imported = programs.flatMap(({ source }) => [...source.matchAll(/from '((?:@[\w-]+\/)?[\w-]+)['/]/g)]);
for (const name of new Set(['@types', 'react', ...imported.map((match) => match[1])])) {
  if (name !== 'mortise') sandbox.link(name);
}

test("the README's first TypeScript block is a program with output", () => {
  assert.match(textOf('README.md').match(/^```ts.*/m)![0], /^```ts$/);
  assert.ok(programs[0].place.startsWith('README.md') && programs[0].output);
});

test('every program in the docs type-checks', async () => {
  const { status, stdout } = await sandbox.node(join(repository, 'node_modules/typescript/bin/tsc'));
  assert.equal(status, 0, stdout);
});

describe('a program in the docs runs, and prints what the docs say', { concurrency: 2 }, () => {
  for (const { place, file, output } of programs) {
    test(place, { timeout: 60_000 }, async () => {
      const { status, stdout, stderr } = await sandbox.mortise('run', file);
      assert.equal(status, 0, stderr);
      if (output !== undefined) assert.equal(stdout.replaceAll(file, 'main.ts').trimEnd(), output.trimEnd());
    });
  }
});

test('every link between pages leads to a file, and to a heading where it names one', () => {
  const anchorOf = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const broken = pages.flatMap((page) => {
    const prose = textOf(page).replace(/```.*?```|`[^`\n]*`/gs, '');
    return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(repository, target))) return `${page} ${link}`;
      const headings = anchor ? [...textOf(target).matchAll(/^#+ (.*)/gm)].map((match) => anchorOf(match[1])) : [];
      return anchor && !headings.includes(anchor) ? `${page} ${link}` : [];
    });
  });
  assert.deepEqual(broken, []);
});

test('every row of a table has as many cells as its heading', () => {
  const cells = (row: string) => row.split(/(?<!\\)\|/).length;
  const ragged = pages.flatMap((page) =>
    (textOf(page).match(/(^\|.*\n)+/gm) ?? []).flatMap((table) => {
      const rows = table.trimEnd().split('\n');
      return rows.filter((row) => cells(row) !== cells(rows[0])).map((row) => `${page}: ${row}`);
    }),
  );
  assert.deepEqual(ragged, []);
});
