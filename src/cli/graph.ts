import { extname, relative, resolve } from 'node:path';
import { inspect } from '../container/plan/build.js';
import { CommandError } from './command-error.js';
import { toDot } from './graph/dot.js';
import { graphOf } from './graph/from-plan.js';
import { toHtml } from './graph/html.js';
import { toMermaid } from './graph/mermaid.js';
import { loadSubject } from './inspect/load.js';
import type { Outcome } from './inspect/session.js';
import { json } from './inspect/terminal.js';
import { count } from './inspect/words.js';
import { writeOutput } from './write-output.js';

const RENDERERS = { mermaid: toMermaid, dot: toDot, json, html: toHtml };
type Format = keyof typeof RENDERERS;

const FORMATS_BY_EXTENSION: Record<string, Format | undefined> = {
  '': 'mermaid',
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
  '.dot': 'dot',
  '.gv': 'dot',
  '.json': 'json',
  '.html': 'html',
  '.htm': 'html',
};

export async function graph(file: string, options: { format?: Format; output?: string }): Promise<Outcome> {
  // Paths are worked out first, since the entry file may change the working folder.
  const target = options.output && resolve(options.output);
  const title = relative('.', file).replaceAll('\\', '/');
  if (target === file) throw new CommandError('The output would overwrite the entry file.');
  const format = options.format ?? formatOf(target ?? '');

  const { plan, problems } = inspect((await loadSubject(file)).root);
  // Config belongs to the machine, not to the graph, and the picture should be the same everywhere.
  const faults = problems.filter(({ kind }) => kind !== 'config');
  const output = RENDERERS[format](graphOf(plan, faults), title);
  if (faults.length > 0) console.error(`The graph has ${count(faults.length, 'problem')}. See "mortise check".`);
  if (!target) return { output };
  writeOutput(target, `${output}\n`);
  return {};
}

/** A guess would put Mermaid text in `graph.svg`, or over a source file. */
function formatOf(path: string): Format {
  const extension = extname(path).toLowerCase();
  const format = FORMATS_BY_EXTENSION[extension];
  if (format) return format;
  throw new CommandError(
    `There is no format for ${extension} files. Use .mmd, .dot, .json or .html, or give --format.`,
  );
}
