// node loop.mjs <program> <graph>: prints the nanoseconds that one call of the program's `operation` takes once hot.
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { median } from '../harness/statistics.mjs';
import { checkerFor } from './verify.mjs';

const PERIOD_MS = 150;
const WARM_UP_CALLS = 20_000;
const MAX_WARM_UP_PERIODS = 5;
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
let calls = 0;

async function samplePeriod() {
  const samples = [];
  for (const end = performance.now() + PERIOD_MS; performance.now() < end;) {
    const start = performance.now();
    await run(batch);
    const elapsed = performance.now() - start;
    samples.push((elapsed * 1e6) / batch);
    calls += batch;
    if (elapsed < BATCH_MS) batch *= 2;
    // Weak references are released only between turns of the event loop, which a server has too.
    await setImmediate();
  }
  return samples;
}

await run(SLOTS);
checkKept();
// The optimiser goes by calls, so a slow contender needs longer to get hot.
for (let period = 0; period < MAX_WARM_UP_PERIODS && calls < WARM_UP_CALLS; period++) await samplePeriod();
const samples = await samplePeriod();
checkKept();
console.log(median(samples));
