// node --expose-gc memory.mjs <program> <graph>: prints the bytes of heap that one open scope and its objects hold.
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { checkerFor } from './verify.mjs';

const SCOPES = 5000;

const [program, graphFile] = process.argv.slice(2);
const { operation, wanted, visits } = await import(pathToFileURL(program));
const { check } = checkerFor(graphFile);
const [scopes, roots, firstScopes, firstRoots] = Array.from({ length: 4 }, () => Array.from({ length: SCOPES }));

async function heapAfterFilling(scopes, roots) {
  for (let index = 0; index < SCOPES; index++) [scopes[index], roots[index]] = await operation(index & 15);
  await setImmediate();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

// The first lot pays for compiled code and for whatever else is made once.
const before = await heapAfterFilling(firstScopes, firstRoots);
const after = await heapAfterFilling(scopes, roots);
for (const lot of [firstRoots, roots]) lot.forEach((root, index) => check(root, wanted[0], visits[index & 15]));
console.log((after - before) / SCOPES);
