import { printable } from '../inspect/words.js';
import { captionOf, noteOf } from './captions.js';
import { COLOURS, FAULT, INK } from './colours.js';
import { groupBy } from './group-by.js';
import type { Graph, GraphEdge, GraphService } from './model.js';

const FAULTY = `color="${FAULT}", penwidth=2.5`;

export function toDot(graph: Graph): string {
  const byModule = groupBy(graph.services, ({ module }) => module);
  const clusters = graph.modules
    .filter(({ id }) => byModule.has(id))
    .flatMap(({ id, name }) => [
      `subgraph cluster_${id} {`,
      `  label="${escape(name)}";`,
      ...byModule.get(id)!.map((service) => `  ${serviceLine(service)}`),
      '}',
    ]);
  const lines = [
    'graph [rankdir=LR, fontname=Helvetica, style=rounded, color="#c5ccd8"];',
    `node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=11, fontcolor="${INK}"];`,
    'edge [color="#6b778c", fontname=Helvetica, fontsize=10];',
    ...clusters,
    ...graph.edges.map((edge) => edgeLine(edge, graph)),
  ];
  return `digraph {\n  ${lines.join('\n  ')}\n}`;
}

function serviceLine(service: GraphService): string {
  const { fill, line } = COLOURS[service.kind];
  const label = `${escape(service.name)}\\n${escape(captionOf(service))}`;
  return `${service.id} [label="${label}", fillcolor="${fill}", ${service.problems.length ? FAULTY : `color="${line}"`}];`;
}

function edgeLine(edge: GraphEdge, graph: Graph): string {
  const note = noteOf(edge, graph);
  const attributes = [
    note && `label="${note}"`,
    (edge.lazy || edge.optional) && 'style=dashed',
    edge.problems.length > 0 && FAULTY,
  ].filter(Boolean);
  return `${edge.from} -> ${edge.to}${attributes.length > 0 ? ` [${attributes.join(', ')}]` : ''};`;
}

/** Graphviz reads HTML entities in plain labels too. */
function escape(text: string): string {
  return printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
}
