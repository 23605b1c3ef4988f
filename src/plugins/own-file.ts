import { fileURLToPath } from 'node:url';

/**
 * The path of a file in dist/ that is loaded by path. Bundling moves code between entries and chunks, so the way there
 * starts from the last `dist` in this file's own place.
 */
export function ownFile(path: string): string {
  const here = import.meta.url;
  return fileURLToPath(`${here.slice(0, here.lastIndexOf('/dist/'))}/dist/${path}`);
}
