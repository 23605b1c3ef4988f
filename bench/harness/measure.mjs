import { TooSlow } from './process.mjs';

function outcomeOf(error, entrant) {
  if (error instanceof TooSlow) return { over: error.seconds };
  // A peer that runs out of stack has met a limit of its own. Anything else is a fault here or in Mortise.
  if (entrant.role === 'peer' && error.message.includes('Maximum call stack')) return { failed: 'stack overflow' };
  console.error(`\n${entrant.id} failed: ${error.message}\n${error.cause ?? error.stack}`);
  process.exitCode = 1;
  return { failed: error.message };
}

/**
 * Measures a scenario's entrants, and gives each one's `{ samples }`, `{ over }` or `{ failed }`. Every round runs them
 * all, starting one further along, so that a slow spell of the machine is shared out.
 */
export async function measure(scenario, entrants, rounds) {
  const results = {};
  const samplers = new Map();
  async function attempt(entrant, step) {
    try {
      await step();
    } catch (error) {
      results[entrant.id] = outcomeOf(error, entrant);
    }
  }

  for (const entrant of entrants) {
    results[entrant.id] = { samples: [] };
    await attempt(entrant, async () => samplers.set(entrant, await scenario.prepare(entrant)));
  }
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const entrant = entrants[(round + turn) % entrants.length];
      const { samples } = results[entrant.id];
      if (samples) await attempt(entrant, async () => samples.push(await samplers.get(entrant)()));
    }
  }
  return results;
}
