import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const benchFolder = fileURLToPath(new URL('..', import.meta.url));
export const packageFolder = join(benchFolder, '..');

/** Generated programs stay here after a run, to be read or profiled. */
export const workFolder = join(benchFolder, '.work');

export const probe = (name) => join(benchFolder, 'probes', `${name}.mjs`);
