// The saved results: for each scenario and contender, what was last measured, and on what.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { benchFolder } from '../harness/paths.mjs';
import { median } from '../harness/statistics.mjs';

const file = join(benchFolder, 'results.json');

const machine = [
  cpus()[0]?.model.trim() ?? 'an unknown processor',
  `${availableParallelism()} cores`,
  `${Math.round(totalmem() / 2 ** 30)} GiB`,
  `${type()} ${process.arch}`,
  `Node ${process.versions.node}`,
].join(', ');

export function loadResults() {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** Replaces the saved results of the contenders that were just measured, and keeps the others. */
export function saveResults(scenario, measured) {
  const results = loadResults();
  for (const [id, result] of Object.entries(measured)) (results[scenario.id] ??= {})[id] = { ...result, machine };
  writeFileSync(file, `${JSON.stringify(results, undefined, 2)}\n`);
}

/** A scenario's entrants, each with its saved `result` and the median as `value`, best first. */
export function rowsOf(scenario, results) {
  const rows = scenario.entrants.map((entrant) => {
    const result = results[scenario.id]?.[entrant.id];
    return { ...entrant, result, value: result?.samples && median(result.samples) };
  });
  const sign = scenario.higherIsBetter ? -1 : 1;
  const measured = rows.filter(({ value }) => value !== undefined).sort((a, b) => sign * (a.value - b.value));
  return [...measured, ...rows.filter(({ value }) => value === undefined)];
}
