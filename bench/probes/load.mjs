// node load.mjs <library> [<program> <graph>]: prints the milliseconds that loading the library takes or, given a
// program, those that the program takes with the library already loaded.
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';

const [library, program, graphFile] = process.argv.slice(2);
const { load } = await import(pathToFileURL(library));
if (program) await load();

const start = performance.now();
const loaded = await (program ? import(pathToFileURL(program)) : load());
const elapsed = performance.now() - start;

if (program) {
  const { graph, check } = (await import('./verify.mjs')).checkerFor(graphFile);
  assert.equal(loaded.instances.length, graph.length);
  graph.forEach(({ name }, index) => check(loaded.instances[index], name));
}
console.log(elapsed);
