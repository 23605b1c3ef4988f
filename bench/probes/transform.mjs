// node transform.mjs <project>: prints the milliseconds that the transform takes for each file of the project's src/.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transform } from '../../dist/compiler/index.js';

const folder = join(process.argv[2], 'src');
const paths = readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => join(folder, name));
const sources = paths.map((path) => readFileSync(path, 'utf8'));

const start = performance.now();
const results = paths.map((path, index) => transform(sources[index], path));
const elapsed = performance.now() - start;

results.forEach(({ code, dependencies }, index) => {
  const [path, source] = [paths[index], sources[index]];
  if (source.includes('export class')) assert.ok(code !== source, `${path} was not transformed`);
  for (const [, name] of source.matchAll(/import type \{ Service(\d+)Port \}/g)) {
    const isFollowed = dependencies.some((file) => file.endsWith(`service${name}.ts`));
    assert.ok(isFollowed, `Service${name}Port was not followed through the barrels from ${path}`);
  }
});
console.log(elapsed / paths.length);
