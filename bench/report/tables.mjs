// Tables as Markdown with aligned columns, which reads as well in a terminal as in the docs.
import { rowsOf } from './results.mjs';

/** Three significant digits, or all the whole ones. */
export function formatNumber(value) {
  return value.toLocaleString(
    'en',
    value >= 100 ? { maximumFractionDigits: 0 } : { minimumSignificantDigits: 3, maximumSignificantDigits: 3 },
  );
}

/** What stands in place of a figure. */
export function excuseOf({ unsupported, result }) {
  if (unsupported) return `n/a: ${unsupported}`;
  if (!result) return 'not measured';
  return result.over ? `over ${result.over} s` : `fails: ${result.failed}`;
}

export function table(header, rows, numeric = []) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const pad = (cell, column) => cell[numeric.includes(column) ? 'padStart' : 'padEnd'](widths[column]);
  const rule = widths.map((width, column) => (numeric.includes(column) ? ':' : '').padStart(width, '-'));
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}

/** One scenario's figures. Rows whose id is not in `fresh`, if that is given, are marked as coming from an earlier run. */
export function scenarioTable(scenario, results, fresh) {
  const rows = rowsOf(scenario, results).filter((row) => !fresh || row.result || row.unsupported);
  const baseline = scenario.entrants.find(({ id }) => id === scenario.baseline);
  const base = rows.find(({ id }) => id === scenario.baseline)?.value;
  const cells = rows.map((row) => {
    const name = row.result && fresh && !fresh.includes(row.id) ? `${row.name} (earlier run)` : row.name;
    if (row.value === undefined) return [name, excuseOf(row), '', ''];
    const { samples } = row.result;
    const range = [Math.min(...samples), Math.max(...samples)].map(formatNumber).join(' to ');
    return [name, formatNumber(row.value), samples.length > 1 ? range : '', base ? formatNumber(row.value / base) : ''];
  });
  return table(
    ['Contender', `Median, ${scenario.unit}`, 'Range', `Ratio to ${baseline.name.replace(/^B(?=y |are )/, 'b')}`],
    cells,
    [1, 2, 3],
  );
}

export function targetsTable(scenarios, results) {
  const cells = scenarios.flatMap((scenario) =>
    scenario.targets.map(({ text, limit, unit, isMinimum, figure }) => {
      const value = figure(rowsOf(scenario, results));
      if (value === undefined) return [scenario.title, text, '', 'not measured'];
      const isMet = isMinimum ? value >= limit : value <= limit;
      return [scenario.title, text, formatNumber(value) + unit, isMet ? 'met' : 'missed'];
    }),
  );
  return cells.length > 0 ? table(['Scenario', 'Target', 'Measured', 'Result'], cells, [2]) : '';
}
