import assert from 'node:assert/strict';
import { test } from 'node:test';
import { choose, clockProject } from '../test/support/clock-project.js';
import { eventually } from '../test/support/eventually.js';
import { outputOf, repository } from '../test/support/sandbox.js';
import { expected } from './support/fixture.js';
import { installed, tool } from './support/installed.js';

const CLI = 'node_modules/mortise/dist/cli/main.js';

for (const [name, node] of [
  ['this Node', process.execPath],
  ['the current Node', tool('.bin/node')],
]) {
  test(`the fixture prints the same under mortise run on ${name}`, async () => {
    assert.equal(await outputOf(installed('app').start(node, CLI, 'run', 'src/main.ts').ended), expected);
  });
}

test('the fixture type-checks against the packed declarations', async () => {
  assert.equal(await outputOf(installed('app').node(`${repository}/node_modules/typescript/bin/tsc`, '--noEmit')), '');
});

test('the output of mortise build prints the same on both Nodes, Bun and Deno', async () => {
  const project = installed('app');
  project.env.DENO_NO_UPDATE_CHECK = '1';
  project.env.DENO_DIR = project.path('deno');
  await outputOf(project.start(project.path('node_modules/.bin/mortise'), 'build').ended);
  for (const runtime of [process.execPath, tool('.bin/node'), tool('.bin/bun'), tool('.bin/deno')]) {
    assert.equal(await outputOf(project.start(runtime, 'dist/main.js').ended), expected, runtime);
  }
});

const BUNFIG = { 'bunfig.toml': 'preload = ["mortise/register"]' };

test('Bun runs the source with one line of bunfig.toml', async () => {
  assert.equal(await outputOf(installed('app', BUNFIG).start(tool('.bin/bun'), 'src/main.ts').ended), expected);
});

test('Bun can require what the plugin compiles, and sees a changed type on its next run', async () => {
  const main = `console.log(require('./shop.ts').speed);`;
  const project = installed(undefined, { ...BUNFIG, ...clockProject(), 'src/main.ts': main });
  const run = () => outputOf(project.start(tool('.bin/bun'), 'src/main.ts').ended);
  assert.equal(await run(), 'fast');
  project.write(choose('Slow'));
  assert.equal(await run(), 'slow');
});

test('bun --watch runs again when a file changed, or only a type', async (context) => {
  const project = installed(undefined, { ...BUNFIG, ...clockProject() });
  project.write({ 'src/choice.ts': `${project.read('src/choice.ts')} console.log('types were run');` });
  const watcher = project.start(tool('.bin/bun'), '--watch', 'src/main.ts');
  context.after(() => watcher.stop());
  await watcher.prints('fast');
  await eventually(() => (project.write(choose('Slow')), assert.match(watcher.stdout, /slow/)), 1000);
  const edit = { 'src/shop.ts': `export const speed = 'edited';` };
  await eventually(() => (project.write(edit), assert.match(watcher.stdout, /edited/)), 1000);
  assert.doesNotMatch(watcher.stdout, /types were run/);
});

test('the fixture prints the same in workerd, with no Node compatibility', async () => {
  const project = installed('app', {
    'worker.ts': `
      import { day } from './src/shop.js';
      export default { async test() { console.log(await day()); } };`,
    'bundle.mjs': `
      import { build } from 'esbuild';
      import mortise from 'mortise/esbuild';
      await build({
        entryPoints: ['worker.ts'], outfile: 'worker.js', bundle: true, format: 'esm', minify: true, plugins: [mortise()],
      });`,
    'config.capnp': `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "shop", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "2025-01-01",
      ))]);`,
  });
  await outputOf(project.node('bundle.mjs'));
  const { status, stdout, stderr } = await project.start(tool('.bin/workerd'), 'test', 'config.capnp').ended;
  assert.deepEqual([status, stdout.trimEnd()], [0, expected], stderr);
});
