import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { relative } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { ownFile } from '../plugins/own-file.js';
import { entryFile } from './entry-file.js';
import { FileWatcher } from './file-watcher.js';

/** How long a program may take to stop before it is killed. */
const GRACE_MS = 10_000;

const HAS_GROUPS = process.platform !== 'win32';

/** Runs the program in a child process, and again whenever a file that it was made from changes. */
export async function watch(name: string, args: readonly string[]): Promise<void> {
  const file = entryFile(name);
  let child: ChildProcess;
  let ending = false;
  const watcher = new FileWatcher();
  const end = (signal: NodeJS.Signals): void => {
    ending = true;
    watcher.close();
    // A terminal would have sent these to the program's children too.
    if (signal === 'SIGTERM' || !HAS_GROUPS) child.kill(signal);
    else if (child.exitCode === null && child.signalCode === null) signalGroup(child, signal);
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, end);

  while (!ending) {
    watcher.restart([file]);
    child = spawn(process.execPath, [...process.execArgv, ownFile('cli/watched.js'), file, ...args], {
      stdio: ['inherit', 'inherit', 'inherit', 'pipe'],
      // In a group of its own it gets Ctrl-C once, from here. A second signal would cut its shutdown short.
      detached: HAS_GROUPS,
    });
    createInterface(child.stdio[3] as Readable).on('line', (line) => watcher.add(JSON.parse(line) as string[]));
    const exited = once(child, 'exit') as Promise<[number | null, string | null]>;
    let changed: string | undefined;
    void exited.then(([code, signal]) => {
      // What it left running would hold its ports against the next run, and be out of the terminal's reach.
      if (HAS_GROUPS) signalGroup(child, 'SIGTERM');
      if (ending) process.exitCode = code ?? 0;
      else if (changed === undefined) console.error(`mortise: ended with ${signal ?? code}; waiting for a change`);
    });

    changed = await watcher.nextChange();
    if (changed === undefined) return;
    console.error(`mortise: ${relative('', changed)} changed; restarting`);
    child.kill('SIGTERM');
    const timer = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
    await exited;
    clearTimeout(timer);
  }
}

function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  try {
    process.kill(-pid!, signal);
  } catch {
    // Nothing is left in it.
  }
}
