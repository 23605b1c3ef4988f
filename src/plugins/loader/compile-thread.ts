import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { ownFile } from '../own-file.js';
import type { Compiled, Job } from './compile.js';

export type Reply = { compiled: Compiled } | { failure: Pick<Error, 'name' | 'message' | 'stack'> };

export const WORKER_FILE: string = ownFile('plugins/loader/compile-worker.js');
const PATIENCE_SECONDS = 120;

let thread: { port: MessagePort; answered: Int32Array } | undefined;

/**
 * Compiles on a thread that starts with the first call. Node's hooks cannot await, and loading the compiler from inside
 * one would re-enter the module loader while the program's own imports are half linked.
 */
export function compileOnThread(job: Job): Compiled {
  const { port, answered } = (thread ??= startThread());
  Atomics.store(answered, 0, 0);
  port.postMessage(job);
  const deadline = Date.now() + PATIENCE_SECONDS * 1000;
  // The wake-up for one job can arrive during the next, so only the flag counts.
  while (Atomics.load(answered, 0) === 0) {
    if (Atomics.wait(answered, 0, 0, deadline - Date.now()) !== 'timed-out') continue;
    thread = undefined;
    throw new Error(`Compiling ${job.file} did not finish in ${PATIENCE_SECONDS} s.`);
  }
  const reply = receiveMessageOnPort(port)!.message as Reply;
  if ('compiled' in reply) return reply.compiled;
  const { name, message, stack } = reply.failure;
  // The message of a syntax error has the place; the compiler's own frames would only bury it.
  throw Object.assign(
    name === 'SyntaxError' ? new SyntaxError(message) : new Error(message),
    name === 'SyntaxError' ? { stack: `${name}: ${message}` } : { stack },
  );
}

function startThread(): { port: MessagePort; answered: Int32Array } {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  // The program's preloads, this loader among them, must not run there.
  const isolated = { execArgv: [], env: { ...process.env, NODE_OPTIONS: '' } };
  new Worker(WORKER_FILE, { ...isolated, workerData: { port: port2, answered }, transferList: [port2] }).unref();
  return { port: port1, answered };
}
