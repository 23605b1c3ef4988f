import { printable } from '../inspect/words.js';
import { captionOf, noteOf } from './captions.js';
import { COLOURS, FAULT, INK } from './colours.js';
import { groupBy } from './group-by.js';
import type { Graph, GraphEdge } from './model.js';

export function toMermaid(graph: Graph): string {
  const { modules, services, edges } = graph;
  const lines: string[] = [];
  const byModule = groupBy(services, ({ module }) => module);
  const drawn = modules.filter(({ id }) => byModule.has(id));
  for (const { id, name } of drawn) {
    lines.push(`subgraph ${id}["${escape(name)}"]`);
    for (const service of byModule.get(id)!) {
      lines.push(`  ${service.id}["${escape(service.name)}<br>${escape(captionOf(service))}"]:::${service.kind}`);
    }
    lines.push('end');
  }
  lines.push(...edges.map((edge) => `${edge.from} ${arrowOf(edge, graph)} ${edge.to}`));

  for (const kind of new Set(services.map((service) => service.kind))) {
    lines.push(`classDef ${kind} fill:${COLOURS[kind].fill},stroke:${COLOURS[kind].line},color:${INK}`);
  }
  if (drawn.length > 0)
    lines.push('classDef module fill:none,stroke:#9aa5b8', `class ${drawn.map(({ id }) => id).join(',')} module`);
  const faulty = `stroke:${FAULT},stroke-width:3px`;
  for (const { id, problems } of services) if (problems.length > 0) lines.push(`style ${id} ${faulty}`);
  const faultyEdges = edges.flatMap(({ problems }, index) => (problems.length > 0 ? index : []));
  if (faultyEdges.length > 0) lines.push(`linkStyle ${faultyEdges.join(',')} ${faulty}`);
  return ['flowchart LR', ...lines].join('\n  ');
}

function arrowOf(edge: GraphEdge, graph: Graph): string {
  const note = noteOf(edge, graph);
  return (edge.lazy || edge.optional ? '-.->' : '-->') + (note && `|"${note}"|`);
}

/** All but letters, digits and harmless marks. A dot or a dash could begin a list, and `direction LR` is a keyword anywhere. */
const SPECIAL = /[^\p{L}\p{N} .,·/-]|[.-](?![\p{L}\p{N}])|(?<=direction) /gu;

/** A label is read as Mermaid, then as Markdown, then as HTML. An entity code is plain text to all three. */
function escape(text: string): string {
  // Mermaid looks for formulas (`$$`) and icons (`fa:fa-`) after decoding entities. An invisible joiner breaks them up.
  const plain = printable(text).replace(/\$(?=\$)|:(?=fa-)/g, '$&\u2060');
  return plain.replace(SPECIAL, (character) => `#${character.codePointAt(0)};`) || ' ';
}
