import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { isolateSources, writeFiles } from '../support/config.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

isolateSources();

describe('mortise/app', () => {
  it('has types that check options, and that constraints leave alone', () => {
    const options = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --lib esnext --types node';
    const command = ['node_modules/typescript/bin/tsc', ...options.split(' '), 'test/app/fixtures/types.ts'];
    const { status, stdout } = spawnSync(process.execPath, command, { cwd: root, encoding: 'utf8' });
    assert.deepEqual({ status, stdout }, { status: 0, stdout: '' });
  });

  for (const [format, outfile] of [
    ['esm', 'main.mjs'],
    ['cjs', 'main.cjs'],
  ] as const) {
    it(`reads both kinds of file from a bundle in ${format} format, with no packages beside it`, async () => {
      const contents = `
        import { App } from 'mortise/app';
        class Settings { a = 0; b = 0 }
        console.log(JSON.stringify(new App({ config: Settings }).loadConfigFromEnv().loadConfigFromFile('c.json').get(Settings)));`;
      const stdin = { contents, resolveDir: root };
      const { outputFiles } = await build({ stdin, format, bundle: true, platform: 'node', write: false });
      writeFiles({ [outfile]: outputFiles[0].text, '.env': 'APP_A=1', 'c.json': '{ "b": 2, }' });
      const { stdout, stderr } = spawnSync(process.execPath, [outfile], { encoding: 'utf8' });
      assert.equal(stdout + stderr, '{"a":1,"b":2}\n');
    });
  }
});
