import { boundsOf, type Box, type Point } from '../drawing.js';

const CLOSEST = 2.5;
/** Below this scale no name can be read. */
const READABLE = 0.55;
/** A press that moves fewer pixels than this is a click. */
const SLOP = 4;
const MARGIN = 56;

/** Pans and zooms the picture, by drag, wheel and pinch. */
export class Camera {
  private x = 0;
  private y = 0;
  private scale = 1;
  private readonly pointers = new Map<number, Point>();

  constructor(
    private readonly canvas: SVGSVGElement,
    private readonly world: SVGElement,
    private readonly whole: Box,
  ) {
    canvas.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    canvas.addEventListener('pointerdown', (event) => {
      if (event.button === 0) this.pointers.set(event.pointerId, this.pointOf(event));
    });
    canvas.addEventListener('pointermove', (event) => this.onMove(event));
    for (const type of ['pointerup', 'pointercancel'] as const) {
      addEventListener(type, (event) => this.pointers.delete(event.pointerId));
    }
    this.fit();
  }

  /** Shows all of these boxes, or the whole graph. */
  fit(boxes: readonly Box[] = [this.whole]): void {
    const box = boundsOf(boxes);
    this.centre(box, this.scaleFor(box));
  }

  /** Shows a box with as many of its neighbours, nearest first, as leave the names readable. */
  focus(box: Box, neighbours: readonly Box[]): void {
    let view = box;
    for (const neighbour of neighbours.toSorted((a, b) => distance(a, box) - distance(b, box))) {
      const wider = boundsOf([view, neighbour]);
      if (this.scaleFor(wider) >= READABLE) view = wider;
    }
    this.fit([view]);
  }

  /** Whether a box is in view, and large enough to read. */
  shows({ x, y, width, height }: Box): boolean {
    const [left, top] = [this.x + x * this.scale, this.y + y * this.scale];
    const { clientWidth, clientHeight } = this.canvas;
    const inside = left + width * this.scale <= clientWidth && top + height * this.scale <= clientHeight;
    return this.scale >= READABLE && left >= 0 && top >= 0 && inside;
  }

  pan(x: number, y: number): void {
    this.place(this.x + x, this.y + y, this.scale);
  }

  zoom(factor: number, at: Point = { x: this.canvas.clientWidth / 2, y: this.canvas.clientHeight / 2 }): void {
    const scale = Math.min(Math.max(this.scale * factor, this.scaleFor(this.whole) / 2), CLOSEST);
    const ratio = scale / this.scale;
    this.place(at.x - (at.x - this.x) * ratio, at.y - (at.y - this.y) * ratio, scale);
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32);
    // A pinch on a touchpad comes as small steps with the control key.
    this.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), this.pointOf(event));
  }

  private onMove(event: PointerEvent): void {
    const { pointerId } = event;
    const [before, now] = [this.pointers.get(pointerId), this.pointOf(event)];
    if (!before || (!this.canvas.hasPointerCapture(pointerId) && distance(before, now) < SLOP)) return;
    this.canvas.setPointerCapture(pointerId);
    this.pointers.set(pointerId, now);
    const other = [...this.pointers.values()].find((point) => point !== now);
    if (other) this.zoom(distance(now, other) / (distance(before, other) || 1), other);
    else this.pan(now.x - before.x, now.y - before.y);
  }

  private pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  private scaleFor({ width, height }: Box): number {
    const room = (side: number): number => Math.max(side - 2 * MARGIN, side / 2, 1);
    return Math.min(room(this.canvas.clientWidth) / width, room(this.canvas.clientHeight) / height, 1.15);
  }

  private centre({ x, y, width, height }: Box, scale: number): void {
    const { clientWidth, clientHeight } = this.canvas;
    this.place(clientWidth / 2 - (x + width / 2) * scale, clientHeight / 2 - (y + height / 2) * scale, scale);
  }

  private place(x: number, y: number, scale: number): void {
    const { world } = this;
    [this.x, this.y, this.scale] = [x, y, scale];
    world.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
    // In steps, since each change restyles every element.
    world.style.setProperty('--far', String(Math.max(1, Math.round(2 / scale) / 2)));
    world.classList.toggle('distant', scale < 0.3);
  }
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
