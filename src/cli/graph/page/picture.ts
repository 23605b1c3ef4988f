import { printable } from '../../inspect/words.js';
import { captionOf, noteOf } from '../captions.js';
import { LONGEST_TEXT, type Box, type Layout } from '../drawing.js';
import type { GraphEdge, GraphModule, GraphService } from '../model.js';
import { curveOf } from './curve.js';
import { svg } from './dom.js';
import type { Index } from './graph-index.js';

/** Why a part is lit. An `indirect` one is reached through other services. */
export type Light = 'selected' | 'match' | `${'dependency' | 'dependant'}${'' | ' indirect'}`;

/** The modules, edges and services as SVG, and which of them are lit. */
export class Picture {
  private readonly elements = new Map<string | GraphEdge, SVGElement>();

  constructor(
    private readonly world: SVGElement,
    private readonly index: Index,
    private readonly layout: Layout,
  ) {
    const { modules, edges, services } = index.graph;
    for (const module of modules) if (layout.boxes[module.id]) world.append(this.module(module));
    edges.forEach((edge, at) => this.add(edge, this.edge(edge, at)));
    for (const service of services) this.add(service.id, this.service(service));
    world.classList.toggle('packed', layout.bends.length === 0);
    squeezeLongTexts(world);
  }

  /** Lights these services and edges, and dims the rest. With none given, all is as it was drawn. */
  light(lights?: ReadonlyMap<string | GraphEdge, Light>): void {
    this.world.classList.toggle('dimmed', lights !== undefined);
    for (const [part, element] of this.elements) {
      const light = lights?.get(part);
      if (light) element.dataset.light = light;
      else delete element.dataset.light;
    }
  }

  private add(part: string | GraphEdge, element: SVGElement): void {
    this.elements.set(part, element);
    this.world.append(element);
  }

  private module({ id, name }: GraphModule): SVGElement {
    const box = this.layout.boxes[id];
    return svg(
      'g',
      { class: 'module', transform: moveTo(box) },
      svg('rect', { width: box.width, height: box.height, rx: 14 }),
      svg('text', { x: 16, y: 21 }, shorten(name)),
    );
  }

  private edge(edge: GraphEdge, at: number): SVGElement {
    const { boxes, bends } = this.layout;
    const [from, to] = [edge.from, edge.to].map((id) => this.index.services.get(id)!);
    const note = noteOf(edge, this.index.graph);
    const traits = {
      faulty: edge.problems.length > 0,
      lazy: edge.lazy,
      optional: edge.optional,
      far: from.module !== to.module,
    };
    return svg(
      'path',
      { class: classes('edge', traits), d: curveOf(boxes[from.id], boxes[to.id], bends[at] ?? []) },
      svg('title', {}, printable(`${from.name} → ${to.name}${note && ` (${note})`}`)),
    );
  }

  private service(service: GraphService): SVGElement {
    const { id, name, kind, problems } = service;
    const box = this.layout.boxes[id];
    const { width, height } = box;
    const faulty = problems.length > 0;
    const attributes = { 'data-service': id, role: 'button', tabindex: 0, 'aria-label': printable(name) };
    const badge = (): SVGElement =>
      svg(
        'g',
        { class: 'badge', transform: moveTo({ x: width - 3, y: 3 }) },
        svg('circle', { r: 9 }),
        svg('text', { y: 4 }, '!'),
      );
    return svg(
      'g',
      { ...attributes, class: classes(`service ${kind}`, { faulty }), transform: moveTo(box) },
      svg('rect', { width, height, rx: 9 }),
      svg('text', { class: 'name', x: 14, y: 21, 'data-room': width - 28 }, shorten(name)),
      svg('text', { class: 'caption', x: 14, y: 37, 'data-room': width - 28 }, shorten(captionOf(service))),
      ...(faulty ? [badge()] : []),
    );
  }
}

function classes(base: string, traits: Record<string, boolean>): string {
  return [base, ...Object.keys(traits).filter((trait) => traits[trait])].join(' ');
}

function moveTo({ x, y }: Pick<Box, 'x' | 'y'>): string {
  return `translate(${x} ${y})`;
}

function shorten(text: string): string {
  const characters = [...printable(text)];
  return characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT - 1).join('')}…` : characters.join('');
}

function squeezeLongTexts(world: SVGElement): void {
  // All are measured before any is changed, since each change would make the browser lay out the picture again.
  const texts = [...world.querySelectorAll<SVGTextElement>('[data-room]')];
  for (const text of texts.filter((one) => one.getComputedTextLength() > Number(one.dataset.room))) {
    text.setAttribute('textLength', text.dataset.room!);
    text.setAttribute('lengthAdjust', 'spacingAndGlyphs');
  }
}
