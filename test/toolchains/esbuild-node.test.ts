import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { build, type BuildOptions } from 'esbuild';
import mortise from 'mortise/esbuild';
import { outputOf, Sandbox } from '../support/sandbox.js';

const MAIN = `
  import { createRequire } from 'node:module';
  import { App } from 'mortise/app';
  import { http, HttpKernel, HttpModule, HttpRequest } from 'mortise/http';

  const require = createRequire(import.meta.url);
  class Sums {
    @http.GET('/:n') double(n: number) { return n * 2; }
  }
  const kernel = new App({ controllers: [Sums], imports: [new HttpModule()] }).get(HttpKernel);
  console.log((await kernel.request(HttpRequest.GET('/21'))).json, typeof require);`;

async function bundled(options: BuildOptions) {
  const sandbox = Sandbox.linked({ 'main.ts': MAIN });
  const { warnings } = await build({
    entryPoints: [sandbox.path('main.ts')],
    outfile: sandbox.path('out.mjs'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    plugins: [mortise()],
    ...options,
  });
  assert.deepEqual(warnings, []);
  return outputOf(sandbox.node('out.mjs'));
}

describe("esbuild's ES bundle for Node, with the CommonJS router inside it", { concurrency: true }, () => {
  test('builds with no warning, and runs though the program has a require of its own', async () => {
    assert.equal(await bundled({}), '42 function');
  });

  test("runs minified, and keeps the user's banner", async () => {
    const banner = { js: '#!/usr/bin/env node\nconsole.log("first") // no line break' };
    assert.equal(await bundled({ minify: true, banner }), 'first\n42 function');
  });

  test('leaves require to a banner that defines it', async () => {
    const js = 'import * as banner from "node:module"; const require = banner.createRequire(import.meta.url);';
    assert.equal(await bundled({ banner: { js } }), '42 function');
  });
});
