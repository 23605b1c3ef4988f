import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isFile, Project } from '../plugins/project.js';
import { CommandError } from './command-error.js';

/** The absolute path of a file named on the command line. Its extension may be left out, as in an import. */
export function entryFile(name: string): string {
  const path = resolve(name);
  const found = isFile(path) ? path : new Project().resolve(path, join(process.cwd(), 'entry.ts'));
  if (found !== undefined) return found;
  throw new CommandError(
    existsSync(path) ? `${path} is not a file. Name the entry file.` : `There is no file ${path}.`,
  );
}
