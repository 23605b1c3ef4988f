import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Book } from '../../examples/library/catalogue/books.js';
import type { Loan } from '../../examples/library/loans/loans.js';
import { call, COPIES, Load } from './load.js';
import type { Result } from './main.js';
import type { Census } from './server.js';

/** The short run with planted faults allows one, so that it is sure to see refusals. */
const LOANS_AT_ONCE = 12;

/** The child inherits this process's options, and so its memory cap. */
async function startServer(folder: string, load: Load, planted: boolean, faults: string[]) {
  const env = {
    PORT: '0',
    APP_DATABASE_FOLDER: folder,
    // Loans that a stop left open stay open, for the audit, and must not use up the limit.
    APP_LOANS_PER_MEMBER: String((planted ? 1 : LOANS_AT_ONCE) + load.loans.size),
    APP_CATALOGUE_PAGE_SIZE: '200',
  };
  const child = fork(new URL('server.ts', import.meta.url), planted ? ['--planted'] : [], {
    env,
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let log = '';
  child.stderr!.on('data', (text) => (log += text));
  const closed = once(child, 'close');
  const message = async <T>(): Promise<T> => {
    const died = closed.then(() => Promise.reject(new Error(`The server ended:\n${log}`)));
    return (await Promise.race([once(child, 'message'), died]))[0];
  };
  return {
    url: await message<string>(),
    async census(): Promise<Census> {
      child.send('census');
      const census = await message<Census>();
      if (census.undisposed > 0) faults.push(`${census.undisposed} scopes were never disposed`);
      if (census.inMemory > 0) faults.push(`${census.inMemory} scopes are still in memory`);
      return census;
    },
    async stop(): Promise<void> {
      child.kill('SIGTERM');
      const [code, signal] = await closed;
      if (code !== 0) faults.push(`the server ended with ${code ?? signal}`);
      if (log) faults.push(`the server logged: ${log.slice(0, 600)}`);
    },
  };
}

/** Compares what a fresh process finds on disk with what the clients were told. */
async function audit(url: string, load: Load): Promise<string[]> {
  const books = new Map<number, Book>();
  // The first three are the seeds.
  for (let after: number | undefined = 3; after !== undefined;) {
    const page: Book[] = (await call<Book[]>(url, 'GET', `/books?after=${after}`)).json;
    for (const book of page) books.set(book.id, book);
    after = page.at(-1)?.id;
  }
  const loans = (await call<Loan[]>(url, 'GET', '/loans')).json;
  const lent = (id: number): number => loans.filter(({ bookId }) => bookId === id).length;
  const findings = {
    'acknowledged books lost': [...load.books].filter(([id, title]) => books.get(id)?.title !== title),
    'acknowledged loans lost': [...load.loans].filter((id) => !loans.some((loan) => loan.id === id)),
    'acknowledged returns lost': loans.filter(({ id }) => load.returned.has(id)),
    'books whose copies and loans do not add up': [...books.values()].filter(
      ({ id, available }) => available + lent(id) !== COPIES,
    ),
  };
  return Object.entries(findings).flatMap(([what, { length }]) => (length > 0 ? `${length} ${what}` : []));
}

/** Two processes in turn take the load on one data folder, and each gets SIGTERM while it is busy. A third is audited. */
export async function soakLibrary(seconds: number, planted = false): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'mortise-soak-'));
  const faults: string[] = [];
  const load = new Load();
  const censuses: Census[] = [];
  try {
    for (let half = 0; half < 2; half++) {
      const server = await startServer(folder, load, planted, faults);
      await load.run(server.url, sleep(seconds * 450));
      censuses.push(await server.census());
      const stopped = sleep(seconds * 50).then(() => {
        load.stopping = true;
        return server.stop();
      });
      await load.run(server.url, stopped);
    }
    const server = await startServer(folder, load, false, faults);
    faults.push(...load.surprises, ...(await audit(server.url, load)));
    await server.stop();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }

  const counts = Object.entries(load.counts);
  faults.push(
    ...counts.flatMap(([name, amount]) => (amount === 0 ? `the load had nothing to count as "${name}"` : [])),
  );
  const scopes = censuses.map(({ scopes, heap }) => `${scopes} scopes, heap ${(heap / 2 ** 20).toFixed(1)} MiB`);
  return { figures: [counts.map(([name, amount]) => `${name} ${amount}`).join(', '), ...scopes].join('; '), faults };
}
