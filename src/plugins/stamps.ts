import { createHash } from 'node:crypto';
import { type Stats, statSync } from 'node:fs';

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Text that changes whenever the file does, or appears, or goes. Unlike mtime, ctime cannot be set back by a tool. */
export function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.size}/${stats.mtimeMs}/${stats.ctimeMs}` : '';
}

/** A file's clock ticks coarsely, so a change this shortly before a moment may really have come after it. */
const TICK_MS = 20;

/** Whether a file with this stamp may have changed since a moment. */
export function isNewerThan(stamp: string, moment: number): boolean {
  return Number(stamp.slice(stamp.lastIndexOf('/') + 1)) > moment - TICK_MS;
}
