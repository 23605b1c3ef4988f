import assert from 'node:assert/strict';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { outputOf, repository, Sandbox } from '../support/sandbox.js';
import { project } from './support.js';

const ONE_SERVICE = 'No problems in the wiring of 1 service in 1 module.';
const LOUD = `class Loud { constructor() { throw new Error('constructed'); } }`;

describe('an entry file', { concurrency: 2 }, () => {
  const forms = {
    'awaits app.run()': `await new App({ providers: [Loud] }).run(); throw new Error('went on');`,
    'calls app.run() later': `setTimeout(() => new App({ providers: [Loud] }).run(), 20);`,
    'calls app.start()': `await new App({ providers: [Loud] }).start();`,
    'exports an App and leaves a timer running': `setInterval(() => {}, 1000); export default new App({ providers: [Loud] });`,
    'exports a module class': `export default class extends createModuleClass({ providers: [Loud] }) {}`,
    'exports a plain module': `export default new InjectorModule([Loud]);`,
  };
  for (const [form, source] of Object.entries(forms)) {
    test(`is inspected, and nothing is constructed, if it ${form}`, async () => {
      assert.equal(await outputOf(project(LOUD + source).mortise('check', 'main.ts')), ONE_SERVICE);
    });
  }

  test('may be CommonJS', async () => {
    const source = `import { InjectorModule } from 'mortise'; ${LOUD} export default new InjectorModule([Loud]);`;
    assert.equal(await outputOf(Sandbox.linked({ 'main.cts': source }).mortise('check', 'main.cts')), ONE_SERVICE);
  });

  const refusals = {
    'gives no application': [`export default 1;`, /neither calls app\.run\(\) nor default-exports/],
    'never finishes loading': [`await new Promise(() => {});`, /neither calls app\.run\(\) nor default-exports/],
    'exits by itself': [`process.exit(0);`, /ended the process before it gave an application/],
    'exits in a hook': [
      `export default class extends createModuleClass({}) { process() { process.exit(0); } }`,
      /ended the process before it gave an application/,
    ],
    'runs two applications': [`await Promise.all([new App({}).run(), new App({}).start()]);`, /runs 2 applications/],
    'has a syntax error': [`const a = ;`, /^error: .*main\.ts:3:\d+: Unexpected token\n$/],
    'imports a file that is not there': [`import './nowhere';`, /^error: Cannot find module .*nowhere.*main\.ts\n$/],
    throws: [`throw new Error('no good');`, /no good[^]*main\.ts:3/],
  } as const;
  for (const [form, [source, message]] of Object.entries(refusals)) {
    test(`fails the command if it ${form}`, async () => {
      const { status, stdout, stderr } = await project(source).mortise('check', 'main.ts');
      assert.deepEqual([status, stdout], [1, '']);
      assert.match(stderr, message);
    });
  }

  test('cannot turn a failure into success from an exit listener', async () => {
    const source = `
      process.on('exit', () => { process.exitCode = 0; });
      interface Mailer {}
      export default new InjectorModule([class Signup { constructor(mailer: Mailer) {} }]);`;
    const { status, stdout } = await project(source).mortise('check', 'main.ts');
    assert.deepEqual([status, stdout.split('\n')[0]], [1, '1 problem']);
  });

  test('fails the command if it is not there', async () => {
    const { status, stderr } = await project('').mortise('graph', 'nowhere.ts');
    assert.equal(status, 1);
    assert.match(stderr, /^error: There is no file .*nowhere\.ts/);
  });

  test('fails the command if it is a folder', async () => {
    const { status, stderr } = await project('', { 'src/other.ts': '' }).mortise('check', 'src');
    assert.equal(status, 1);
    assert.match(stderr, /^error: .*src is not a file/);
  });

  test('prints to standard error, so that the output stays clean', async () => {
    const { stdout, stderr } = await project(`console.log('hello'); export default new App();`).mortise(
      'check',
      'main.ts',
      '--json',
    );
    assert.deepEqual([JSON.parse(stdout).ok, stderr], [true, 'hello\n']);
  });

  /** A project that has a second copy of Mortise under this name. */
  function withCopy(name: string, source: string) {
    const sandbox = new Sandbox({ 'package.json': { type: 'module' }, 'main.ts': source });
    for (const part of ['dist', 'package.json']) {
      cpSync(join(repository, part), sandbox.path(`node_modules/${name}/${part}`), { recursive: true });
    }
    for (const other of readdirSync(join(repository, 'node_modules'))) sandbox.link(other);
    return sandbox.node(join(repository, 'dist/cli/main.js'), 'check', 'main.ts');
  }

  test('is read by the copy of Mortise that it uses, whichever copy the command came from', async () => {
    const source = `import { App } from 'mortise/app'; ${LOUD} await new App({ providers: [Loud] }).run();`;
    assert.equal(await outputOf(withCopy('mortise', source)), ONE_SERVICE);
  });

  test('is refused if its application comes from a copy that the command cannot find', async () => {
    const { status, stderr } = await withCopy('renamed', `import { App } from 'renamed/app'; await new App().run();`);
    assert.equal(status, 1);
    assert.match(stderr, /comes from another copy of Mortise/);
  });
});
