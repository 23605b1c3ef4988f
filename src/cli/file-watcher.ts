import { setTimeout } from 'node:timers/promises';
import { isInstalled } from '../plugins/project.js';
import { isNewerThan, stampOf } from '../plugins/stamps.js';

const INTERVAL_MS = 200;

/**
 * Notices changes by looking. Unlike events, that works for files which do not exist yet, for editors that save by
 * renaming, and on folders shared into a container.
 */
export class FileWatcher {
  readonly #stamps = new Map<string, string | undefined>();
  #since = 0;
  #closed = false;

  /** Takes every known file as it is now. Known files stay, since a run that fails early names only some. */
  restart(files: readonly string[]): void {
    this.#since = Date.now();
    for (const file of [...files, ...this.#stamps.keys()]) this.#stamps.set(file, stampOf(file));
  }

  add(files: readonly string[]): void {
    for (const file of files) {
      if (this.#stamps.has(file) || isInstalled(file)) continue;
      // The program may have read it before a change that came ahead of this report.
      const stamp = stampOf(file);
      this.#stamps.set(file, isNewerThan(stamp, this.#since) ? undefined : stamp);
    }
  }

  /** Gives the first file that changed, or undefined once closed. */
  async nextChange(): Promise<string | undefined> {
    for (;;) {
      await setTimeout(INTERVAL_MS);
      if (this.#closed) return undefined;
      for (const [file, stamp] of this.#stamps) if (stampOf(file) !== stamp) return file;
    }
  }

  close(): void {
    this.#closed = true;
  }
}
