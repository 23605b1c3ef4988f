import { inspect } from 'node:util';
import { Loading } from '../app/config/loading.js';
import { reportOptions, type OptionReport } from '../app/config/report.js';
import { modulesOf } from '../app/tree.js';
import type { InjectorModule } from '../container/module.js';
import { loadSubject } from './inspect/load.js';
import type { Outcome } from './inspect/session.js';
import { json, table } from './inspect/terminal.js';
import { printable } from './inspect/words.js';

export async function config(file: string, options: { showValues?: boolean; json?: boolean }): Promise<Outcome> {
  const { root, app } = await loadSubject(file);
  const list = app?.listOptions() ?? optionsWithoutApp(root);
  for (const warning of app?.listWarnings() ?? []) console.error(`warning: ${printable(warning)}`);
  if (options.json)
    return { output: json(options.showValues ? list : list.map((one) => ({ ...one, value: undefined }))) };
  if (list.length === 0) return { output: 'There are no options.' };

  const ifShown = (cell: string): string[] => (options.showValues ? [cell] : []);
  // The type goes last, since constraints make it long.
  const heading = ['Module', 'Option', 'Variable', 'Required', 'Source', ...ifShown('Value'), 'Type'];
  const rows = list.map(({ module, path, type, variable, required, source, value }) => [
    module,
    path,
    variable ?? '-',
    required ? 'yes' : 'no',
    source ?? (required ? 'MISSING' : 'unset'),
    ...ifShown(value === undefined ? '-' : inspect(value, { compact: true, breakLength: Infinity })),
    type,
  ]);
  return { output: table(heading, rows) };
}

/** Only an application reads variables. */
function optionsWithoutApp(root: InjectorModule): OptionReport[] {
  const loading = new Loading({ structured: [], environments: [] }, root);
  return [...modulesOf(root)].flatMap((module) =>
    reportOptions(module, loading).map((one) => ({ ...one, variable: undefined })),
  );
}
