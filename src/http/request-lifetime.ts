import { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { inspect } from 'node:util';
import type { InjectorContext } from '../container/context.js';
import type { Scope } from '../container/resolvers.js';
import type { Host } from './host.js';
import type { HttpRequest } from './messages/request.js';
import type { HttpResponse } from './messages/response.js';
import type { Clock } from './middleware/clock.js';
import { pathOf } from './url.js';

/** A request's scope, and the knowledge of when the request is over. The scope is disposed when nothing holds it. */
export class RequestLifetime {
  readonly scope: Scope;
  /** That of the running middleware. It stops with the scope. */
  clock: Clock | undefined;
  readonly #context: InjectorContext;
  /** The first is the response's, until it closes. */
  #holds = 1;
  #closed = false;
  #ended = false;
  #watchedEnd: Function = ServerResponse.prototype.end;

  constructor(
    readonly host: Host,
    readonly request: HttpRequest,
    readonly response: HttpResponse,
  ) {
    this.#context = host.openScope(request, response);
    this.scope = this.#context.scope!;
    response.on('close', () => this.#close());
    // A write after the end comes as an event, and with no listener it would end the process.
    response.on('error', (error) => this.logFault(error));
    if (response.socket === null) closeWithSocket(response, request.socket);
  }

  /** The response has been ended, or the client has gone. */
  get over(): boolean {
    return this.#closed || this.#ended || this.response.writableEnded;
  }

  hold(): void {
    this.#holds++;
  }

  release(): void {
    if (--this.#holds > 0) return;
    this.clock?.stop();
    const disposal = this.#context.close();
    if (disposal) disposal.catch((error) => this.logFault(error)).finally(() => this.host.scopeClosed());
    else this.host.scopeClosed();
  }

  /** Middleware that wraps `end` may put the real call off, as sessions do. `over` must not wait for that. */
  watchEnd(): void {
    const { response } = this;
    const { end } = response;
    if (end === this.#watchedEnd) return;
    this.#watchedEnd = response.end = (...args: unknown[]): HttpResponse => {
      const result = Reflect.apply(end, response, args) as HttpResponse;
      this.#ended = true;
      return result;
    };
  }

  warn(message: string): void {
    this.host.logger.warn(`${this.#label()}: ${message}`);
  }

  logFault(fault: unknown): void {
    const error = fault instanceof Error ? fault : new Error(`${inspect(fault)} was thrown`);
    // The error goes first: pino takes its fields from there, and the console would read a path as a format.
    this.host.logger.error(error, `${this.#label()} failed`);
  }

  /** Without the query, which may hold secrets. */
  #label(): string {
    return `${this.request.method} ${pathOf(this.request.originalUrl)}`;
  }

  #close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.release();
  }
}

const queues = new WeakMap<Socket, Set<ServerResponse>>();

/** A pipelined response waits for its turn on the socket, and Node does not tell it if the socket closes meanwhile. */
function closeWithSocket(response: ServerResponse, socket: Socket): void {
  const queue = queues.get(socket) ?? new Set();
  if (!queues.has(socket)) {
    queues.set(socket, queue);
    socket.once('close', () => queue.forEach((waiting) => waiting.destroy().emit('close')));
  }
  queue.add(response);
  response.once('socket', () => queue.delete(response));
}
