import { Graph, layout } from '@dagrejs/dagre';
import type { Link } from './columns.js';
import { boundsOf, type Box, type Layout, type Point, type Size } from './drawing.js';
import { groupBy } from './group-by.js';

/** How far an edge keeps from a box that it passes. */
const CLEARANCE = 10;
/** A bend closer than this to an edge's end would make a kink. */
const RUN_IN = 40;
const FRAME = { top: 34, side: 18 };

/** Lays out a small graph as a whole, with edges that go round the boxes. */
export function routed(services: readonly (Size & { id: string; module: string })[], links: readonly Link[]): Layout {
  const byModule = groupBy(services, ({ module }) => module);
  const graph = new Graph({ compound: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 34, edgesep: 30, ranksep: 56 });
  for (const module of byModule.keys()) graph.setNode(module, {});
  for (const { id, module, width, height } of services) graph.setNode(id, { width, height }).setParent(id, module);
  for (const { from, to } of links) if (from !== to) graph.setEdge(from, to, {});
  layout(graph);

  const boxes: Record<string, Box> = {};
  for (const { id, width, height } of services) {
    const { x, y } = graph.node(id) as Point;
    boxes[id] = { x: x - width / 2, y: y - height / 2, width, height };
  }
  const obstacles = Object.values(boxes);
  const bends = links.map(({ from, to }) => {
    if (from === to) return [];
    const [start, end] = [boxes[from], boxes[to]];
    const [first, last] = [sideFacing(start, end), sideFacing(end, start)];
    const lane = (graph.edge(from, to).points as Point[]).slice(1, -1).filter(({ x }) => Math.abs(x - last.x) > RUN_IN);
    const others = obstacles.filter((box) => box !== start && box !== end);
    return straighten([first, ...lane, last], others).slice(1, -1);
  });
  // Dagre's own frames also take in the lanes of the edges, and so are mostly empty.
  for (const [module, members] of byModule) {
    const { x, y, width, height } = boundsOf(members.map(({ id }) => boxes[id]));
    const { top, side } = FRAME;
    boxes[module] = { x: x - side, y: y - top, width: width + 2 * side, height: height + top + side };
  }
  const { width, height } = graph.graph() as Size;
  return { width, height, boxes, bends };
}

function sideFacing(box: Box, other: Box): Point {
  return { x: other.x > box.x ? box.x + box.width : box.x, y: box.y + box.height / 2 };
}

/** Dagre bends an edge at every column. This keeps only the bends that steer it past a box. */
function straighten(points: readonly Point[], obstacles: readonly Box[]): Point[] {
  const kept = [points[0]];
  for (let at = 0; at < points.length - 1;) {
    const from = points[at];
    at = Math.max(
      at + 1,
      points.findLastIndex((to) => isClear(from, to, obstacles)),
    );
    kept.push(points[at]);
  }
  return kept;
}

/** Whether an S-shaped curve between two points misses every box. */
function isClear(from: Point, to: Point, obstacles: readonly Box[]): boolean {
  for (let t = 0; t <= 1; t += 1 / 64) {
    const [x, y] = [from.x + (to.x - from.x) * t, from.y + (to.y - from.y) * t * t * (3 - 2 * t)];
    const isNear = (start: number, length: number, at: number): boolean =>
      at > start - CLEARANCE && at < start + length + CLEARANCE;
    if (obstacles.some((box) => isNear(box.x, box.width, x) && isNear(box.y, box.height, y))) return false;
  }
  return true;
}
