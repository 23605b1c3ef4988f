import { dirname, join } from 'node:path';
import { isInstalled } from './disk.js';

/** The folder that paths in ids are relative to. */
export interface Package {
  readonly root: string;
  /** Empty if it has none. */
  readonly name: string;
  /** It is installed, and does not depend on Mortise, so it cannot have been built with the transform. */
  readonly foreign: boolean;
  /** Its `types`, `main` and `exports`, as JSON. */
  readonly entries: string;
}

interface Manifest {
  readonly name?: unknown;
  readonly workspaces?: unknown;
  readonly [field: string]: unknown;
}

interface ParsedManifest {
  text: string;
  manifest: Manifest;
  usesMortise: boolean;
  entries: string;
}

const manifests = new Map<string, ParsedManifest>();

/** `read` gives a file's text if it exists. */
export function findPackage(folder: string, read: (path: string) => string | undefined): Package {
  let unnamed: Package | undefined;
  for (const root of foldersFrom(folder)) {
    const path = join(root, 'package.json');
    const text = read(path);
    if (text === undefined) continue;
    const { manifest, usesMortise, entries } = parseManifest(path, text);
    const name = typeof manifest.name === 'string' ? manifest.name : '';
    const found = { root, name, foreign: isInstalled(path) && !usesMortise, entries };
    if (name || manifest.workspaces) return found;
    // A nameless one often only sets `type` for a folder of the package above it.
    unnamed ??= found;
  }
  if (unnamed) return unnamed;
  const root = foldersFrom(folder).find((above) => read(join(above, 'tsconfig.json')) !== undefined);
  return { root: root ?? process.cwd(), name: '', foreign: false, entries: '' };
}

function foldersFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersFrom(parent)];
}

function parseManifest(path: string, text: string): ParsedManifest {
  let known = manifests.get(path);
  if (known?.text !== text) {
    let manifest: Manifest;
    try {
      manifest = JSON.parse(text.replace(/^\uFEFF/, '')) ?? {};
    } catch (cause) {
      throw new SyntaxError(`${path} is not valid JSON: ${(cause as Error).message}`, { cause });
    }
    const entries = JSON.stringify([manifest.types, manifest.typings, manifest.main, manifest.exports]);
    manifests.set(path, (known = { text, manifest, entries, usesMortise: /"mortise["/ ]/.test(text) }));
  }
  return known;
}
