import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { CommandError } from './command-error.js';

/** Writes a file, and the folders that lead to it. A script that starts with `#!` is made executable. */
export function writeOutput(path: string, content: string | Buffer): void {
  const isScript = content.slice(0, 2).toString() === '#!';
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: isScript ? 0o777 : 0o666 });
  } catch (error) {
    throw new CommandError(`Cannot write ${path}: ${(error as Error).message}`);
  }
}
