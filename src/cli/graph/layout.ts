import { Graph as DagreGraph, layout as dagre } from '@dagrejs/dagre';
import { printable } from '../inspect/words.js';
import { captionOf } from './captions.js';
import { inColumns, type Link } from './columns.js';
import { LONGEST_TEXT, type Box, type Layout, type Point, type Size } from './drawing.js';
import { groupBy } from './group-by.js';
import type { Graph, GraphService } from './model.js';

/** Past these, dagre's picture is a strip many screens tall, since it keeps a lane free for every edge. */
const MOST_ROUTED = { boxes: 48, links: 96 };

const MARGIN = { top: 44, side: 20 };

/** Places services from left to right, each before what it asks for, and a box round each module. */
export function layOut({ services, edges }: Graph): Layout {
  const byModule = groupBy(services, ({ module }) => module);
  if (isSmall(services, edges)) return routed(services, edges, [...byModule.keys()]);

  // Each module is laid out by itself, and then placed as one box.
  const moduleOf = new Map(services.map(({ id, module }) => [id, module]));
  const between = edges.map(({ from, to }) => ({ from: moduleOf.get(from)!, to: moduleOf.get(to)! }));
  const within = groupBy(edges, ({ from, to }) => moduleOf.get(from) === moduleOf.get(to) && moduleOf.get(from));
  const insides = new Map([...byModule].map(([id, own]) => [id, insideOf(own, within.get(id) ?? [])]));
  const frames = [...insides].map(([id, { width, height }]): [string, Size] => [
    id,
    { width: width + 2 * MARGIN.side, height: height + MARGIN.top + MARGIN.side },
  ]);
  const whole = inColumns(new Map(frames), between, { x: 120, y: 90 }, false);

  const boxes = { ...whole.boxes };
  for (const [module, inside] of insides) {
    const { x, y } = boxes[module];
    for (const [id, box] of Object.entries(inside.boxes)) {
      boxes[id] = { ...box, x: x + MARGIN.side + box.x, y: y + MARGIN.top + box.y };
    }
  }
  return { ...whole, boxes };
}

function isSmall(services: readonly GraphService[], links: readonly Link[]): boolean {
  return services.length > 0 && services.length <= MOST_ROUTED.boxes && links.length <= MOST_ROUTED.links;
}

function insideOf(services: readonly GraphService[], links: readonly Link[]): Layout {
  return inColumns(new Map(services.map((service) => [service.id, sizeOf(service)])), links, { x: 56, y: 14 }, true);
}

function routed(services: readonly GraphService[], links: readonly Link[], modules: readonly string[]): Layout {
  const graph = new DagreGraph({ compound: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 30, edgesep: 26, ranksep: 44 });
  for (const module of modules) graph.setNode(module, {});
  for (const service of services) graph.setNode(service.id, sizeOf(service)).setParent(service.id, service.module);
  for (const { from, to } of links) if (from !== to) graph.setEdge(from, to, {});
  dagre(graph);

  const boxOf = (id: string): [string, Box] => {
    const { x, y, width, height } = graph.node(id) as Box;
    return [id, { x: x - width / 2, y: y - height / 2, width, height }];
  };
  const { width, height } = graph.graph() as Size;
  const bends = links.map(({ from, to }) => (from === to ? [] : (graph.edge(from, to).points as Point[]).slice(1, -1)));
  return { width, height, boxes: Object.fromEntries(graph.nodes().map(boxOf)), bends };
}

/** The page's font is not known here, so this guesses generously, and the page squeezes a text that still overflows. */
function sizeOf(service: GraphService): Size {
  const length = (text: string): number => Math.min(printable(text).length, LONGEST_TEXT);
  const text = Math.max(length(service.name) * 8.2, length(captionOf(service)) * 6.2, 80);
  return { width: Math.ceil(text) + 36, height: 48 };
}
