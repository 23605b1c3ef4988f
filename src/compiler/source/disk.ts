import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import type { Dirent } from 'node:fs';

/** File times are this coarse on some file systems, so a file this young can change and keep its stamp. */
const COARSEST_CLOCK_MS = 2000;

const texts = new Map<string, { stamp: string | undefined; text: string | undefined }>();

/** A file's present text, read again only if it may have changed. Undefined if there is no such file to read. */
export function readText(path: string): string | undefined {
  const stats = unlessUnreadable(() => statSync(path, { throwIfNoEntry: false }));
  if (!stats?.isFile()) {
    texts.delete(path);
    return undefined;
  }
  const stamp = `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size} ${stats.ino}`;
  const known = texts.get(path);
  if (known?.stamp === stamp) return known.text;
  const read = unlessUnreadable(() => readFileSync(path, 'utf8'));
  // Keeping the old string makes later comparisons of unchanged text free.
  const text = known?.text === read ? known?.text : read;
  texts.set(path, { stamp: Date.now() - stats.ctimeMs > COARSEST_CLOCK_MS ? stamp : undefined, text });
  return text;
}

export function readFolder(path: string): Dirent[] {
  return unlessUnreadable(() => readdirSync(path, { withFileTypes: true })) ?? [];
}

/** What cannot be read is a type that cannot be followed, and that does not fail a compile. */
function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall) return undefined;
    throw error;
  }
}

export function withForwardSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

export function isInstalled(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** Imports resolve to real paths, and a file must have one identity however it was reached. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
