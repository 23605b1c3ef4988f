// `npm run bench`. The method is in docs/performance.md.
import { measure } from './harness/measure.mjs';
import { parseOptions, usage } from './harness/options.mjs';
import { setUp } from './harness/set-up.mjs';
import { writeDocs } from './report/docs.mjs';
import { loadResults, saveResults } from './report/results.mjs';
import { scenarioTable, targetsTable } from './report/tables.mjs';

let options;
try {
  options = parseOptions();
} catch (error) {
  console.error(`${error.message}\n\n${usage}`);
  process.exit(2);
}
if (options.help) {
  console.log(usage);
  process.exit();
}

if (!options.saved) setUp(options);
for (const { scenario, entrants } of options.selection) {
  console.log(`\n${scenario.title} (${scenario.id})\n`);
  const obstacle = options.saved ? undefined : scenario.obstacle?.();
  if (obstacle) {
    console.error(obstacle);
    process.exitCode = 1;
    continue;
  }
  const fresh = options.saved ? undefined : entrants.map(({ id }) => id);
  if (fresh) saveResults(scenario, await measure(scenario, entrants, options.rounds ?? scenario.rounds));
  console.log(scenarioTable(scenario, loadResults(), fresh));
}

const shown = options.selection.map(({ scenario }) => scenario);
console.log(`\n${targetsTable(shown, loadResults())}\n\nTook ${Math.round(process.uptime())} s.`);
if (options.write) writeDocs(loadResults());
