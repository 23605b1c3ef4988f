// node loop.mjs <program> <graph>: prints the nanoseconds that one call of the program's `operation` takes once hot.
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { median } from '../harness/statistics.mjs';
import { checkerFor } from './verify.mjs';

const WARM_UP_MS = 200;
const MEASURE_MS = 200;
const BATCH_MS = 5;
const SLOTS = 16;

const [program, graphFile] = process.argv.slice(2);
const { operation, wanted, visits } = await import(pathToFileURL(program));
const { check } = checkerFor(graphFile);

// Every result is stored where it outlives the call, so the optimiser cannot leave out an allocation.
const kept = Array.from({ length: SLOTS });

function runSync(count) {
  for (let index = 0; index < count; index++) kept[index & 15] = operation(index & 15);
}

async function runAsync(count) {
  for (let index = 0; index < count; index++) kept[index & 15] = await operation(index & 15);
}

const run = operation[Symbol.toStringTag] === 'AsyncFunction' ? runAsync : runSync;
const checkKept = () => kept.forEach((value, slot) => check(value, wanted[slot % wanted.length], visits?.[slot]));
let batch = SLOTS;

async function sampleFor(milliseconds) {
  const samples = [];
  for (const end = performance.now() + milliseconds; performance.now() < end;) {
    const start = performance.now();
    await run(batch);
    const elapsed = performance.now() - start;
    samples.push((elapsed * 1e6) / batch);
    if (elapsed < BATCH_MS) batch *= 2;
    // Weak references are released only between turns of the event loop, which a server has too.
    await setImmediate();
  }
  return samples;
}

await run(SLOTS);
checkKept();
await sampleFor(WARM_UP_MS);
const samples = await sampleFor(MEASURE_MS);
checkKept();
console.log(median(samples));
