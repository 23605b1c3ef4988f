import { styleText } from 'node:util';
import { printable } from './words.js';

type Style = 'red' | 'green' | 'yellow' | 'bold' | 'dim';

/** Colour only on a terminal that has it, and that has not set NO_COLOR. */
export function paint(style: Style, text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

/** Aligned columns under a heading. */
export function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [heading, ...rows].map((row) => row.map(printable));
  const widths = heading.map((_, column) => lines.reduce((most, row) => Math.max(most, row[column].length), 0));
  const [first, ...rest] = lines.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
  return [paint('bold', first), ...rest].join('\n');
}

/** A bigint, which JSON lacks, is written as a string. */
export function json(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part), 2);
}
