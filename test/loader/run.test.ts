import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { outputOf, Sandbox } from '../support/sandbox.js';

describe('mortise run', { concurrency: 2 }, () => {
  test('the program gets its own path and every argument, options too', async () => {
    const sandbox = Sandbox.linked({ 'main.ts': 'console.log(JSON.stringify(process.argv.slice(1)));' });
    const output = await outputOf(sandbox.mortise('run', 'main', '--help', '--watch', 'a b', '--', '-V'));
    assert.deepEqual(JSON.parse(output), [sandbox.path('main.ts'), '--help', '--watch', 'a b', '--', '-V']);
  });

  test('the entry is import.meta.main, where Node has that', async () => {
    const sandbox = Sandbox.linked({
      'main.ts': `console.log(import.meta.main === ('main' in import.meta || undefined));`,
    });
    assert.equal(await outputOf(sandbox.mortise('run', 'main.ts')), 'true');
  });

  test("standard input and the exit code are the program's", async () => {
    const sandbox = Sandbox.linked({ 'main.ts': 'for await (const line of process.stdin) process.exitCode = +line;' });
    const started = sandbox.startMortise('run', 'main.ts');
    started.child.stdin.end('7');
    assert.equal((await started.ended).status, 7);
  });

  test('a signal reaches its handler once, and one with no handler ends the process', async () => {
    const sandbox = Sandbox.linked({
      'main.ts': `process.on('SIGINT', () => console.log('caught')); setInterval(() => {}, 1000); console.log('ready');`,
    });
    const started = sandbox.startMortise('run', 'main.ts');
    await started.prints('ready');
    started.child.kill('SIGINT');
    await started.prints('caught');
    const { signal, stdout } = await started.stop('SIGTERM');
    assert.deepEqual({ signal, stdout }, { signal: 'SIGTERM', stdout: 'ready\ncaught\n' });
  });

  test('forked children, cluster workers and worker threads load TypeScript too', async () => {
    const sandbox = Sandbox.linked({
      'main.ts': `
        import { fork } from 'node:child_process';
        import cluster from 'node:cluster';
        import { once } from 'node:events';
        import { Worker } from 'node:worker_threads';
        if (cluster.isPrimary) {
          await once(fork('./child.ts'), 'exit');
          await once(cluster.fork(), 'exit');
          new Worker('./child.ts', { execArgv: process.execArgv });
        } else {
          await import('./child');
          process.disconnect();
        }`,
      'child.ts': `enum Kind { Child } console.log(Kind[0]);`,
    });
    assert.equal(await outputOf(sandbox.mortise('run', 'main.ts')), 'Child\nChild\nChild');
  });

  test('the loader may be in NODE_OPTIONS as well', async () => {
    const sandbox = Sandbox.linked({ 'main.ts': `enum Kind { Once } console.log(Kind[0]);` });
    sandbox.env.NODE_OPTIONS = '--import mortise/register';
    assert.equal(await outputOf(sandbox.mortise('run', 'main.ts')), 'Once');
  });

  test('a missing file and an unknown command exit 1 with one plain line', async () => {
    const sandbox = Sandbox.linked();
    const missing = await sandbox.mortise('run', 'gone.ts');
    assert.deepEqual([missing.status, missing.stderr], [1, `error: There is no file ${sandbox.path('gone.ts')}.\n`]);
    const unknown = await sandbox.mortise('rnu');
    assert.equal(unknown.status, 1);
    assert.match(unknown.stderr, /unknown command 'rnu'\n\(Did you mean run\?\)/);
  });

  test('--version and --help answer', async () => {
    const sandbox = Sandbox.linked();
    assert.match(await outputOf(sandbox.mortise('--version')), /^\d+\.\d+\.\d+$/);
    assert.match(await outputOf(sandbox.mortise('run', '--help')), /^Usage: mortise run/);
  });
});
