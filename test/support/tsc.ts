import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Sandbox, repository } from './sandbox.js';
import type { Files } from './sandbox.js';

/** A user's strict project that holds these files, with Mortise and the given packages installed. */
export function strictProject(files: Files, options: object = {}, packages: string[] = []) {
  const checks = { strict: true, skipLibCheck: true, types: ['node'] };
  const compilerOptions = { ...checks, target: 'es2022', module: 'nodenext', jsx: 'react-jsx', ...options };
  const sandbox = Sandbox.linked({ 'tsconfig.json': { compilerOptions }, ...files });
  for (const name of ['@types', ...packages]) sandbox.link(name);
  return sandbox;
}

/** Runs the real compiler on a project. */
export function tsc(sandbox: Sandbox, ...args: string[]) {
  return sandbox.node(`${repository}/node_modules/typescript/bin/tsc`, '--pretty', 'false', ...args);
}

/** Files of this repository, by their names within `folder`. */
export function filesIn(folder: string, pattern = /\.tsx?$/): Record<string, string> {
  const names = readdirSync(join(repository, folder)).filter((name) => pattern.test(name));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(repository, folder, name), 'utf8')]));
}
