import type { Box, Point } from '../drawing.js';

/** The path of an edge: out of one side of a box, through its bends, into one side of another. */
export function curveOf(from: Box, to: Box, bends: readonly Point[]): string {
  const side = (box: Box, right: boolean, offset = 0): Point => ({
    x: box.x + (right ? box.width : 0),
    y: box.y + box.height / 2 + offset,
  });
  const forwards = to.x >= from.x + from.width;
  if (!forwards && to.x + to.width > from.x) {
    // The boxes are in one column, or are one box, so the edge loops round on the right.
    const [start, end] = [side(from, true, -8), side(to, true, 8)];
    const x = Math.max(start.x, end.x) + 44;
    return `M${start.x} ${start.y}C${x} ${start.y} ${x} ${end.y} ${end.x} ${end.y}`;
  }
  // An edge that runs backwards keeps clear of the one that it may be answering.
  const offset = forwards ? 0 : 12;
  const points = [side(from, forwards, offset), ...bends, side(to, !forwards, offset)];
  const slopes = points.map((_, at) => slopeAt(points, at));
  const segments = points.slice(1).map((end, at) => {
    const start = points[at];
    const reach = (end.x - start.x) * 0.45;
    return `C${start.x + reach} ${start.y + reach * slopes[at]} ${end.x - reach} ${end.y - reach * slopes[at + 1]} ${end.x} ${end.y}`;
  });
  return `M${points[0].x} ${points[0].y}${segments.join('')}`;
}

/** Level at the ends and at each turn, so that the curve never overshoots into a box. */
function slopeAt(points: readonly Point[], at: number): number {
  if (at === 0 || at === points.length - 1) return 0;
  const [before, after] = [at - 1, at + 1].map(
    (other) => (points[other].y - points[at].y) / (points[other].x - points[at].x),
  );
  return before * after > 0 ? 2 / (1 / before + 1 / after) : 0;
}
