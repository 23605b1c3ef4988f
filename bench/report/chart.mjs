// The headline chart: a panel of bars for each of four scenarios.
import { rowsOf } from './results.mjs';
import { formatNumber } from './tables.mjs';

const PANELS = [
  ['transient', 'Transient graph', '8 new objects and 2 singletons; shorter is faster'],
  ['scope', 'Request scope', 'create, set a value, get 4 objects; shorter is faster'],
  ['cold-1000', 'Cold start', 'define, register and make 1,000 classes; shorter is faster'],
  ['http', 'HTTP', 'requests a second, with a scoped service; longer is faster'],
];

const [PANEL_WIDTH, GUTTER, LABEL_WIDTH, BAR_WIDTH] = [420, 20, 142, 200];
const [HEADER_HEIGHT, ROW_HEIGHT] = [50, 22];

/** A bar this many times Mortise's is cut short, or the bars that matter would be too small to compare. */
const LONGEST = 12;

// The chart has a background of its own, since the page's theme need not be the one that the system prefers.
const STYLE = `
  svg { --paper: #fff; --ink: #1f2328; --faint: #59636e; --bar: #9aa4af; --accent: #0969da }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --ink: #f0f6fc; --faint: #9198a1; --bar: #656c76; --accent: #4493f8 }
  }
  text { font: 13px system-ui, sans-serif; fill: var(--ink) }
  rect { fill: var(--bar) }
  .paper { fill: var(--paper) }
  .title { font-size: 15px; font-weight: 600 }
  .note { font-size: 12px; fill: var(--faint) }
  .mortise rect { fill: var(--accent) }
  .mortise text { font-weight: 600 }
  .reference rect { fill: none; stroke: var(--bar) }`;

/** One bar for each library, at its fastest. Mortise's variants are left to the tables. */
function barsOf(scenario, results) {
  const measured = rowsOf(scenario, results).filter(({ value, only, role }) => value && (!only || role === 'peer'));
  const bars = measured.map((row) => ({ ...row, name: row.name.replaceAll('`', '').replace(/, prepared.*/, '') }));
  return bars.filter(({ name }, index) => bars.findIndex((other) => other.name === name) === index);
}

function labelOf(value, unit) {
  if (unit === 'ns' && value >= 1000) return `${formatNumber(value / 1000)} µs`;
  return unit === 'requests/s' ? formatNumber(value) : `${formatNumber(value)} ${unit}`;
}

function drawBars(bars, unit) {
  const limit = LONGEST * (bars.find(({ id }) => id === 'mortise')?.value ?? Infinity);
  const values = bars.map(({ value }) => value);
  const full = Math.min(limit, Math.max(...values));
  return bars.map(({ name, role, value }, index) => {
    const width = Math.max(1, Math.round((Math.min(value, full) / full) * BAR_WIDTH));
    const cut = `<path class="paper" d="M${LABEL_WIDTH + width - 16} -1h4l-5 16h-4z"/>`;
    return `<g class="${role}" transform="translate(0 ${HEADER_HEIGHT + index * ROW_HEIGHT})">\
<text x="${LABEL_WIDTH - 8}" y="11.5" text-anchor="end">${name}</text>\
<rect x="${LABEL_WIDTH}" width="${width}" height="14" rx="2"/>${value > full ? cut : ''}\
<text x="${LABEL_WIDTH + width + 6}" y="11.5">${labelOf(value, unit)}</text></g>`;
  });
}

export function chart(scenarios, results) {
  const panels = PANELS.map(([id, title, note]) => {
    const scenario = scenarios.find((candidate) => candidate.id === id);
    return { title, note, unit: scenario.unit, bars: barsOf(scenario, results) };
  });
  const heightOf = (row) => HEADER_HEIGHT + GUTTER + ROW_HEIGHT * Math.max(...row.map(({ bars }) => bars.length));
  const [upper, lower] = [panels.slice(0, 2), panels.slice(2)].map(heightOf);
  const [width, height] = [2 * (PANEL_WIDTH + GUTTER), GUTTER + upper + lower + GUTTER];

  const drawn = panels.flatMap(({ title, note, unit, bars }, index) => [
    `<g transform="translate(${GUTTER + (index % 2) * (PANEL_WIDTH + GUTTER)} ${GUTTER + (index < 2 ? 0 : upper)})">`,
    `<text class="title" y="14">${title}</text><text class="note" y="33">${note}</text>`,
    ...drawBars(bars, unit),
    '</g>',
  ]);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>Mortise beside other containers: ${panels.map(({ title }) => title).join(', ')}</title>
<style>${STYLE}
</style>
<rect class="paper" width="${width}" height="${height}" rx="8"/>
${drawn.join('\n')}
<text class="note" x="${GUTTER}" y="${height - 16}">Medians, on linear scales. Outlined bars use no container. Broken bars run off the scale.</text>
</svg>
`;
}
