import assert from 'node:assert/strict';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { choose, clockProject } from '../support/clock-project.js';
import { outputOf, repository, Sandbox } from '../support/sandbox.js';

const CACHE = 'node_modules/.cache/mortise';
const run = (sandbox: Sandbox) => outputOf(sandbox.mortise('run', 'src/main.ts'));
const entriesOf = (sandbox: Sandbox) =>
  readdirSync(sandbox.path(CACHE)).map((name) => sandbox.path(`${CACHE}/${name}`));

/** Puts a word in the mouth of every stored file, to show whether it is the stored code that runs. */
function markEntries(sandbox: Sandbox) {
  for (const name of readdirSync(sandbox.path(CACHE))) {
    const entry = JSON.parse(sandbox.read(`${CACHE}/${name}`));
    sandbox.write({ [`${CACHE}/${name}`]: { ...entry, code: `console.log('stored');` } });
  }
}

describe("the loader's cache", { concurrency: 2 }, () => {
  test('a second run needs neither the parser nor esbuild, and a rebuilt Mortise starts afresh', async () => {
    const sandbox = new Sandbox({ 'src/main.ts': `console.log('compiled' as string);` });
    for (const name of ['dist', 'package.json']) {
      cpSync(join(repository, name), sandbox.path(`node_modules/mortise/${name}`), { recursive: true });
    }
    const compilers = ['esbuild', 'oxc-parser', 'magic-string'];
    for (const name of ['commander', 'oxc-resolver', '@jridgewell/remapping']) sandbox.link(name);
    // Through one link outside node_modules, where removing it does not look like an install.
    symlinkSync(join(repository, 'node_modules'), sandbox.path('tools'), 'junction');
    for (const name of compilers) sandbox.link(name, sandbox.path(`tools/${name}`));
    await run(sandbox);
    rmSync(sandbox.path('tools'));
    assert.equal(await run(sandbox), 'compiled');

    utimesSync(sandbox.path('node_modules/mortise/dist/plugins/loader/compile-worker.js'), 1, 1);
    assert.match((await sandbox.mortise('run', 'src/main.ts')).stderr, /Cannot find package/);
  });

  test('it notices a type that changed in another file, even with the same size and modification time', async () => {
    const sandbox = Sandbox.linked(clockProject());
    utimesSync(sandbox.path('src/choice.ts'), 1, 1);
    assert.equal(await run(sandbox), 'fast');
    utimesSync(sandbox.write(choose('Slow')).path('src/choice.ts'), 1, 1);
    assert.equal(await run(sandbox), 'slow');
  });

  const typesPackage = {
    'node_modules/@types/choice/index.d.ts': `export { Slow as Clock } from '../../../src/clocks';`,
  };
  for (const [specifier, files] of Object.entries({
    './choice.js': choose('Slow'),
    '@/choice': choose('Slow'),
    choice: typesPackage,
  })) {
    test(`it notices that the types of '${specifier}' have come to exist`, async () => {
      const tsconfig = { compilerOptions: { paths: { '@/*': ['./src/*'] } } };
      const sandbox = Sandbox.linked({ ...clockProject(specifier), 'tsconfig.json': tsconfig });
      rmSync(sandbox.path('src/choice.ts'));
      assert.match((await sandbox.mortise('run', 'src/main.ts')).stderr, /Nothing provides Clock/);
      assert.equal(await run(sandbox.write(files)), 'slow');
    });
  }

  test("it notices a new file that outranks a folder's index", async () => {
    const index = { 'src/choice/index.ts': `export type { Fast as Clock } from '../clocks.js';` };
    const sandbox = Sandbox.linked({ ...clockProject('./choice'), ...index });
    rmSync(sandbox.path('src/choice.ts'));
    assert.equal(await run(sandbox), 'fast');
    assert.equal(await run(sandbox.write(choose('Slow'))), 'slow');
  });

  test('it notices a new tsconfig, and a change in one that is extended', async () => {
    const sandbox = Sandbox.linked({ 'src/main.ts': `class A { a?: 1 } console.log(Object.keys(new A()).length);` });
    const base = (useDefineForClassFields: boolean) => ({
      'base.json': { compilerOptions: { useDefineForClassFields } },
    });
    assert.equal(await run(sandbox), '1');
    assert.equal(await run(sandbox.write({ 'tsconfig.json': { extends: './base.json' }, ...base(false) })), '0');
    assert.equal(await run(sandbox.write(base(true))), '1');
  });

  test('processes that start together all succeed, and damaged entries are replaced', async () => {
    const sandbox = Sandbox.linked(clockProject());
    assert.deepEqual(await Promise.all([run(sandbox), run(sandbox), run(sandbox)]), ['fast', 'fast', 'fast']);
    assert.equal(entriesOf(sandbox).length, 3);
    entriesOf(sandbox).forEach((entry, index) => writeFileSync(entry, ['', '{"code":', 'null'][index]));
    assert.equal(await run(sandbox), 'fast');
  });

  test('its folder is private, and is not read once others can write to it', { skip: !process.getuid }, async () => {
    const sandbox = Sandbox.linked({ 'src/main.ts': `console.log('compiled');` });
    await run(sandbox);
    assert.equal(statSync(sandbox.path(CACHE)).mode & 0o077, 0);
    markEntries(sandbox);
    assert.equal(await run(sandbox), 'stored');
    chmodSync(sandbox.path(CACHE), 0o777);
    assert.equal(await run(sandbox), 'compiled');
  });

  test('MORTISE_CACHE=off writes nothing', async () => {
    const sandbox = Sandbox.linked({ 'src/main.ts': `console.log('compiled');` });
    sandbox.env.MORTISE_CACHE = 'off';
    assert.equal(await run(sandbox), 'compiled');
    assert.equal(existsSync(sandbox.path(CACHE)), false);
  });
});
