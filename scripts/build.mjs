// Builds dist/: declarations by tsc, JavaScript by esbuild. The JavaScript is bundled because Node spends longer
// finding and linking many small modules than running them.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';
import { coreBundle, importCore, linkedToCore } from './core-bundle.mjs';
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
  .concat(loadedByPath);

async function bundle(options) {
  const { outputFiles } = await build({
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    supported: { 'import-attributes': true },
    packages: 'external',
    external: ['node:*'],
    write: false,
    logLevel: 'warning',
    ...options,
  });
  for (const file of outputFiles) {
    mkdirSync(dirname(file.path), { recursive: true });
    writeFileSync(file.path, withClassNames(withoutBareChunks(linkedToCore(file))));
  }
}

/**
 * esbuild has each entry import every chunk that it can reach, for its side effects. A chunk affects only what it
 * exports, as `sideEffects` in package.json says, so bundlers drop those imports, and esbuild warns when it does.
 */
function withoutBareChunks(code) {
  return code.replace(/^import "\.[./]*\/(?:chunks\/)?[A-Z0-9]{8}\.js";\n/gm, '');
}

/** esbuild renames a class that mentions itself to `_Name`, which users would meet in logs and stack traces. */
function withClassNames(code) {
  const names = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map((match) => match[1]);
  return names.reduce((text, name) => text.replace(new RegExp(`\\b_${name}\\b`, 'g'), name), code);
}

rmSync('dist', { recursive: true, force: true });
const entries = { outdir: 'dist', outbase: 'src', plugins: [inlineParsers, importCore] };
const [main, ...others] = entryPoints;
await bundle(coreBundle);
// Apart from the others, so that it imports none of their chunks.
await bundle({ ...entries, entryPoints: [main] });
await bundle({ ...entries, entryPoints: others, splitting: true, chunkNames: 'chunks/[hash]' });
chmodSync(manifest.bin.mortise, 0o755);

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
