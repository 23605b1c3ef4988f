import { tidyPath } from '../url.js';

/** Whether a whole text fits a pattern in which `*` is any text. Linear, where a regular expression would backtrack. */
export function fitsWildcards(pattern: string, text: string): boolean {
  const [head, ...middle] = pattern.split('*');
  const tail = middle.pop();
  if (tail === undefined) return text === head;
  if (!text.startsWith(head)) return false;
  let position = head.length;
  for (const part of middle) {
    position = text.indexOf(part, position);
    if (position === -1) return false;
    position += part.length;
  }
  return text.length - tail.length >= position && text.endsWith(tail);
}

/** A test for paths. */
export interface PathPattern {
  /** What every path that fits starts with, once it is given a trailing slash. */
  readonly start: string;
  fits(path: string): boolean;
}

export function wildcardPattern(written: string): PathPattern {
  const pattern = tidyPath(written);
  const folder = pattern.replace(/\/\*+$/, '');
  return {
    start: pattern.split('*')[0],
    fits: (path) => fitsWildcards(pattern, path) || fitsWildcards(folder, path),
  };
}

export function regExpPattern(written: RegExp): PathPattern {
  // With `g` or `y`, a test would start where the last request's ended, and so fail every other time.
  const pattern = new RegExp(written.source, written.flags.replace(/[gy]/g, ''));
  const plain = !pattern.source.includes('|') && !/[im]/.test(pattern.flags);
  // The plain text after a `^`, less a last character that a quantifier makes optional.
  const start = (plain && /^\^((?:(?:\\\/|[\w-])(?![?*{]))*)/.exec(pattern.source)?.[1]) || '';
  return { start: start.replaceAll('\\', ''), fits: (path) => pattern.test(path) };
}
