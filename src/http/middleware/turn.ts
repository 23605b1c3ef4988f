import { awaited, Pending } from '../../container/run/pending.js';
import type { Exchange } from '../exchange.js';
import { HttpNotFoundError } from '../errors.js';
import { isThenable } from '../waiting.js';
import { Clock } from './clock.js';
import type { Middleware } from './middleware.js';
import { mount } from './mount.js';

/** One call of one middleware, until it hands the request on, fails or times out. */
export class Turn {
  #state: 'running' | 'done' | 'timed out' = 'running';
  #promisePending = false;
  /** It is probably a package's factory, listed without being called. */
  #returnedFunction = false;
  #holdsScope = false;
  #clock: Clock | undefined;
  #unmount: (() => void) | undefined;

  constructor(
    private readonly exchange: Exchange,
    private readonly middleware: Middleware,
  ) {}

  start(): void {
    const { exchange, middleware } = this;
    let instance: unknown;
    try {
      if (middleware.isClass) instance = exchange.host.resolverOf(middleware)(exchange.scope);
    } catch (error) {
      return this.#threw(error);
    }
    if (!(instance instanceof Pending)) return this.#run(instance);
    const ready = (made: unknown): void => {
      if (!this.#overtaken) this.#run(made);
    };
    awaited(instance).then(ready, (error) => this.#threw(error));
  }

  /** The request has been answered or, for ordinary middleware, has gone on to the error middleware. */
  get #overtaken(): boolean {
    return this.middleware.handlesErrors ? this.exchange.over : this.exchange.stopped;
  }

  /** Whatever is caught here is the middleware's own: all that follows `next()` catches its errors itself. */
  #run(instance: unknown): void {
    const { exchange, middleware } = this;
    const { request, response } = exchange;
    const next = (error?: unknown): void => this.#next(error);
    try {
      const handler = middleware.isClass ? executeOf(instance, middleware) : middleware.handler;
      if (middleware.rule.mount) this.#unmount = mount(request, middleware.rule.mount);
      const result: unknown = middleware.handlesErrors
        ? handler.call(instance, exchange.error, request, response, next)
        : handler.call(instance, request, response, next);
      if (isThenable(result)) this.#follow(result);
      else if (typeof result === 'function') this.#returnedFunction = true;
    } catch (error) {
      this.#threw(error);
    }
    if (this.#state === 'running' && (this.#promisePending || !response.headersSent)) this.#startClock();
  }

  #next(error: unknown): void {
    const { exchange } = this;
    // In Express these two words leave the route, and here no other route follows.
    if (error === 'route' || error === 'router') error = new HttpNotFoundError();
    if (this.#state === 'done') {
      exchange.warn(`Middleware ${this.middleware.name} called next() twice. The second call is ignored.`);
    } else if (error) {
      this.#threw(error);
    } else if (this.#end('done')) {
      this.#handOn();
    }
  }

  /** Error middleware cannot call an error off: the action never runs after one. */
  #handOn(): void {
    if (this.middleware.handlesErrors) this.exchange.passError(this.exchange.error);
    else this.exchange.advance();
  }

  #threw(error: unknown): void {
    const inTime = this.#end('done');
    if (inTime && this.middleware.handlesErrors) this.exchange.passError(error);
    else this.exchange.interrupt(error);
  }

  #follow(promise: PromiseLike<unknown>): void {
    this.#promisePending = true;
    // It may be using the request's services, so they outlast a client that leaves meanwhile.
    if (this.#state === 'running') this.#holdScope(true);
    const settled = (): void => {
      this.#promisePending = false;
      this.#holdScope(false);
    };
    promise.then(settled, (error) => {
      this.#threw(error);
      settled();
    });
  }

  #holdScope(hold: boolean): void {
    if (hold === this.#holdsScope) return;
    this.#holdsScope = hold;
    if (hold) this.exchange.hold();
    else this.exchange.release();
  }

  /** Returns whether the turn was still running. */
  #end(state: 'done' | 'timed out'): boolean {
    const running = this.#state === 'running';
    this.#state = state;
    if (running) {
      this.#clock?.stop();
      this.#unmount?.();
      this.#holdScope(false);
    }
    return running;
  }

  #startClock(): void {
    const { exchange } = this;
    const milliseconds = this.middleware.rule.timeout ?? exchange.host.config.middlewareTimeout;
    if (milliseconds === Infinity) return;
    exchange.clock = this.#clock = new Clock(exchange.request, milliseconds, () => this.#expire(milliseconds));
  }

  #expire(milliseconds: number): void {
    const { exchange, middleware } = this;
    if (this.#overtaken || exchange.response.headersSent) return this.#holdScope(false);

    const fallback = this.#promisePending ? 'reject' : 'continue';
    const rejected = (middleware.rule.onTimeout ?? exchange.host.config.onMiddlewareTimeout ?? fallback) === 'reject';
    const outcome = rejected ? 'The request gets 503' : 'It is skipped';
    const fix = this.#returnedFunction ? ' It returned a function: if it makes middleware, call it, as in cors().' : '';
    exchange.warn(`Middleware ${middleware.name} did not call next() within ${milliseconds} ms. ${outcome}.${fix}`);
    this.#end('timed out');
    exchange.expectLateAnswer();
    // Nothing else will see the error that it was given.
    if (rejected && middleware.handlesErrors) exchange.interrupt(exchange.error);
    if (rejected) exchange.answer(503);
    else this.#handOn();
  }
}

function executeOf(instance: unknown, { name, handlesErrors }: Middleware): Function {
  const { execute } = instance as { execute?: unknown };
  if (typeof execute !== 'function') throw new TypeError(`Middleware ${name} has no execute method.`);
  if (execute.length === 4 && !handlesErrors) {
    throw new TypeError(
      `To be error middleware, ${name} must have execute as a method with a body, not as a property or an abstract one.`,
    );
  }
  return execute;
}
