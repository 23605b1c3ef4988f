// What a fresh process pays before it can do any work.
import { entrantsFor } from '../contenders/index.mjs';
import { compile, writeGraph } from '../harness/compile.mjs';
import { application } from '../harness/graphs.mjs';
import { probe } from '../harness/paths.mjs';
import { figureFrom } from '../harness/process.mjs';
import { getAll, lines, preamble } from '../harness/source.mjs';
import { aheadOfPeers, within } from '../harness/targets.mjs';

const LIMIT_SECONDS = 10;

function library({ id, imports }) {
  const body = lines(Object.keys(imports), (specifier) => `await import('${specifier}');`);
  return compile({ id, compiler: 'plain' }, 'library', `export async function load() {\n${body}\n}\n`);
}

function coldStart(size, rounds) {
  const id = `cold-${size}`;
  const graph = application(size);
  return {
    id,
    group: 'cold',
    title: `Cold start, ${size.toLocaleString('en')} classes`,
    unit: 'ms',
    rounds,
    baseline: 'hand',
    entrants: entrantsFor('cold'),
    targets: [aheadOfPeers(), within(1.1, 'as good in 100 modules as in one, to 10%', ['mortise'], 'mortise-modules')],
    async prepare(contender) {
      // Each class is made once, so a peer that can choose is faster without generating code.
      const setUp = preamble(contender, graph, { codegen: false });
      const program = await compile(contender, id, `${setUp}\nexport const instances = ${getAll(contender, graph)};\n`);
      const args = [probe('load'), await library(contender), program, writeGraph(id, graph)];
      return () => figureFrom(args, { seconds: LIMIT_SECONDS });
    },
  };
}

export const coldStarts = [coldStart(1000, 11), coldStart(10_000, 5)];

export const importTime = {
  id: 'import',
  title: 'Import in a fresh process',
  unit: 'ms',
  rounds: 21,
  baseline: 'needle',
  entrants: entrantsFor('import').filter(({ id }) => id !== 'hand'),
  targets: [within(1.2, 'at most 1.2 times Needle DI', ['needle'])],
  async prepare(contender) {
    const args = [probe('load'), await library(contender)];
    return () => figureFrom(args);
  },
};
