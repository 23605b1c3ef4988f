import { printable } from '../inspect/words.js';
import { captionOf } from './captions.js';
import { inColumns, type Link } from './columns.js';
import { LONGEST_TEXT, type Layout, type Size } from './drawing.js';
import { groupBy } from './group-by.js';
import type { Graph, GraphService } from './model.js';
import { routed } from './routed.js';

/** Past these, dagre's picture is a strip many screens tall, since it keeps a lane free for every edge. */
const MOST_ROUTED = { services: 48, edges: 96 };

const MARGIN = { top: 44, side: 20 };

/** Places services from left to right, each before what it asks for, and a box round each module. */
export function layOut({ services, edges }: Graph): Layout {
  if (services.length > 0 && services.length <= MOST_ROUTED.services && edges.length <= MOST_ROUTED.edges) {
    return routed(
      services.map((service) => ({ ...service, ...sizeOf(service) })),
      edges,
    );
  }

  // Each module is laid out by itself, and then placed as one box.
  const byModule = groupBy(services, ({ module }) => module);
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

function insideOf(services: readonly GraphService[], links: readonly Link[]): Layout {
  return inColumns(new Map(services.map((service) => [service.id, sizeOf(service)])), links, { x: 56, y: 14 }, true);
}

/** The page's font is not known here, so this guesses generously, and the page squeezes a text that still overflows. */
function sizeOf(service: GraphService): Size {
  const length = (text: string): number => Math.min(printable(text).length, LONGEST_TEXT);
  const text = Math.max(length(service.name) * 8.2, length(captionOf(service)) * 6.2, 80);
  return { width: Math.ceil(text) + 36, height: 48 };
}
