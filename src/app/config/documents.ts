import { resolve } from 'node:path';
import { processVariable } from './environment.js';
import { parseJsonObject } from './json.js';
import { pathOf, readTextFile } from './text-file.js';
import { unreadable } from './unreadable.js';

/** JSON with the root's options at the top, and each module's under its name. */
export interface Document {
  readonly values: Readonly<Record<string, unknown>>;
  readonly source: string;
}

export function readFileDocument(file: string | URL): Document {
  const path = pathOf(file);
  const text = readTextFile(path) ?? unreadable(path, undefined, `there is no file at ${resolve(path)}`);
  return { values: parseJsonObject(text, path), source: path };
}

/** A variable that is unset or empty sets nothing. */
export function readVariableDocument(name: string, fallback: () => string | undefined): Document {
  const text = (processVariable(name)?.read() ?? fallback())?.trim();
  return { values: text ? parseJsonObject(text, name) : {}, source: name };
}
