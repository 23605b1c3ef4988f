import { type MessagePort, workerData } from 'node:worker_threads';
import type { Job } from './compile.js';
import type { Reply } from './compile-thread.js';

const { port, answered } = workerData as { port: MessagePort; answered: Int32Array };

async function answer(job: Job): Promise<Reply> {
  try {
    // Imported here, so that a broken install is an answer and not a thread that dies while its caller waits.
    const { compile } = await import('./compile.js');
    return { compiled: await compile(job) };
  } catch (error) {
    const { name, message, stack } = error as Error;
    return { failure: { name, message, stack } };
  }
}

port.on('message', async (job: Job) => {
  port.postMessage(await answer(job));
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
