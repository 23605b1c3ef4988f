import assert from 'node:assert/strict';
import { cpSync, linkSync, mkdirSync, readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, repository, Sandbox } from '../../test/support/sandbox.js';

const { MORTISE_INSTALLED, MORTISE_TARBALL } = process.env;
assert.ok(MORTISE_INSTALLED && MORTISE_TARBALL, 'Run these tests with `npm run test:e2e`.');

/** The path of what `npm pack` made. */
export const tarball = MORTISE_TARBALL;

/** A package that only the slow checks have. */
export const tool = (path: string) => join(repository, 'e2e/node_modules', path);

/** A project that has installed the packed package. It starts from a folder of e2e/fixtures, if one is named. */
export function installed(fixture?: string, files: Files = {}) {
  const sandbox = new Sandbox();
  linkTree(join(MORTISE_INSTALLED!, 'node_modules'), sandbox.path('node_modules'));
  cpSync(join(MORTISE_INSTALLED!, 'package.json'), sandbox.path('package.json'));
  if (fixture) cpSync(join(repository, 'e2e/fixtures', fixture), sandbox.root, { recursive: true });
  return sandbox.write(files);
}

/** Hard links cost next to nothing, and unlike one symbolic link they leave Mortise inside the project. */
function linkTree(from: string, to: string) {
  mkdirSync(to);
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else linkSync(source, target);
  }
}
