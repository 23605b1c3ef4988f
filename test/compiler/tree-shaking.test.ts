import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { build, transformSync } from 'esbuild';
import { rolldown } from 'rolldown';
import { rollup } from 'rollup';
import webpack from 'webpack';
import { Sandbox } from '../support/sandbox.js';
import { compile } from './program.js';

const sandbox = new Sandbox({
  'package.json': { name: 'app', type: 'module' },
  'entry.js': `import { Kept } from './library.js'; console.log(Kept);`,
  'library.ts': `
    import { EventEmitter } from 'node:events';
    interface Port {}
    class DroppedPart { size = 1; }
    export class Kept implements Port { constructor(part: DroppedPart) {} }
    export class DroppedBase implements Port { part?: DroppedPart; }
    export class DroppedChild extends DroppedBase {}
    export const DroppedExpression = class {};
    export const providers = [EventEmitter, { provide: 'DroppedToken', useFactory: (port: Port) => 1 }];`,
});
sandbox.write({ 'library.js': transformSync(compile(sandbox, 'library.ts').code, { loader: 'ts' }).code });
const input = sandbox.path('entry.js');
const external = ['node:events'];

const bundlers: Record<string, () => Promise<string>> = {
  esbuild: async () =>
    (await build({ entryPoints: [input], bundle: true, write: false, format: 'esm', external })).outputFiles[0].text,
  Rollup: async () =>
    (
      await (
        await rollup({
          input,
          external,
          onwarn: (warning, warn) => warning.code === 'UNUSED_EXTERNAL_IMPORT' || warn(warning),
        })
      ).generate({})
    ).output[0].code,
  Rolldown: async () => (await (await rolldown({ input, external })).generate({})).output[0].code,
  async webpack() {
    await promisify(webpack as any)({
      mode: 'production',
      target: 'node',
      entry: input,
      output: { path: sandbox.path('out') },
    });
    return readFileSync(sandbox.path('out/main.js'), 'utf8');
  },
};

for (const [name, bundle] of Object.entries(bundlers)) {
  test(`${name} drops unused classes and providers, with their descriptors`, async () => {
    const code = await bundle();
    assert.match(code, /#Kept/);
    // Kept names DroppedPart by its id, which must not hold the class in.
    // Webpack leaves the shell of an unused subclass, with or without the transform, but not its base.
    const left = name === 'webpack' ? ['DroppedPart', 'DroppedChild', 'DroppedBase'] : ['DroppedPart'];
    assert.deepEqual(code.match(/Dropped\w+/g), left);
  });
}
