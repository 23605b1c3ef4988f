import { parseArgs } from 'node:util';
import { scenarios } from '../scenarios/index.mjs';

const distinct = (items) => [...new Set(items.filter(Boolean))];
const scenarioNames = distinct(scenarios.flatMap(({ id, group }) => [group, id]));
const contenderNames = distinct(scenarios.flatMap(({ entrants }) => entrants.map(({ id }) => id)));

export const usage = `Usage: npm run bench -- [options]

  --only a,b         ${scenarioNames.join(', ')}
  --contenders a,b   ${contenderNames.join(', ')}
  --rounds n         processes for each contender, instead of each scenario's own number
  --no-build         measure dist/ as it is
  --saved            measure nothing, and report from bench/results.json
  --write            then rewrite the tables of docs/performance.md, and docs/performance.svg`;

function listOf(text, known, kind) {
  const names = text?.split(',');
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no ${kind} "${unknown}".`);
  return names;
}

/** Reads the command line. `selection` has the chosen scenarios, each with the entrants to measure. */
export function parseOptions() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  const options = {
    only: text,
    contenders: text,
    rounds: text,
    'no-build': flag,
    saved: flag,
    write: flag,
    help: flag,
  };
  const { values } = parseArgs({ options });
  if (values.rounds !== undefined && !/^[1-9]\d*$/.test(values.rounds)) {
    throw new Error('--rounds takes a whole number, 1 or more.');
  }
  const only = listOf(values.only, scenarioNames, 'scenario');
  const chosen = listOf(values.contenders, contenderNames, 'contender');

  const selection = scenarios
    .filter(({ id, group, onRequest }) => (only ? only.includes(id) || only.includes(group) : !onRequest))
    .map((scenario) => ({
      scenario,
      entrants: scenario.entrants.filter(({ id, unsupported }) => !unsupported && (chosen?.includes(id) ?? true)),
    }))
    .filter(({ entrants }) => entrants.length > 0);
  if (selection.length === 0) throw new Error('None of those contenders takes part in those scenarios.');
  return { ...values, selection, rounds: values.rounds && Number(values.rounds), build: !values['no-build'] };
}
