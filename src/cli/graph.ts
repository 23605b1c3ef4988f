import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname, relative, resolve } from 'node:path';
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

const RENDERERS = { mermaid: toMermaid, dot: toDot, json, html: toHtml };
type Format = keyof typeof RENDERERS;

const FORMATS_BY_EXTENSION: Record<string, Format> = { '.dot': 'dot', '.gv': 'dot', '.json': 'json', '.html': 'html' };

export async function graph(file: string, options: { format?: Format; output?: string }): Promise<Outcome> {
  // Paths are worked out first, since the entry file may change the working folder.
  const target = options.output && resolve(options.output);
  const title = relative('.', file).replaceAll('\\', '/');
  if (target === file) throw new CommandError('The output would overwrite the entry file.');

  const { plan, problems } = inspect((await loadSubject(file)).root);
  // Config belongs to the machine, not to the graph, and the picture should be the same everywhere.
  const faults = problems.filter(({ kind }) => kind !== 'config');
  const format = options.format ?? FORMATS_BY_EXTENSION[extname(target ?? '')] ?? 'mermaid';
  const output = RENDERERS[format](graphOf(plan, faults), title);
  if (faults.length > 0) console.error(`The graph has ${count(faults.length, 'problem')}. See "mortise check".`);
  if (!target) return { output };
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, `${output}\n`);
  } catch (error) {
    throw new CommandError(`Cannot write ${target}: ${(error as Error).message}`);
  }
  return {};
}
