// What one `get`, or one request scope, costs in a process that is warm.
import { entrantsFor } from '../contenders/index.mjs';
import { compile, writeGraph } from '../harness/compile.mjs';
import { requestGraph, singletons, transients } from '../harness/graphs.mjs';
import { probe } from '../harness/paths.mjs';
import { figureFrom } from '../harness/process.mjs';
import { getOne, lines, preamble } from '../harness/source.mjs';
import { aheadOfPeers, within } from '../harness/targets.mjs';

/** What a probe calls, with a slot from 0 to 15, and the names of the services that it must get back. */
function operation(body, wanted) {
  return `export const wanted = ${JSON.stringify(wanted.map(({ name }) => name))};
export ${body.includes('await ') ? 'async ' : ''}function operation(slot: number) {\n${body}\n}`;
}

function rotation(contender, graph) {
  if (!contender.token) {
    const cases = lines(graph, ({ name }, slot) => `case ${slot}: return ${getOne(contender, name)};`);
    return operation(`switch (slot) {\n${cases}\n}`, graph);
  }
  const tokens = `const tokens = [${graph.map(({ name }) => contender.token(name))}];`;
  return `${tokens}\n${operation(`return ${contender.lookUp('tokens[slot]')};`, graph)}`;
}

function getRoot(contender, graph) {
  return operation(`return ${getOne(contender, graph.at(-1).name)};`, graph.slice(-1));
}

function request(contender, graph, result = 'root') {
  const body = [
    'const visit = visits[slot];',
    contender.open(graph),
    `const root = ${contender.getScoped(graph.at(-1).name, graph)};`,
    graph.some(({ disposable }) => disposable) ? contender.close : '',
    `return ${result};`,
  ];
  const visits = 'export const visits = Array.from({ length: 16 }, () => new Visit());';
  return `${visits}\n${operation(body.join('\n'), graph.slice(-1))}`;
}

function scenario({ id, graph, program, needs = [], options = {}, command = [probe('loop')], ...rest }) {
  return {
    id,
    unit: 'ns',
    rounds: 17,
    baseline: 'hand',
    entrants: entrantsFor(id, ...needs),
    targets: [],
    async prepare(contender) {
      const source = `${preamble(contender, graph, options)}\n${program(contender, graph)}\n`;
      const args = [...command, await compile(contender, id, source), writeGraph(id, graph)];
      return () => figureFrom(args);
    },
    ...rest,
  };
}

const withoutCodegen = (definition) => ({
  ...definition,
  id: `${definition.id}-no-codegen`,
  group: 'no-codegen',
  rounds: 5,
  title: `${definition.title}, without code generation`,
  needs: [...(definition.needs ?? []), 'no-codegen'],
  options: { codegen: false },
  command: ['--disallow-code-generation-from-strings', probe('loop')],
  targets: [aheadOfPeers('ahead of every peer')],
});

const singleton = {
  id: 'singleton',
  title: 'Cached singleton',
  graph: singletons,
  program: rotation,
  options: { rotating: true },
  targets: [aheadOfPeers("no slower than any peer's `get`")],
};

const transient = {
  id: 'transient',
  title: 'Transient graph',
  graph: transients,
  program: getRoot,
  needs: ['transient'],
  targets: [within(1.5, 'at most 1.5 times by hand', ['hand'])],
};

const scope = {
  id: 'scope',
  title: 'Request scope',
  graph: requestGraph(),
  program: request,
  targets: [
    within(2.5, 'at most 2.5 times by hand', ['hand']),
    within(0.7, 'at most 0.7 of Deepkit at its fastest', ['deepkit', 'deepkit-resolver']),
  ],
};

export const resolution = [singleton, transient, scope, withoutCodegen(transient), withoutCodegen(scope)].map(scenario);

export const scopeExtras = [
  {
    id: 'scope-disposable',
    title: 'Request scope with a disposable',
    graph: requestGraph({ disposable: true }),
    program: request,
    needs: ['disposal'],
  },
  {
    id: 'scope-async',
    title: 'Request scope with an async factory',
    graph: requestGraph({ async: true }),
    program: request,
    needs: ['async'],
  },
  {
    id: 'scope-memory',
    title: 'Memory of one open scope',
    unit: 'bytes',
    rounds: 1,
    graph: requestGraph(),
    program: (contender, graph) => request(contender, graph, '[scope, root]'),
    command: ['--expose-gc', probe('memory')],
  },
].map((definition) => scenario({ group: 'extras', rounds: 3, ...definition }));
