// What the page is given: the graph, and where each part of it lies.
import type { Graph } from './model.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are its top left corner. */
export interface Box extends Point, Size {}

export interface Layout extends Size {
  /** By the id of a service or a module. A module with no services has none. */
  readonly boxes: Readonly<Record<string, Box>>;
  /** By the index of an edge: the points that it passes between its ends. Empty if edges go straight. */
  readonly bends: readonly (readonly Point[])[];
}

export interface Drawing {
  readonly title: string;
  readonly graph: Graph;
  readonly layout: Layout;
}

/** Longer texts are cut short in a box, and whole in the panel. */
export const LONGEST_TEXT = 40;

export function boundsOf(boxes: readonly Box[]): Box {
  return boxes.reduce((a, b) => {
    const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
    return {
      x,
      y,
      width: Math.max(a.x + a.width, b.x + b.width) - x,
      height: Math.max(a.y + a.height, b.y + b.height) - y,
    };
  });
}
