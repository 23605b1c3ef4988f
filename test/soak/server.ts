// The library example as a child process, with one more middleware, which counts the requests' scopes.
import { setTimeout as sleep } from 'node:timers/promises';
import type { PGlite } from '@electric-sql/pglite';
import { provide, type InjectorContext } from 'mortise';
import { httpMiddleware, HttpServer, type HttpNext } from 'mortise/http';
import { Transaction } from '../../examples/library/database/transaction.js';
import { createLibrary } from '../../examples/library/library.js';

export interface Census {
  readonly scopes: number;
  readonly undisposed: number;
  readonly inMemory: number;
  readonly heap: number;
}

const PLANTED = process.argv.includes('--planted');
const counts = { made: 0, disposed: 0, collected: 0 };
const collector = new FinalizationRegistry(() => counts.collected++);

class Counter {
  constructor(private readonly context: InjectorContext) {
    counts.made++;
    collector.register(context.scope!, undefined);
  }

  execute(_request: unknown, _response: unknown, next: HttpNext): void {
    next();
    // Planted: a scope that nobody disposes. It holds a disposable, so the container keeps it.
    if (PLANTED && counts.made % 50 === 0) this.context.createChildScope('http').get(Counter);
  }

  [Symbol.dispose](): void {
    counts.disposed++;
  }
}

/** Planted: now and then it rolls back work that succeeded, and it commits work that failed. */
class FaultyTransaction extends Transaction {
  override async run<T>(work: () => Promise<T>): Promise<T> {
    const [outcome] = await super.run(async () => {
      const outcomes = await Promise.allSettled([work()]);
      if (outcomes[0].status === 'fulfilled' && counts.made % 5 === 0) await this.query('rollback');
      return outcomes;
    });
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }
}

const app = createLibrary().loadConfigFromEnv({ envFilePath: [] });
app.appModule.addProvider({ provide: Counter, scope: 'http' }).addMiddleware(httpMiddleware.for(Counter).order(-1));
if (PLANTED)
  app.override(
    provide<Transaction>({ scope: 'http', useFactory: (database: PGlite) => new FaultyTransaction(database) }),
  );
await app.run();

// Asked while no request runs, and before the stop, since a stop disposes leaked scopes too.
process.on('message', async () => {
  for (let tries = 0; tries < 10 && counts.collected < counts.made; tries++) {
    gc!();
    await sleep(200);
  }
  const { made, disposed, collected } = counts;
  const census: Census = {
    scopes: made,
    undisposed: made - disposed,
    inMemory: made - collected,
    heap: process.memoryUsage().heapUsed,
  };
  process.send!(census);
});
process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
process.send!(app.get(HttpServer).url);
