// Runs the tests against dist/, through Mortise's own loader. Arguments select test files by part of their path.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const filters = process.argv.slice(2);

function testFiles(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name).replaceAll('\\', '/');
    if (entry.isDirectory()) return ['node_modules', 'fixtures'].includes(entry.name) ? [] : testFiles(path);
    return /\.test\.tsx?$/.test(path) ? [path] : [];
  });
}

const selected = ['test', 'examples']
  .flatMap(testFiles)
  .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
const behaviour = selected.filter((file) => file.startsWith('test/container/'));
const compileAtOnce = ['--import', './test/support/compile-at-once.mjs'];

const runs = [
  { title: 'All tests', files: selected, flags: [] },
  { title: 'Container behaviour: generated code from the first call', files: behaviour, flags: compileAtOnce },
  {
    title: 'Container behaviour: code generation forbidden, so closures from the first call',
    files: behaviour,
    flags: ['--disallow-code-generation-from-strings', ...compileAtOnce],
  },
];

if (selected.length === 0) {
  console.error(`No test file matches ${filters.join(', ')}.`);
  process.exit(1);
}
for (const { title, files, flags } of runs.filter((run) => run.files.length > 0)) {
  console.log(`\n# ${title}`);
  const options = ['--import', 'mortise/register', '--test', '--test-reporter=spec', '--test-concurrency=2'];
  const { status } = spawnSync(process.execPath, [...flags, ...options, ...files], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
