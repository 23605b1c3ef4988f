// What the side panel shows. Buttons only say what they stand for, in `data-` attributes; main.ts acts on them.
import { count, printable } from '../../inspect/words.js';
import { captionOf, noteOf } from '../captions.js';
import type { GraphService } from '../model.js';
import { html, type Child } from './dom.js';
import type { Index } from './graph-index.js';

const MOST_ROWS = 200;

export function overview(index: Index): Child[] {
  const { problems, modules, services } = index.graph;
  const owners = new Map(services.toReversed().flatMap(({ id, problems }) => problems.map((at) => [at, id] as const)));
  const moduleRow = ({ id, name }: (typeof modules)[number]): HTMLElement =>
    html(
      'button',
      { class: 'row', 'data-module': id },
      html('b', {}, printable(name)),
      html('small', {}, count(index.byModule.get(id)!.filter(({ kind }) => kind !== 'missing').length, 'service')),
    );
  return [
    ...section('Problems', 'problems', [...problems.keys()], (at) => problemCard(index, at, owners.get(at))),
    ...section(
      'Modules',
      'modules',
      modules.filter(({ id }) => index.byModule.has(id)),
      moduleRow,
    ),
    html(
      'p',
      { class: 'hint' },
      services.length > 0
        ? 'Click a service to light up what it needs and what needs it. Drag to pan, scroll to zoom, press / to search.'
        : 'There are no providers.',
    ),
  ];
}

export function results(index: Index, found: readonly GraphService[]): Child[] {
  if (found.length === 0) return [html('p', { class: 'hint' }, 'No service matches.')];
  return section('Matches', 'matches', found, (service) =>
    serviceRow(service, index.modules.get(service.module)!.name),
  );
}

export function details(index: Index, service: GraphService): Child[] {
  const { id, name, kind, exported, at, supplied, problems } = service;
  const module = index.modules.get(service.module)!.name;
  const visibility = kind === 'missing' ? 'Wanted in' : exported ? 'Exported by' : 'In';
  const neighbours = (title: string, light: string, farEnd: 'from' | 'to'): Child[] => {
    const edges = index.edgesOf(id, farEnd);
    const further = index.reach(id, farEnd).services.size - edges.filter(({ from, to }) => from !== to).length;
    const rows = section(title, light, edges, (edge) =>
      serviceRow(
        index.services.get(edge[farEnd])!,
        [...edge.names, noteOf(edge, index.graph)].filter(Boolean).join(', '),
      ),
    );
    return further > 0 ? [...rows, html('p', { class: 'hint' }, `and ${further} more through these`)] : rows;
  };
  return [
    html('button', { class: 'back', 'data-back': '' }, '← Overview'),
    html('h2', {}, printable(name)),
    html('p', { class: `chip ${kind}` }, printable(captionOf(service))),
    html('p', { class: 'place' }, printable(`${visibility} module ${module}`)),
    ...(at ? [html('code', {}, printable(at))] : []),
    ...section('Problems', 'problems', problems, (problem) => problemCard(index, problem)),
    ...neighbours('Dependencies', 'dependency', 'to'),
    ...neighbours('Dependants', 'dependant', 'from'),
    ...section('From the container', 'supplied', supplied, (type) => html('code', {}, printable(type))),
  ];
}

function section<T>(title: string, name: string, items: readonly T[], render: (item: T) => HTMLElement): Child[] {
  if (items.length === 0) return [];
  const heading = html('h3', {}, title, html('span', {}, String(items.length)));
  const rest = items.length > MOST_ROWS ? [html('p', { class: 'hint' }, `The first ${MOST_ROWS} are listed.`)] : [];
  return [html('section', { class: name }, heading, ...items.slice(0, MOST_ROWS).map(render), ...rest)];
}

function serviceRow({ id, name, kind }: GraphService, remark: string): HTMLElement {
  const parts = [html('i', {}), html('b', {}, printable(name)), html('small', {}, printable(remark))];
  return html('button', { class: `row ${kind}`, 'data-service': id }, ...parts);
}

function problemCard({ graph }: Index, position: number, owner?: string): HTMLElement {
  const { message, at, fix } = graph.problems[position];
  const parts = [
    html('b', {}, printable(message)),
    ...(at ? [html('code', {}, printable(at))] : []),
    ...(fix ? [html('span', {}, printable(fix))] : []),
  ];
  return owner
    ? html('button', { class: 'problem', 'data-service': owner }, ...parts)
    : html('div', { class: 'problem' }, ...parts);
}
