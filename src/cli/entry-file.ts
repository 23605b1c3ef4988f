import { join, resolve } from 'node:path';
import { isFile, Project } from '../plugins/project.js';
import { CommandError } from './command-error.js';

/** The absolute path of a file named on the command line. Its extension may be left out, as in an import. */
export function entryFile(name: string): string {
  const path = resolve(name);
  const found = isFile(path) ? path : new Project().resolve(path, join(process.cwd(), 'entry.ts'));
  if (found === undefined) throw new CommandError(`There is no file ${path}.`);
  return found;
}
