// Builds dist/: declarations by tsc, JavaScript by esbuild. The JavaScript is bundled because Node spends longer
// finding and linking many small modules than running them.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { inlineParsers } from './inline-parsers.mjs';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** Files that are loaded by path, and so must stay files although no export names them. */
const loadedByPath = [
  'src/plugins/loader/async-hooks.ts',
  'src/plugins/loader/compile-worker.ts',
  'src/plugins/jest/transformer.ts',
  'src/plugins/jest/resolver.ts',
  'src/plugins/jest/dependency-extractor.ts',
  'src/cli/watched.ts',
];

const entryPoints = [...Object.values(manifest.exports), manifest.bin.mortise]
  .filter((file) => /dist\/.*\.js$/.test(file))
  .map((file) => file.replace('dist/', 'src/').replace(/\.js$/, '.ts'))
  .concat(loadedByPath)
  .filter((file) => existsSync(file));

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints,
  outdir: 'dist',
  outbase: 'src',
  chunkNames: 'chunks/[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  supported: { 'import-attributes': true },
  packages: 'external',
  external: ['node:*'],
  plugins: [inlineParsers],
  logLevel: 'warning',
});
if (existsSync(manifest.bin.mortise)) chmodSync(manifest.bin.mortise, 0o755);

// `mortise graph` puts these three together as one page.
const page = 'src/cli/graph/page';
await build({
  entryPoints: ['index.html', 'main.ts', 'style.css'].map((file) => ({ in: `${page}/${file}`, out: 'graph-page' })),
  outdir: 'dist/cli',
  loader: { '.html': 'copy' },
  bundle: true,
  minify: true,
  logLevel: 'warning',
});

for (const project of ['.', page]) {
  const tsc = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', project], { stdio: 'inherit' });
  if (tsc.status !== 0) process.exitCode = 1;
}
