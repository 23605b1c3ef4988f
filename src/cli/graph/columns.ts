import type { Box, Layout, Point, Size } from './drawing.js';
import { groupBy } from './group-by.js';

export interface Link {
  readonly from: string;
  readonly to: string;
}

/** Width over height, roughly that of a screen. */
const ASPECT = 1.5;

/**
 * Packs boxes into columns, each before those that it links to, in time linear in boxes and links. With `layered`, boxes
 * of different depths share no column, as long as that keeps the whole in shape.
 */
export function inColumns(
  sizes: ReadonlyMap<string, Size>,
  links: readonly Link[],
  gap: Point,
  layered: boolean,
): Layout {
  const depths = depthsOf([...sizes.keys()], links);
  const area = [...sizes.values()].reduce((sum, { width, height }) => sum + (width + gap.x) * (height + gap.y), 0);
  const tallest = Math.sqrt(area / ASPECT) * 1.2;
  const breaksAtDepth = layered && new Set(depths.values()).size <= 2 + Math.sqrt(sizes.size);

  const columns: { ids: string[]; width: number; height: number }[] = [];
  for (const [id, depth] of [...depths].sort((a, b) => a[1] - b[1])) {
    const { width, height } = sizes.get(id)!;
    const last = columns.at(-1);
    if (!last || last.height + height > tallest || (breaksAtDepth && depths.get(last.ids[0]) !== depth)) {
      columns.push({ ids: [id], width, height });
    } else {
      last.ids.push(id);
      last.width = Math.max(last.width, width);
      last.height += gap.y + height;
    }
  }

  const height = columns.reduce((most, column) => Math.max(most, column.height), 0);
  const boxes: Record<string, Box> = {};
  let x = 0;
  for (const column of columns) {
    let y = (height - column.height) / 2;
    for (const id of column.ids) {
      boxes[id] = { ...sizes.get(id)!, x, y };
      y += boxes[id].height + gap.y;
    }
    x += column.width + gap.x;
  }
  return { width: Math.max(x - gap.x, 0), height, boxes, bends: [] };
}

/** The length of the longest chain of links that leads to each id, in an order that keeps siblings together. */
function depthsOf(ids: readonly string[], links: readonly Link[]): Map<string, number> {
  const real = links.filter(({ from, to }) => from !== to);
  const outgoing = groupBy(real, ({ from }) => from);
  const waiting = new Map([...groupBy(real, ({ to }) => to)].map(([id, { length }]) => [id, length]));
  const depths = new Map<string, number>();
  const spread = (starts: readonly string[], depth: number): void => {
    const queue = [...starts];
    for (const id of starts) depths.set(id, depth);
    for (const id of queue) {
      for (const { to } of outgoing.get(id) ?? []) {
        waiting.set(to, waiting.get(to)! - 1);
        if (waiting.get(to) !== 0 || depths.has(to)) continue;
        depths.set(to, depths.get(id)! + 1);
        queue.push(to);
      }
    }
  };
  spread(
    ids.filter((id) => !waiting.has(id)),
    0,
  );
  // What is left lies on a cycle or behind one, so any member may go first.
  for (const id of ids) if (!depths.has(id)) spread([id], 1);
  return depths;
}
