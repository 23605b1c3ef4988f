import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { createServer } from 'vite';
import { choose, clockProject } from '../support/clock-project.js';
import { eventually } from '../support/eventually.js';
import { type Files, Sandbox } from '../support/sandbox.js';
import { viteOptions } from './bundlers.js';

async function serve(context: TestContext, files: Files) {
  const sandbox = Sandbox.linked(files);
  const server = await createServer({ ...viteOptions(sandbox), server: { middlewareMode: true, ws: false } });
  context.after(() => server.close());
  return { sandbox, server, speed: async () => (await server.ssrLoadModule('/src/shop.ts')).speed };
}

test("Vite's SSR sees a type that changed in a file which is never loaded", async (context) => {
  const { sandbox, speed } = await serve(context, clockProject('~choice'));
  assert.equal(await speed(), 'fast');
  await eventually(async () => (sandbox.write(choose('Slow')), assert.equal(await speed(), 'slow')));
});

test("Vite's dev server compiles a module again when a type changed in a file that it also imports", async (context) => {
  const files = clockProject();
  const { sandbox, server } = await serve(context, {
    ...files,
    'src/shop.ts': `import './choice.js';${files['src/shop.ts']}`,
  });
  const served = async () => (await server.transformRequest('/src/shop.ts'))!.code;
  assert.match(await served(), /#Fast\b/);
  await eventually(async () => (sandbox.write(choose('Slow')), assert.match(await served(), /#Slow\b/)));
});

test("Vite's dev server does not pre-bundle a package that is imported for its types alone", async (context) => {
  const { server } = await serve(context, {
    'src/shop.ts': `import type { Pool } from 'database'; export class Shop { constructor(readonly pool: Pool) {} }`,
    'node_modules/database/package.json': { name: 'database', main: 'index.js' },
    'node_modules/database/index.js': 'exports.Pool = class {};',
    'node_modules/database/index.d.ts': 'export declare class Pool {}',
  });
  assert.match((await server.transformRequest('/src/shop.ts'))!.code, /#Pool/);
  const { discovered, optimized } = server.environments.client.depsOptimizer!.metadata;
  assert.deepEqual({ ...discovered, ...optimized }, {});
});
