import assert from 'node:assert/strict';
import { test } from 'node:test';
import { choose, clockProject } from '../test/support/clock-project.js';
import { eventually } from '../test/support/eventually.js';
import type { Files, Started } from '../test/support/sandbox.js';
import { expected, VITE_CONFIG } from './support/fixture.js';
import { installed, tool } from './support/installed.js';

const DAY_TEST = `
  import { day } from '@/shop.js';
  test('a day', async () => expect(await day()).toBe(${JSON.stringify(expected)}));`;

const CLOCK_TEST = `
  import { speed } from './shop.js';
  test('the speed', () => void process.stdout.write('speed: ' + speed + '\\n'));`;

async function passed({ ended }: Started) {
  const { status, stdout, stderr } = await ended;
  assert.equal(status, 0, stdout + stderr);
  return stdout + stderr;
}

function vitest(fixture: string | undefined, files: Files) {
  const project = installed(fixture, { 'vite.config.js': VITE_CONFIG, ...files }).link('vitest', tool('vitest'));
  return {
    project,
    start: (...args: string[]) => project.start(process.execPath, tool('vitest/vitest.mjs'), '--globals', ...args),
  };
}

function jest(fixture: string | undefined, files: Files, config = {}) {
  const jest = { preset: 'mortise', cacheDirectory: '<rootDir>/node_modules/.cache/jest', ...config };
  const project = installed(fixture, { 'jest.config.json': jest, ...files });
  return { project, start: (...args: string[]) => project.start(process.execPath, tool('jest/bin/jest.js'), ...args) };
}

test('the fixture gives the same in Vitest', async () => {
  assert.match(await passed(vitest('app', { 'src/day.test.ts': DAY_TEST }).start('run')), /1 passed/);
});

test("Vitest's watch mode reruns a test when only a type changed", async (context) => {
  const { project, start } = vitest(undefined, { ...clockProject(), 'src/shop.test.ts': CLOCK_TEST });
  const watcher = start('--watch');
  context.after(() => watcher.stop());
  await watcher.prints('speed: fast');
  await watcher.prints('Waiting for file changes');
  await eventually(() => (project.write(choose('Slow')), assert.match(watcher.stdout, /speed: slow/)), 2000);
});

test("Vitest's cache on disk does not outlive a changed type", async () => {
  const { project, start } = vitest(undefined, { ...clockProject(), 'src/shop.test.ts': CLOCK_TEST });
  assert.match(await passed(start('run', '--experimental.fsModuleCache')), /speed: fast/);
  project.write(choose('Slow'));
  assert.match(await passed(start('run', '--experimental.fsModuleCache')), /speed: slow/);
});

test('the fixture gives the same in Jest, with coverage of the original lines', async () => {
  const { project, start } = jest('app', {
    'src/day.test.ts': `import './unused.js';${DAY_TEST}`,
    'src/unused.ts': 'interface A {}\nexport class B {\n  constructor(a: A) {\n    void a;\n  }\n}',
  });
  assert.match(await passed(start('--coverage', '--coverageReporters=lcovonly')), /1 passed/);
  const record = /SF:src\/unused\.ts[^]*?end_of_record/.exec(project.read('coverage/lcov.info'))![0];
  assert.deepEqual(record.match(/^DA:\d+,0$/gm), ['DA:4,0']);
  assert.match(record, /^FNF:1$/m);
});

test("the fixture gives the same in Jest's ES module mode", async () => {
  const { project, start } = jest('app', { 'src/day.test.ts': DAY_TEST }, { extensionsToTreatAsEsm: ['.ts'] });
  project.env.NODE_OPTIONS = '--experimental-vm-modules';
  assert.match(await passed(start()), /1 passed/);
});

test('Jest follows moduleNameMapper to a type, relates tests to it, and its cache notices its change', async () => {
  const files = { ...clockProject('~choice'), 'src/shop.test.ts': CLOCK_TEST };
  const { project, start } = jest(undefined, files, { moduleNameMapper: { '^~(.*)$': '<rootDir>/src/$1' } });
  assert.match(await passed(start()), /speed: fast/);
  project.write(choose('Slow'));
  assert.match(await passed(start('--findRelatedTests', 'src/choice.ts')), /speed: slow/);
});

test('jest.mock is hoisted above imports, and every entry loads', async () => {
  const entries = ['app', 'http', 'compat/cho'].map((entry) => `import 'mortise/${entry}';`).join('');
  const { start } = jest(undefined, {
    'real.ts': `export const name: string = 'real';`,
    'mock.test.ts': `
      import { name } from './real.js';
      import { jest } from '@jest/globals';
      ${entries}
      jest.mock('./real.js', () => ({ name: 'mock' }));
      test('mock', () => expect(name).toBe('mock'));
      test('place', () => expect(new Error().stack).toContain(import.meta.filename + ':7:34'));`,
  });
  assert.match(await passed(start()), /2 passed/);
});
