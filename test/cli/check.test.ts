import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import type { Problem } from 'mortise';
import { outputOf, Sandbox } from '../support/sandbox.js';
import { fixture, project } from './support.js';

const CONFIGURED = `
  class Settings { password!: string; workers: number & Minimum<1> = 1; }
  class Pool { constructor(password: Settings['password']) {} }
  await new App({ config: Settings, providers: [Pool] }).loadConfigFromEnv().run();`;

describe('mortise check', { concurrency: 2 }, () => {
  test('lists every problem with its place and fix, without colour in a pipe, and exits 1', async () => {
    const sandbox = Sandbox.linked();
    delete sandbox.env.NO_COLOR;
    const { status, stdout } = await sandbox.mortise('check', fixture('broken'));
    assert.equal(status, 1);
    assert.match(stdout, /^3 problems\n\n1\. PriceCache is a singleton/);
    assert.match(
      stdout,
      /2\. Nothing provides Mailer.*\n +at \S*broken\.ts:22\n +needed by Checkout -> Signup\n +Add a/,
    );
    assert.ok(!stdout.includes('\u001b'));
  });

  test('gives the same problems as JSON', async () => {
    const { status, stdout } = await Sandbox.linked().mortise('check', fixture('broken'), '--json');
    const { ok, problems } = JSON.parse(stdout);
    assert.deepEqual(
      [status, ok, problems.map(({ kind }: Problem) => kind)],
      [1, false, ['scope', 'missing', 'cycle']],
    );
  });

  test('reports an option with no value apart, and fails for it only with --config', async () => {
    const sandbox = project(CONFIGURED);
    assert.match(
      await outputOf(sandbox.mortise('check', 'main.ts')),
      /^No problems[^]*1 required option[^]*APP_PASSWORD/,
    );
    const { status, stdout } = await sandbox.mortise('check', 'main.ts', '--config', '--json');
    const { problems, missingConfig } = JSON.parse(stdout);
    assert.deepEqual([status, problems, missingConfig.map(({ path }: Problem) => path)], [1, [], ['password']]);
  });

  test('fails for a bad value, never shows it, and warns of a variable that nothing reads', async () => {
    const env = 'APP_PASSWORD=x\nAPP_WORKERS=s3cret\nAPP_WORKER=2';
    const { status, stdout } = await project(CONFIGURED, { '.env': env }).mortise('check', 'main.ts');
    assert.equal(status, 1);
    assert.match(stdout, /^1 problem\n\n1\. Option "workers"[^]*warning: The variable APP_WORKER sets no option/);
    assert.ok(!stdout.includes('s3cret'));
  });

  test('still prints JSON when a config file cannot be read', async () => {
    const sandbox = project(`export default new App().loadConfigFromFile('absent.json');`);
    const { status, stdout } = await sandbox.mortise('check', 'main.ts', '--json');
    assert.equal(status, 1);
    assert.match(JSON.parse(stdout).problems[0].message, /absent\.json/);
  });

  test('spells out control characters in a name', async () => {
    const source = `export default new InjectorModule([{ provide: 'a', useExisting: '\\u001b[2J' }]);`;
    assert.match((await project(source).mortise('check', 'main.ts')).stdout, /Nothing provides \\u001b\[2J/);
  });
});
