import type { Kind } from './model.js';

export const FAULT = '#d92d20';
export const INK = '#1a2233';

/** For Mermaid and Graphviz. The page has these hues in its style sheet, in a light and a dark version. */
export const COLOURS: Record<Kind, { readonly fill: string; readonly line: string }> = {
  singleton: { fill: '#e6efff', line: '#2f6fed' },
  scoped: { fill: '#dff6ee', line: '#0d9474' },
  transient: { fill: '#fff2d9', line: '#c27a00' },
  value: { fill: '#f0e9ff', line: '#8250df' },
  alias: { fill: '#eef1f5', line: '#6b778c' },
  missing: { fill: '#ffebe9', line: FAULT },
};
