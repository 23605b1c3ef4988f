import { setImmediate as tick } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Collects garbage until the condition holds, or 200 times. */
export async function collectUntil(condition: () => boolean) {
  setFlagsFromString('--expose-gc');
  for (let round = 0; round < 200 && !condition(); round++) await tick(runInNewContext('gc')());
}
