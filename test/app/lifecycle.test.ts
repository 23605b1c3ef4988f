import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, it, type TestContext } from 'node:test';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { onStart } from 'mortise';
import { App } from 'mortise/app';

describe('start and stop', () => {
  function tracked(start: () => unknown = () => {}) {
    const events: string[] = [];
    class Service {
      async [onStart]() {
        await start();
        events.push('started');
      }
      [Symbol.dispose]() {
        events.push('disposed');
      }
    }
    return { app: new App({ providers: [Service] }), events, Service };
  }

  it('each happen once, and are final', async () => {
    const { app, events, Service } = tracked();
    {
      await using held = app;
      await Promise.all([held.start(), held.start()]);
    }
    await app.stop();
    assert.deepEqual(events, ['started', 'disposed']);
    assert.throws(() => app.get(Service), /disposed/);
    await assert.rejects(app.start(), /has been stopped/);
  });

  it('do not overlap', async () => {
    const { app, events } = tracked(setImmediate);
    await Promise.all([app.start(), app.stop()]);
    assert.deepEqual(events, ['started', 'disposed']);
  });

  it('dispose what a failed start made, and pass its error on', async () => {
    const { app, events } = tracked(() => Promise.reject(new RangeError('no')));
    await assert.rejects(app.start(), RangeError);
    await app.stop();
    assert.deepEqual(events, ['disposed']);
  });

  it('leave an application that was never used unbuilt', async () => {
    await assert.doesNotReject(new App().loadConfigFromFile('missing.json').stop());
  });
});

describe('run', { concurrency: 2 }, () => {
  const UP = ['database up', 'worker up'];
  const DOWN = ['worker down', 'database down'];

  function launch(test: TestContext, variables: Record<string, string> = {}) {
    const entry = fileURLToPath(new URL('fixtures/service.ts', import.meta.url));
    const child = spawn(process.execPath, ['--import', 'mortise/register', entry], {
      env: { ...process.env, ...variables },
    });
    test.after(() => child.kill('SIGKILL'));
    let [output, errors] = ['', ''];
    child.stdout.on('data', (chunk) => (output += chunk));
    child.stderr.on('data', (chunk) => (errors += chunk));
    const ended = once(child, 'close').then(([code]) => ({ code, lines: output.split('\n').slice(0, -1), errors }));
    const printed = async (line: string) => {
      const early = ended.then(() => true);
      while (!output.includes(line))
        assert.notEqual(await Promise.race([once(child.stdout, 'data'), early]), true, errors);
    };
    return { child, ended, printed };
  }

  for (const signal of ['SIGTERM', 'SIGINT'] as const) {
    it(`disposes in order and exits 0 on ${signal}`, async (test) => {
      const { child, ended, printed } = launch(test);
      await printed('running');
      child.kill(signal);
      assert.deepEqual(await ended, { code: 0, lines: [...UP, 'running', ...DOWN], errors: '' });
    });
  }

  it('disposes and exits 0 when nothing is left to do', async (test) => {
    const { ended } = launch(test, { APP_BUSY: 'no' });
    assert.deepEqual(await ended, { code: 0, lines: [...UP, 'running', ...DOWN], errors: '' });
  });

  it('lets a start finish before it acts on a signal', async (test) => {
    const { child, ended, printed } = launch(test, { APP_START: 'waits' });
    await printed('worker up');
    child.kill('SIGTERM');
    child.stdin.write('go');
    const { code, lines } = await ended;
    assert.deepEqual([code, lines.filter((line) => line !== 'running')], [0, [...UP, ...DOWN]]);
  });

  it('prints bad config with no stack, and exits 1', async (test) => {
    const { code, lines, errors } = await launch(test, { APP_BUSY: 'maybe' }).ended;
    assert.deepEqual([code, lines], [1, []]);
    assert.match(errors, /^ConfigurationInvalidError: [^]*must be true or false. It came from APP_BUSY.\n$/);
  });

  for (const variable of ['APP_START', 'APP_STOP']) {
    it(`disposes everything, prints the error and exits 1 when ${variable}=fails`, async (test) => {
      const { code, lines, errors } = await launch(test, { [variable]: 'fails', APP_BUSY: 'no' }).ended;
      assert.deepEqual([code, lines.slice(-2)], [1, DOWN]);
      assert.match(errors, /Error: out of order\n\s+at .*service\.ts/);
    });
  }

  for (const [variable, culprit] of [
    ['APP_START', 'services to start'],
    ['APP_STOP', 'Worker'],
  ]) {
    it(`says so and exits 1 when ${variable}=hangs with nothing left to run`, async (test) => {
      const { code, errors } = await launch(test, { [variable]: 'hangs', APP_BUSY: 'no' }).ended;
      assert.equal(code, 1);
      assert.match(errors, new RegExp(`waiting for ${culprit}\\.`));
    });
  }

  for (const pause of [0, 200]) {
    it(`ends a stop that hangs on a second signal ${pause} ms later, and names the service`, async (test) => {
      const { child, ended, printed } = launch(test, { APP_STOP: 'hangs' });
      await printed('running');
      child.kill('SIGTERM');
      await printed('worker down');
      await setTimeout(pause);
      child.kill('SIGTERM');
      const { code, errors } = await ended;
      assert.deepEqual([code, errors], [1, 'A second signal, SIGTERM, ended the stop while waiting for Worker.\n']);
    });
  }
});
