import { setTimeout } from 'node:timers/promises';

/**
 * Repeats a check until it passes, for at most a minute. A watcher does not say when it has begun to look, so the check
 * may itself repeat the edit that it waits for.
 */
export async function eventually(check: () => unknown, pause = 300) {
  for (const deadline = Date.now() + 60_000; ; await setTimeout(pause)) {
    try {
      return void (await check());
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
