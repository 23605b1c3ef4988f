import { randomUUID } from 'node:crypto';
import { lstatSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest, isNewerThan, stampOf } from '../stamps.js';
import { WORKER_FILE } from './compile-thread.js';
import type { Compiled, Job } from './compile.js';

interface Entry extends Compiled {
  /** Sums up everything that the code was made from. */
  readonly fingerprint: string;
}

/** Many files share their dependencies, so one look at a dependency serves for this long. */
const STAMP_LIFE_MS = 1000;

/** Compiled files on disk, one entry for each, in the `node_modules/.cache/mortise` nearest to it. */
export class Cache {
  readonly #toolchain = `${process.version} ${WORKER_FILE} ${stampOf(WORKER_FILE)}`;
  readonly #folders = new Map<string, string | undefined>();
  readonly #stamps = new Map<string, string>();
  #stampsTaken = 0;

  /** Gives the stored result if nothing that it was made from has changed; otherwise compiles, and stores that. */
  through(job: Job, compile: (job: Job) => Compiled): Compiled {
    const folder = this.#folderFor(dirname(job.file));
    if (folder === undefined) return compile(job);
    const path = join(folder, digest(`${process.version} ${job.commonJsOnly} ${job.file}`));
    const circumstances = this.#circumstances(job, join(folder, '../..'));
    const stampsOf = ({ dependencies }: Compiled): string[] => [
      stampOf(job.file),
      ...this.#sharedStamps([...job.settings.tsconfigFiles, ...dependencies]),
    ];
    const stored = read(path);
    if (stored && stored.fingerprint === digest(circumstances + stampsOf(stored).join())) return stored;

    const began = Date.now();
    const compiled = compile(job);
    const stamps = stampsOf(compiled);
    // A file that changed during the compile may have been read before the change and stamped after it.
    if (!stamps.some((stamp) => isNewerThan(stamp, began))) {
      write(path, { ...compiled, fingerprint: digest(circumstances + stamps.join()) });
    }
    return compiled;
  }

  #circumstances({ settings }: Job, modules: string): string {
    // Installing a package, or its types, can give an import the declaration that it lacked.
    const installed = this.#sharedStamps([modules, join(modules, '@types')]);
    return JSON.stringify([this.#toolchain, installed, settings.tsconfigFiles, settings.inModulePackage]);
  }

  #sharedStamps(paths: readonly string[]): string[] {
    if (Date.now() - this.#stampsTaken > STAMP_LIFE_MS) {
      this.#stamps.clear();
      this.#stampsTaken = Date.now();
    }
    return paths.map((path) => {
      let stamp = this.#stamps.get(path);
      if (stamp === undefined) this.#stamps.set(path, (stamp = stampOf(path)));
      return stamp;
    });
  }

  #folderFor(folder: string): string | undefined {
    if (!this.#folders.has(folder)) {
      const modules = join(folder, 'node_modules');
      if (stampOf(modules) !== '') this.#folders.set(folder, privateFolder(join(modules, '.cache', 'mortise')));
      else this.#folders.set(folder, dirname(folder) === folder ? undefined : this.#folderFor(dirname(folder)));
    }
    return this.#folders.get(folder);
  }
}

/** What is in the cache gets run, so a folder that anyone else can write to is not used. */
function privateFolder(path: string): string | undefined {
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    const stats = lstatSync(path);
    const isPrivate = !process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o022) === 0);
    return stats.isDirectory() && isPrivate ? path : undefined;
  } catch {
    return undefined;
  }
}

function read(path: string): Entry | undefined {
  try {
    const entry = JSON.parse(readFileSync(path, 'utf8')) as Entry;
    return Array.isArray(entry.dependencies) ? entry : undefined;
  } catch {
    return undefined;
  }
}

/** Renaming is atomic, so a process that runs alongside reads a whole entry or none. */
function write(path: string, entry: Entry): void {
  const draft = `${path}.${randomUUID()}`;
  try {
    writeFileSync(draft, JSON.stringify(entry));
    renameSync(draft, path);
  } catch {
    // A full or read-only disk costs only time.
  }
}
