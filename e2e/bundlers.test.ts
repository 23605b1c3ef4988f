import assert from 'node:assert/strict';
import { test } from 'node:test';
import { outputOf } from '../test/support/sandbox.js';
import { expected, VITE_CONFIG } from './support/fixture.js';
import { installed, tool } from './support/installed.js';

/** For each bundler: its package, and a script that bundles the fixture, Mortise included, into out/main.mjs. */
const scripts: Record<string, string> = {
  esbuild: `
    import { build } from 'esbuild';
    await build({
      entryPoints: ['src/main.ts'], outfile: 'out/main.mjs', bundle: true, minify: true, plugins: [mortise()],
    });`,
  rollup: `
    import { rollup } from 'rollup';
    import { transform } from 'esbuild';
    const packages = { resolveId: (id) => (id === 'mortise' ? new URL(import.meta.resolve(id)).pathname : null) };
    const minify = { renderChunk: (code) => transform(code, { minify: true, format: 'esm' }) };
    const bundle = await rollup({ input: 'src/main.ts', plugins: [mortise(), packages, minify] });
    await bundle.write({ file: 'out/main.mjs' });`,
  rolldown: `
    import { build } from 'rolldown';
    await build({ input: 'src/main.ts', output: { file: 'out/main.mjs', minify: true }, plugins: [mortise()] });`,
  vite: `
    import { build } from 'vite';
    const rolldownOptions = { input: 'src/main.ts', output: { entryFileNames: 'main.mjs' } };
    await build({ logLevel: 'warn', build: { outDir: 'out', rolldownOptions } });`,
  webpack: `
    import webpack from 'webpack';
    const output = { path: process.cwd() + '/out', filename: 'main.mjs' };
    webpack({ mode: 'production', entry: './src/main.ts', output, plugins: [mortise()] }, (error, stats) => {
      if (error || stats.hasErrors() || stats.hasWarnings()) console.error(error ?? stats.toString());
    });`,
  bun: `
    await Bun.build({ entrypoints: ['src/main.ts'], outdir: 'out', naming: 'main.mjs', minify: true, plugins: [mortise()] });`,
};

for (const [name, script] of Object.entries(scripts)) {
  test(`the fixture, bundled by ${name} and minified, prints the same`, async () => {
    const project = installed('app', {
      'bundle.mjs': `import mortise from 'mortise/${name}';${script}`,
      'vite.config.js': VITE_CONFIG,
    });
    if (!['esbuild', 'bun'].includes(name)) project.link(name);
    await outputOf(project.start(name === 'bun' ? tool('.bin/bun') : process.execPath, 'bundle.mjs').ended);
    assert.doesNotMatch(project.read('out/main.mjs'), /class MemoryJournal|\bMemoryJournal ?=/);
    assert.equal(await outputOf(project.node('out/main.mjs')), expected);
  });
}

test("the fixture prints the same in Vite's SSR", async () => {
  const project = installed('app', {
    'vite.config.js': VITE_CONFIG,
    'ssr.mjs': `
      import { createServer } from 'vite';
      const server = await createServer({ logLevel: 'warn', server: { middlewareMode: true, ws: false } });
      console.log(await (await server.environments.ssr.runner.import('/src/shop.ts')).day());
      await server.close();`,
  });
  assert.equal(await outputOf(project.link('vite').node('ssr.mjs')), expected);
});

const besideTypeScript: Record<string, string> = {
  'ts-loader': `
    import mortise from 'mortise/webpack';
    import webpack from 'webpack';
    const output = { path: process.cwd() + '/out', filename: 'main.mjs' };
    const module = { rules: [{ test: /\\.ts$/, loader: 'ts-loader' }] };
    webpack({ mode: 'production', entry: './src/main.ts', output, module, plugins: [mortise()] }, (error, stats) => {
      if (error || stats.hasErrors()) console.error(error ?? stats.toString());
    });`,
  '@rollup/plugin-typescript': `
    import typescript from '@rollup/plugin-typescript';
    import mortise from 'mortise/rollup';
    import { rollup } from 'rollup';
    const plugins = [typescript({ outDir: 'out' }), mortise()];
    await (await rollup({ input: 'src/main.ts', external: ['mortise'], plugins })).write({ file: 'out/main.mjs' });`,
};

for (const [name, script] of Object.entries(besideTypeScript)) {
  test(`a project that keeps ${name} prints the same`, async () => {
    const project = installed('app', { 'bundle.mjs': script }).link('webpack').link('rollup');
    for (const each of [name, 'typescript', 'tslib']) project.link(each, tool(each));
    await outputOf(project.node('bundle.mjs'));
    assert.equal(await outputOf(project.node('out/main.mjs')), expected);
  });
}
