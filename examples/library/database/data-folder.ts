import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DatabaseConfig } from './config.js';

/** Claims the folder until it is disposed. PGlite takes no lock of its own, and a second process would corrupt its files. */
export class DataFolder implements Disposable {
  private readonly lock: string;

  constructor(readonly path: DatabaseConfig['folder']) {
    this.lock = join(path, 'lock');
    mkdirSync(path, { recursive: true });
    if (existsSync(this.lock)) {
      const owner = Number(readFileSync(this.lock, 'utf8'));
      if (isOtherProcess(owner)) throw new Error(`Process ${owner} is using ${path}. Stop it, or delete ${this.lock}.`);
      rmSync(this.lock);
    }
    writeFileSync(this.lock, String(process.pid), { flag: 'wx' });
  }

  [Symbol.dispose](): void {
    rmSync(this.lock, { force: true });
  }
}

function isOtherProcess(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}
