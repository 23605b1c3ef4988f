import * as esbuild from 'esbuild';
import esbuildPlugin from 'mortise/esbuild';
import rolldownPlugin from 'mortise/rolldown';
import rollupPlugin from 'mortise/rollup';
import vitePlugin from 'mortise/vite';
import webpackPlugin from 'mortise/webpack';
import * as rolldown from 'rolldown';
import * as rollup from 'rollup';
import * as vite from 'vite';
import webpack from 'webpack';
import type { Sandbox } from '../support/sandbox.js';

/** Each bundles `src/main.ts` to `out/main.mjs`, with a source map, and with `~choice` as an alias. */
export interface Bundler {
  build(sandbox: Sandbox): Promise<unknown>;
  /** Calls `done` after each build, and gives a function that stops watching. */
  watch(sandbox: Sandbox, done: (error?: unknown) => void): Promise<() => unknown>;
}

const alias = (sandbox: Sandbox) => ({ '~choice': sandbox.path('src/choice.ts') });
const output = (sandbox: Sandbox) => ({ file: sandbox.path('out/main.mjs'), sourcemap: true });
const input = (sandbox: Sandbox) => ({ input: sandbox.path('src/main.ts'), external: ['mortise'] });

const esbuildOptions = (sandbox: Sandbox, ...others: esbuild.Plugin[]): esbuild.BuildOptions => ({
  absWorkingDir: sandbox.root,
  entryPoints: ['src/main.ts'],
  outfile: 'out/main.mjs',
  bundle: true,
  format: 'esm',
  sourcemap: true,
  external: ['mortise'],
  alias: alias(sandbox),
  logLevel: 'silent',
  plugins: [esbuildPlugin(), ...others],
});

export const rollupOptions = (sandbox: Sandbox) => ({
  ...input(sandbox),
  plugins: [rollupPlugin(), { name: 'alias', resolveId: (id: string) => alias(sandbox)[id as '~choice'] }],
});

const rolldownOptions = (sandbox: Sandbox) => ({
  ...input(sandbox),
  cwd: sandbox.root,
  resolve: { alias: alias(sandbox) },
  plugins: [rolldownPlugin()],
});

export const viteOptions = (sandbox: Sandbox, watch: object | null = null): vite.InlineConfig => ({
  root: sandbox.root,
  configFile: false,
  logLevel: 'silent',
  resolve: { alias: alias(sandbox) },
  ssr: { external: ['mortise'] },
  build: {
    ssr: 'src/main.ts',
    outDir: 'out',
    sourcemap: true,
    watch,
    rolldownOptions: { output: { entryFileNames: 'main.mjs' } },
  },
  plugins: [vitePlugin()],
});

export const webpackOptions = (sandbox: Sandbox): webpack.Configuration => ({
  context: sandbox.root,
  mode: 'development',
  target: 'node20',
  entry: './src/main.ts',
  devtool: 'source-map',
  experiments: { outputModule: true },
  output: { path: sandbox.path('out'), filename: 'main.mjs', module: true },
  externals: { mortise: 'module mortise' },
  resolve: { alias: alias(sandbox) },
  plugins: [webpackPlugin()],
});

const webpackError = (error: Error | null, stats?: webpack.Stats) => error ?? stats?.compilation.errors[0];

export function runWebpack(options: webpack.Configuration) {
  return new Promise<void>((resolve, reject) => {
    webpack(options, (error, stats) => (webpackError(error, stats) ? reject(webpackError(error, stats)) : resolve()));
  });
}

interface Watcher {
  on(name: 'event', listener: (event: { code: string; error?: unknown }) => void): unknown;
  close(): unknown;
}

function follow(watcher: Watcher, done: (error?: unknown) => void) {
  watcher.on('event', ({ code, error }) => void (['BUNDLE_END', 'ERROR'].includes(code) && done(error)));
  return () => watcher.close();
}

export const bundlers: Record<string, Bundler> = {
  esbuild: {
    build: (sandbox) => esbuild.build(esbuildOptions(sandbox)),
    async watch(sandbox, done) {
      const report: esbuild.Plugin = {
        name: 'report',
        setup: (build) => build.onEnd(({ errors }) => done(errors[0] && new Error(errors[0].text))),
      };
      const context = await esbuild.context(esbuildOptions(sandbox, report));
      await context.watch();
      return () => context.dispose();
    },
  },
  Rollup: {
    build: async (sandbox) => (await rollup.rollup(rollupOptions(sandbox))).write(output(sandbox)),
    watch: async (sandbox, done) => follow(rollup.watch({ ...rollupOptions(sandbox), output: output(sandbox) }), done),
  },
  Rolldown: {
    build: (sandbox) => rolldown.build({ ...rolldownOptions(sandbox), output: output(sandbox) }),
    watch: async (sandbox, done) =>
      follow(rolldown.watch({ ...rolldownOptions(sandbox), output: output(sandbox) }), done),
  },
  Vite: {
    build: (sandbox) => vite.build(viteOptions(sandbox)),
    watch: async (sandbox, done) => follow((await vite.build(viteOptions(sandbox, {}))) as Watcher, done),
  },
  webpack: {
    build: (sandbox) => runWebpack(webpackOptions(sandbox)),
    async watch(sandbox, done) {
      const watching = webpack(webpackOptions(sandbox)).watch({}, (error, stats) => done(webpackError(error, stats)))!;
      return () => new Promise((resolve) => watching.close(resolve));
    },
  },
};
