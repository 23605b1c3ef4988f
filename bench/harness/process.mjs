import { spawnSync } from 'node:child_process';

/** A process that outlasted its limit. It is a result, and is not tried again. */
export class TooSlow extends Error {
  constructor(seconds) {
    super(`over ${seconds} s`);
    this.seconds = seconds;
  }
}

/** Runs Node in a fresh process, and returns what it printed. */
export function node(args, { seconds = 60, ...options } = {}) {
  const settings = { encoding: 'utf8', timeout: seconds * 1000, killSignal: 'SIGKILL', maxBuffer: 2 ** 26, ...options };
  const { error, status, signal, stdout, stderr } = spawnSync(process.execPath, args, settings);
  if (error) throw error.code === 'ETIMEDOUT' ? new TooSlow(seconds) : error;
  // Ctrl-C reaches the child too, and no signal handler runs here between one synchronous child and the next.
  if (signal === 'SIGINT' || status === 130) process.exit(130);
  if (status === 0) return stdout;
  const summary = /^\w*Error\b.*/m.exec(stderr)?.[0] ?? `exit ${status ?? signal}`;
  throw new Error(summary, { cause: `node ${args.join(' ')}\n${stderr.slice(-2000)}` });
}

/** Runs a probe, which prints one figure. */
export function figureFrom(args, options) {
  const output = node(args, options);
  const figure = Number.parseFloat(output);
  if (!(figure > 0)) throw new Error(`The probe printed ${JSON.stringify(output)}, which is not a measurement.`);
  return figure;
}
