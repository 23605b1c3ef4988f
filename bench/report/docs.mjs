// Rewrites the generated parts of docs/performance.md: each stands between `<!-- bench:name -->` and `<!-- /bench -->`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { contenders } from '../contenders/index.mjs';
import { packageFolder } from '../harness/paths.mjs';
import { peerVersions } from '../harness/set-up.mjs';
import { scenarios } from '../scenarios/index.mjs';
import { chart } from './chart.mjs';
import { scenarioTable, table, targetsTable } from './tables.mjs';

const MEASURED_PACKAGES = [
  '@deepkit/injector',
  '@deepkit/http',
  'inversify',
  'tsyringe',
  'awilix',
  'typed-inject',
  '@needle-di/core',
  '@nestjs/core',
  'fastify',
  'tsx',
];

function environment(results) {
  const machines = new Set(Object.values(results).flatMap((rows) => Object.values(rows).map(({ machine }) => machine)));
  const versions = MEASURED_PACKAGES.map((name) => `\`${name}\` ${peerVersions[name]}`);
  return `Machine: ${[...machines].join('; and ')}.\n\nVersions: ${versions.join(', ')}.`;
}

function sectionsOf(results) {
  const shown = scenarios.filter(({ id, onRequest }) => !onRequest || results[id]);
  const ways = contenders.map(({ name, way }) => [name, way]);
  return {
    ...Object.fromEntries(scenarios.map(({ id }) => [id, ''])),
    ...Object.fromEntries(
      shown.map((scenario) => [scenario.id, `${scenario.title}:\n\n${scenarioTable(scenario, results)}`]),
    ),
    chart: '![Mortise beside other containers in four scenarios](performance.svg)',
    targets: targetsTable(shown, results),
    environment: environment(results),
    contenders: table(['Contender', 'How it is used'], ways),
  };
}

export function writeDocs(results) {
  if (Object.keys(results).length === 0) {
    console.error('There is nothing to write: bench/results.json has no results. Run `npm run bench` first.');
    process.exitCode = 1;
    return;
  }
  const sections = sectionsOf(results);
  const page = join(packageFolder, 'docs/performance.md');
  const text = readFileSync(page, 'utf8').replace(
    /(<!-- bench:(\S+) -->)[^]*?(<!-- \/bench -->)/g,
    (_, open, name, close) => {
      if (sections[name] === undefined)
        throw new Error(`docs/performance.md has a marker for "${name}", which is unknown.`);
      return [open, sections[name], close].filter(Boolean).join(sections[name] ? '\n\n' : '\n');
    },
  );
  writeFileSync(page, text);
  writeFileSync(join(packageFolder, 'docs/performance.svg'), chart(scenarios, results));
  console.log('Wrote docs/performance.md and docs/performance.svg.');
}
