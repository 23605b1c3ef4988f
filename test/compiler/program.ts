import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { transform } from 'mortise/compiler';
import type { TransformOptions } from 'mortise/compiler';
import { outputOf, Sandbox } from '../support/sandbox.js';
import type { Files } from '../support/sandbox.js';

const PRELUDE =
  "import assert from 'node:assert/strict'; import { Injector, InjectorContext, InjectorModule, provide, typeOf } from 'mortise';";

/** A project whose main.ts starts with the imports that most tests need. */
export function project(main: string, files: Files = {}) {
  return Sandbox.linked({ 'main.ts': PRELUDE + main, ...files });
}

export function load(sandbox: Sandbox, name = 'main.ts') {
  return import(pathToFileURL(sandbox.path(name)).href);
}

/** Runs a program in this process, through the loader, and gives its exports. */
export function run(main: string, files: Files = {}) {
  return load(project(main, files));
}

export function compile(sandbox: Sandbox, name = 'main.ts', options?: TransformOptions) {
  return transform(readFileSync(sandbox.path(name), 'utf8'), sandbox.path(name), options);
}

/** The ids that a file's descriptors refer to, in order. */
export function referencedIds(sandbox: Sandbox, name = 'main.ts', options?: TransformOptions) {
  return Array.from(compile(sandbox, name, options).code.matchAll(/kind:"ref",id:"([^"]*)"/g), ([, id]) => id);
}

export function descriptorOf(target: any) {
  return target['mortise.descriptor']();
}

/** Runs main.ts in a process of its own, and gives what it printed. */
export function outputOfMain(sandbox: Sandbox) {
  return outputOf(sandbox.node('--import', 'mortise/register', 'main.ts'));
}
