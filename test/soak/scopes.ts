import { InjectorContext, InjectorModule } from 'mortise';
import type { Result } from './main.js';

export const KINDS = ['plain', 'disposables', 'async factories'] as const;
type Kind = (typeof KINDS)[number];

const AT_ONCE = 100;
const SAMPLES = 10;
/** Over a million scopes this is about half a byte each, so one pointer kept for each would show. */
const MOST_GROWTH = 512 * 1024;

let open = 0;

class Clock {}
class Visitor {}
class Connection {
  constructor() {
    open++;
  }
  async [Symbol.asyncDispose]() {
    open--;
  }
}
class Session {
  constructor(readonly connection: Connection) {}
}
class Handler {
  constructor(
    readonly clock: Clock,
    readonly visitor: Visitor,
    readonly session?: Session,
  ) {}
}

class Refused extends Error {}
let calls = 0;

/** One in fifty fails, after the connection that it needs has been made. */
async function openSession(connection: Connection): Promise<Session> {
  await Promise.resolve();
  if (++calls % 50 === 0) throw new Refused();
  return new Session(connection);
}

function contextFor(kind: Kind): InjectorContext {
  const scope = 'request';
  const module = new InjectorModule([
    Clock,
    { provide: Visitor, scope, useValue: undefined },
    { provide: Handler, scope },
  ]);
  if (kind !== 'plain') module.addProvider({ provide: Connection, scope });
  if (kind === 'disposables') module.addProvider({ provide: Session, scope });
  if (kind === 'async factories') module.addProvider({ provide: Session, scope, useFactory: openSession });
  return new InjectorContext(module);
}

/** With `forget`, one scope in ten is never disposed. */
export async function soakScopes(kind: Kind, total: number, forget = false): Promise<Result> {
  await using root = contextFor(kind);
  let mixed = 0;
  async function request(_: unknown, index: number): Promise<void> {
    const scope = root.createChildScope('request');
    const visitor = new Visitor();
    scope.set(Visitor, visitor);
    try {
      const handler = kind === 'async factories' ? await scope.getAsync(Handler) : scope.get(Handler);
      if (handler.visitor !== visitor) mixed++;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
    }
    // A plain scope has nothing to dispose, so it may simply be dropped.
    if (kind !== 'plain' && !(forget && index % 10 === 0)) await scope.dispose();
  }

  const heaps: number[] = [];
  for (let sample = 0; sample < SAMPLES; sample++) {
    for (let made = 0; made < total / SAMPLES; made += AT_ONCE)
      await Promise.all(Array.from({ length: AT_ONCE }, request));
    gc!();
    heaps.push(process.memoryUsage().heapUsed);
  }

  const growth = Math.max(...heaps) - heaps[0];
  const kibibytes = (bytes: number): string => `${Math.round(bytes / 1024)} KiB`;
  return {
    figures: `heap after the first tenth ${kibibytes(heaps[0])}, at the end ${kibibytes(heaps.at(-1)!)}, greatest growth ${kibibytes(growth)}`,
    faults: [
      growth > MOST_GROWTH && `the heap grew by ${kibibytes(growth)}`,
      open !== 0 && `${open} connections were not disposed`,
      mixed > 0 && `${mixed} handlers got another scope's value`,
    ].filter((fault) => fault !== false),
  };
}
