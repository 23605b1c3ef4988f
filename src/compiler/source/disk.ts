import { readFileSync, statSync } from 'node:fs';

/** File times are this coarse on some file systems, so a file this young can change and keep its stamp. */
const COARSEST_CLOCK_MS = 2000;

const texts = new Map<string, { stamp: string | undefined; text: string }>();

/** A file's present text, read again only if it may have changed. Undefined if there is no such file to read. */
export function readText(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) {
      texts.delete(path);
      return undefined;
    }
    const stamp = `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size} ${stats.ino}`;
    const known = texts.get(path);
    if (known?.stamp === stamp) return known.text;
    const read = readFileSync(path, 'utf8');
    // Keeping the old string makes later comparisons of unchanged text free.
    const text = known?.text === read ? known.text : read;
    texts.set(path, { stamp: Date.now() - stats.ctimeMs > COARSEST_CLOCK_MS ? stamp : undefined, text });
    return text;
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) return undefined;
    throw error;
  }
}

export function withForwardSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

export function isInstalled(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}
