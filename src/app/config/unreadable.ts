import { problemsError } from '../../container/errors.js';

/** Refuses a whole source. `cause` never quotes it, since it may hold secrets. */
export function unreadable(source: string, line: number | undefined, cause: string, fix?: string): never {
  const at = line === undefined ? undefined : `${source}:${line}`;
  throw problemsError([{ kind: 'config', message: `Cannot read ${at ?? source}: ${cause}.`, fix, source }]);
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
