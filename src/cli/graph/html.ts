import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { ownFile } from '../../plugins/own-file.js';
import type { Drawing } from './drawing.js';
import { layOut } from './layout.js';
import type { Graph } from './model.js';

/** One page that needs nothing else. Names reach it only as JSON, and its script sets them only as text. */
export function toHtml(graph: Graph, title: string): string {
  const [shell, script, style] = ['html', 'js', 'css'].map((type) =>
    readFileSync(ownFile(`cli/graph-page.${type}`), 'utf8'),
  );
  const drawing: Drawing = { title, graph, layout: layOut(graph) };
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}`;
  const parts: Record<string, string> = {
    head: `<meta http-equiv="Content-Security-Policy" content="${policy}" /><style>${style}</style>`,
    drawing: `<script id="drawing" type="application/json">${JSON.stringify(drawing).replaceAll('<', '\\u003c')}</script>`,
    script: `<script>${script}</script>`,
  };
  return shell.replace(/<!-- (\w+) -->/g, (_, name: string) => parts[name]).trimEnd();
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
