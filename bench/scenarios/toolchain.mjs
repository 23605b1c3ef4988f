// What the transform costs a project: compiling every file, and starting again once they are compiled.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { benchFolder, packageFolder, probe } from '../harness/paths.mjs';
import { figureFrom, node } from '../harness/process.mjs';
import { projectOf } from '../harness/project.mjs';
import { atMost, within } from '../harness/targets.mjs';

const LIMIT_SECONDS = 120;

const transform = {
  id: 'transform',
  title: 'Transform, a project with barrels',
  unit: 'ms a file',
  rounds: 3,
  baseline: 'mortise',
  entrants: [
    { id: 'mortise', name: '1,000 files', role: 'mortise', size: 1000 },
    { id: 'mortise-10000', name: '10,000 files', role: 'mortise', size: 10_000 },
  ],
  targets: [atMost(2, 'ms a file'), within(1.1, 'linear at 10,000 files, to 10%', ['mortise'], 'mortise-10000')],
  prepare({ size }) {
    const args = [probe('transform'), projectOf(size)];
    return () => figureFrom(args, { seconds: LIMIT_SECONDS });
  },
};

const mortiseRun = [join(packageFolder, 'dist/cli/main.js'), 'run'];

const runners = [
  { id: 'mortise', name: '`mortise run`', role: 'mortise', command: mortiseRun, firstEntry: 'wired.ts' },
  { id: 'tsx', name: '`tsx`', role: 'peer', command: [join(benchFolder, 'node_modules/tsx/dist/cli.mjs')] },
  {
    id: 'tsx-import',
    name: '`node --import tsx`',
    role: 'peer',
    command: ['--import', pathToFileURL(join(benchFolder, 'node_modules/tsx/dist/loader.mjs')).href],
  },
];

function secondStart(size, rest) {
  return {
    id: `run-${size}`,
    title: `Second start, ${size.toLocaleString('en')} files`,
    unit: 'ms',
    baseline: 'tsx',
    entrants: runners,
    targets: [within(1, 'no slower than tsx at its fastest', ['tsx', 'tsx-import'])],
    prepare({ command, firstEntry }) {
      const cwd = projectOf(size);
      // tsx keeps its cache in the temporary folder. This one goes with the project.
      const env = { ...process.env, TMPDIR: join(cwd, 'tmp') };
      mkdirSync(env.TMPDIR, { recursive: true });

      function time(entry) {
        const start = performance.now();
        const printed = node([...command, entry], { cwd, env, seconds: LIMIT_SECONDS });
        const elapsed = performance.now() - start;
        if (Number(printed) !== size) throw new Error(`${entry} printed ${printed.trim()} instead of ${size}.`);
        return elapsed;
      }
      if (firstEntry) time(firstEntry);
      time('main.ts');
      return () => time('main.ts');
    },
    ...rest,
  };
}

export const toolchain = [
  transform,
  secondStart(1000, { rounds: 5 }),
  secondStart(10_000, { rounds: 3, onRequest: true }),
];
