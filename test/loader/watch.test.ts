import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { choose, clockProject } from '../support/clock-project.js';
import { Sandbox } from '../support/sandbox.js';

describe('mortise run --watch', { concurrency: 2 }, () => {
  test('it runs again when only a type changed, and outlives a syntax error and a missing import', async () => {
    const sandbox = Sandbox.linked(clockProject());
    const watcher = sandbox.startMortise('run', '--watch', 'src/main.ts');
    await watcher.prints('fast');
    sandbox.write(choose('Slow'));
    await watcher.prints('slow');
    sandbox.write({ 'src/shop.ts': 'export const speed = ;' });
    await watcher.prints('shop.ts:1:22');
    sandbox.write({ 'src/shop.ts': `export { speed } from './later.js';` });
    await watcher.prints('Cannot find module');
    sandbox.write({ 'src/later.ts': `export const speed = 'mended';` });
    await watcher.prints('mended');
    await watcher.stop();
  });

  test('the old process ends before the new one starts, and a signal ends both it and the watcher', async () => {
    const server = (name: string) => ({
      'main.ts': `
        const stop = (signal: string) => setTimeout(() => { console.log('${name}', signal); process.exit(3); }, 300);
        process.on('SIGTERM', stop).on('SIGINT', stop);
        setInterval(() => {}, 1000);
        console.log('${name}', process.argv[2]);`,
    });
    const sandbox = Sandbox.linked(server('one'));
    const watcher = sandbox.startMortise('run', '--watch', 'main.ts', '--up');
    await watcher.prints('one --up');
    sandbox.write(server('two'));
    await watcher.prints('two --up');
    const { status, stdout } = await watcher.stop('SIGINT');
    assert.deepEqual([status, stdout], [3, 'one --up\none SIGTERM\ntwo --up\ntwo SIGINT\n']);
  });

  test('it waits for a broken tsconfig to be mended, and watches what require loads', async () => {
    const sandbox = Sandbox.linked({
      'tsconfig.json': '{ "a" 1 }',
      'main.ts': `console.log(require('./old.cjs'));`,
      'old.cjs': `module.exports = require('./word.json');`,
      'word.json': '"first"',
    });
    const watcher = sandbox.startMortise('run', '--watch', 'main.ts');
    await watcher.prints('waiting for a change');
    sandbox.write({ 'tsconfig.json': {} });
    await watcher.prints('first');
    await watcher.prints('waiting for a change');
    sandbox.write({ 'word.json': '"second"' });
    await watcher.prints('second');
    await watcher.stop();
  });

  test("the program's children end with it, and get Ctrl-C", { skip: process.platform === 'win32' }, async () => {
    const program = (name: string) => ({
      'main.ts': `
        import { spawn } from 'node:child_process';
        process.on('SIGINT', () => {});
        spawn(process.execPath, ['child.js', '${name}'], { stdio: 'inherit' });`,
    });
    const sandbox = Sandbox.linked({
      ...program('one'),
      'child.js': `
        const stop = (signal) => { console.log(process.argv[2], signal); process.exit(); };
        process.on('SIGTERM', stop).on('SIGINT', stop);
        setTimeout(() => {}, 30_000);
        console.log(process.argv[2], 'up');`,
    });
    const watcher = sandbox.startMortise('run', '--watch', 'main.ts');
    await watcher.prints('one up');
    sandbox.write(program('two'));
    await watcher.prints('two up');
    const { stdout } = await watcher.stop('SIGINT');
    assert.deepEqual(stdout.trim().split('\n').sort(), ['one SIGTERM', 'one up', 'two SIGINT', 'two up']);
  });
});
