// dotenv's parser never fails: it skips a line that it cannot read, and lets a stray quote swallow the lines after it.
// So the file is first cut into assignments here, each line accounted for, and dotenv reads one value at a time.
import { parse } from 'dotenv';
import { unreadable } from './unreadable.js';

export interface Variable {
  /** Throws if the value could be read in two ways. That matters only for a variable that the application uses. */
  read(): string;
  readonly source: string;
}

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:(?=\s|$))(.*)$/s;

export function parseEnvFile(text: string, file: string): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  const lines = text.split('\n');
  for (let at = 0; at < lines.length; at++) {
    if (/^\s*(#|$)/.test(lines[at])) continue;
    const line = at + 1;
    const [, name, rest] =
      ASSIGNMENT.exec(lines[at]) ??
      unreadable(
        file,
        line,
        'the line is not NAME=value',
        'Begin a comment with #, and quote a value of several lines.',
      );

    let value = rest;
    const quote = /^\s*(['"`])/.exec(value)?.[1];
    let isOpen = quote !== undefined && value.indexOf(quote) === value.lastIndexOf(quote);
    while (isOpen) {
      if (++at === lines.length) unreadable(file, line, `the quote that opens the value of ${name} is never closed`);
      value += `\n${lines[at]}`;
      isOpen = !lines[at].includes(quote!);
    }
    const doubt = quote ? doubtInQuoted(value, quote) : doubtInBare(value);
    const refuse = (): never => unreadable(file, line, `the value of ${name} ${doubt![0]}`, doubt![1]);
    // Here the doubt is about where the assignment ends, so it may have swallowed others.
    if (doubt && at >= line) refuse();
    const read = (): string => (doubt ? refuse() : parse(`value=${value}`).value);
    variables.set(name, { read, source: `${name} in ${file}:${line}` });
  }
  return variables;
}

type Doubt = [cause: string, fix: string] | undefined;

function doubtInQuoted(value: string, quote: string): Doubt {
  const close = value.indexOf(quote, value.indexOf(quote) + 1);
  const after = value.slice(close + 1).trim();
  if (after === '' || (after.startsWith('#') && value[close - 1] !== '\\')) return undefined;
  return [
    'goes on after its closing quote',
    'Look for a missing quote. A backslash does not escape one: wrap the value in a kind that it lacks (\', " or `).',
  ];
}

function doubtInBare(value: string): Doubt {
  const hash = value.indexOf('#');
  if (hash >= 0 && !/\s/.test(value[hash - 1] ?? '')) {
    return ['has a # that would cut it short', 'Quote the value, or put a space before the comment.'];
  }
  return /^\s*[‘’“”„]/.test(value) ? ['begins with a curly quote', 'Use straight quotes.'] : undefined;
}
