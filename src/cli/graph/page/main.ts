// The script of the graph page. It runs in the browser, so it is bundled and type-checked apart from the rest.
import { count } from '../../inspect/words.js';
import type { Drawing } from '../drawing.js';
import { KINDS, type GraphEdge } from '../model.js';
import { Camera } from './camera.js';
import { byId, html, type Child } from './dom.js';
import { Index } from './graph-index.js';
import { details, overview, results } from './panel.js';
import { Picture, type Light } from './picture.js';

const { title, graph, layout } = JSON.parse(byId('drawing').textContent) as Drawing;
const index = new Index(graph);
const [canvas, world, search] = [
  byId<SVGSVGElement>('canvas'),
  byId<SVGElement>('world'),
  byId<HTMLInputElement>('search'),
];
const picture = new Picture(world, index, layout);
const camera = new Camera(canvas, world, { x: 0, y: 0, width: layout.width, height: layout.height });

function show(panel: Child[], lights?: ReadonlyMap<string | GraphEdge, Light>): void {
  byId('panel').replaceChildren(...panel);
  byId('panel').scrollTop = 0;
  picture.light(lights);
}

function showOverview(): void {
  search.value = '';
  show(overview(index));
}

function showMatches(): void {
  if (search.value.trim() === '') return show(overview(index));
  const found = index.search(search.value);
  show(results(index, found), new Map(found.map(({ id }) => [id, 'match'])));
  const boxes = found.map(({ id }) => layout.boxes[id]);
  if (!boxes.every((box) => camera.shows(box))) camera.fit(boxes);
}

/** A click on the picture leaves the view alone if it can, while a choice from the panel brings the neighbours in. */
function select(id: string, onPicture: boolean): void {
  const lights = new Map<string | GraphEdge, Light>();
  const sides = [
    ['dependant', 'from'],
    ['dependency', 'to'],
  ] as const;
  for (const [light, farEnd] of sides) {
    const { services, edges } = index.reach(id, farEnd);
    for (const part of [...services, ...edges]) lights.set(part, `${light} indirect`);
  }
  for (const [light, farEnd] of sides) {
    for (const edge of index.edgesOf(id, farEnd)) lights.set(edge, light).set(edge[farEnd], light);
  }
  show(details(index, index.services.get(id)!), lights.set(id, 'selected'));

  const neighbours = sides.flatMap(([, farEnd]) => index.edgesOf(id, farEnd).map((edge) => layout.boxes[edge[farEnd]]));
  const wanted = [layout.boxes[id], ...(onPicture ? [] : neighbours)];
  if (!wanted.every((box) => camera.shows(box))) camera.focus(layout.boxes[id], neighbours);
}

/** Does what the service or button at `target` stands for. False if there is none. */
function activate(target: EventTarget | null): boolean {
  const data = (target as Element).closest<HTMLElement>('[data-service], [data-module], [data-back]')?.dataset;
  if (data?.service) select(data.service, target instanceof SVGElement);
  else if (data?.module) camera.fit([layout.boxes[data.module]]);
  else if (data) showOverview();
  return data !== undefined;
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = dark ? 'light' : 'dark';
}

const buttons: Record<string, () => void> = {
  'zoom-in': () => camera.zoom(1.4),
  'zoom-out': () => camera.zoom(1 / 1.4),
  fit: () => camera.fit(),
  theme: switchTheme,
};
const keys: Record<string, () => void> = {
  '/': () => search.focus(),
  '+': buttons['zoom-in'],
  '-': buttons['zoom-out'],
  '0': buttons.fit,
  ArrowLeft: () => camera.pan(80, 0),
  ArrowRight: () => camera.pan(-80, 0),
  ArrowUp: () => camera.pan(0, 80),
  ArrowDown: () => camera.pan(0, -80),
};

function onKey(event: KeyboardEvent): void {
  const { key, target } = event;
  if (key === 'Escape') showOverview();
  else if (target === search) {
    if (key === 'Enter') document.querySelector<HTMLElement>('.matches button')?.click();
  } else if (target instanceof SVGElement && (key === 'Enter' || key === ' ')) activate(target);
  else if (key in keys && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    keys[key]();
  }
}

// The camera captures the pointer during a drag, and the click that ends one must not clear the selection.
let dragged = false;
canvas.addEventListener('pointerdown', () => (dragged = false));
canvas.addEventListener('gotpointercapture', ({ target }) => (dragged ||= target === canvas));
canvas.addEventListener('click', ({ target }) => dragged || activate(target) || showOverview());
byId('panel').addEventListener('click', ({ target }) => activate(target));
search.addEventListener('input', showMatches);
addEventListener('keydown', onKey);
for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener('click', action);

const provided = graph.services.filter(({ kind }) => kind !== 'missing');
const verdict =
  graph.problems.length > 0
    ? html('b', { class: 'bad' }, count(graph.problems.length, 'problem'))
    : html('b', {}, 'no problems');
document.title = `${title}: dependency graph`;
byId('title').textContent = title;
byId('summary').append(`${count(provided.length, 'service')} · ${count(index.byModule.size, 'module')} · `, verdict);
for (const kind of KINDS.filter((one) => graph.services.some((service) => service.kind === one))) {
  byId('legend').append(html('li', { class: kind }, html('i', {}), kind));
}
for (const trait of ['lazy', 'optional'] as const) {
  if (graph.edges.some((edge) => edge[trait]))
    byId('legend').append(html('li', { class: trait }, html('hr', {}), trait));
}
showOverview();
