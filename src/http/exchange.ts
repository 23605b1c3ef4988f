import { awaited, Pending } from '../container/run/pending.js';
import type { Issue } from '../schema/schema.js';
import { HttpValidationError } from './errors.js';
import type { Action, Host } from './host.js';
import { loadBody } from './input/body.js';
import { RequestLifetime } from './request-lifetime.js';
import type { HttpRequest } from './messages/request.js';
import type { HttpResponse } from './messages/response.js';
import { refuseSecondBody, refuseSecondStatus } from './messages/second-answer.js';
import { breakOff, exposedStatus, sendError, sendStatus } from './messages/send-error.js';
import { discardResult, sendResult } from './messages/send-result.js';
import type { Middleware } from './middleware/middleware.js';
import { Turn } from './middleware/turn.js';
import type { Match } from './routing/router.js';
import { isThenable } from './waiting.js';

/**
 * One request on its way: through middleware, to the action, to the response. It moves by plain calls, and makes a
 * promise or a timer only where it has to wait. No method throws, since middleware calls them through `next`.
 */
export class Exchange extends RequestLifetime {
  /** What the error middleware is working on. */
  error: unknown;
  #stage: 'middleware' | 'action' | 'error' = 'middleware';
  #position = 0;

  constructor(
    host: Host,
    request: HttpRequest,
    response: HttpResponse,
    private readonly match: Match,
    /** Answers once all the middleware has passed a request that has no route. */
    private readonly unrouted: ((exchange: Exchange) => void) | undefined,
  ) {
    super(host, request, response);
  }

  /** Runs the next middleware or, after the last, the action. */
  advance(): void {
    if (this.stopped) return;
    const middleware = this.#nextMiddleware(false);
    if (middleware) this.#run(middleware);
    else if (this.unrouted) this.unrouted(this);
    else this.#prepare(this.host.actionOf(this.match.route!));
  }

  /** Takes an error from middleware, which may come at any time. It is only logged if it is too late to matter. */
  interrupt(error: unknown): void {
    if (this.#stage === 'middleware') this.#fail(error);
    else this.#report(error);
  }

  /** Hands an error to the next error middleware or, after the last, answers with it. */
  passError(error: unknown): void {
    if (this.over) return this.#report(error);
    this.error = error;
    const middleware = this.#nextMiddleware(true);
    if (middleware) return this.#runOnError(middleware);
    this.#report(error);
    this.#lastResort(() => sendError(this.response, error));
  }

  /** Answers with a status, past the error middleware. */
  answer(status: number): void {
    this.#stage = 'error';
    this.#lastResort(() => sendStatus(this.response, status));
  }

  /** Middleware that timed out may wake up and answer, in the middle of another's response. */
  expectLateAnswer(): void {
    refuseSecondStatus(this.response, () => {
      this.warn('Middleware answered after its timeout, when the response had begun. The response is broken off.');
      breakOff(this.response);
    });
  }

  /** Neither ordinary middleware nor the action may start any more. */
  get stopped(): boolean {
    return this.#stage !== 'middleware' || this.over;
  }

  #nextMiddleware(forErrors: boolean): Middleware | undefined {
    const list = this.match.middleware;
    while (this.#position < list.length) {
      const middleware = list[this.#position++];
      if (middleware.handlesErrors === forErrors) return middleware;
    }
    return undefined;
  }

  #run(middleware: Middleware): void {
    this.watchEnd();
    new Turn(this, middleware).start();
  }

  #runOnError(middleware: Middleware): void {
    const { response } = this;
    if (response.headersSent) {
      const refuse = (): void => {
        this.#report(this.error);
        breakOff(response);
      };
      refuseSecondStatus(response, refuse);
      refuseSecondBody(response, refuse);
    }
    this.#run(middleware);
  }

  #prepare(action: Action): void {
    try {
      const loading = action.readsBody ? loadBody(this.request, this.host.config.bodyLimit) : undefined;
      if (loading) this.#after(loading, () => this.#resolve(action));
      else this.#resolve(action);
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Input comes first, so that a bad request costs no service. */
  #resolve(action: Action): void {
    if (this.stopped) return;
    const issues: Issue[] = [];
    const args = action.readers.map((read) => read?.(this.request, issues));
    if (issues.length > 0) throw new HttpValidationError(issues);

    const controller = action.controller(this.scope);
    const injected = action.injected?.(this.scope);
    if (controller instanceof Pending || injected instanceof Pending) {
      const both = Promise.all([awaited(controller), awaited(injected)]);
      this.#after(both, (values) => this.#call(action, args, ...values));
    } else {
      this.#call(action, args, controller, injected);
    }
  }

  #call(action: Action, args: unknown[], controller: unknown, injected: unknown): void {
    if (this.stopped) return;
    if (injected)
      for (let at = 0; at < args.length; at++) if (!action.readers[at]) args[at] = (injected as unknown[])[at];
    this.#stage = 'action';
    this.watchEnd();
    const begun = this.response.headersSent;
    const result: unknown = (controller as Record<string, Function>)[action.method](...args);
    if (isThenable(result)) this.#after(result, (value) => this.#send(value, begun));
    else this.#send(result, begun);
  }

  #send(result: unknown, begunBefore: boolean): void {
    const { response } = this;
    if (this.over) return discardResult(result);
    if (result === response) result = undefined;
    // An action that began the response, or piped something into it, is left to end it.
    if (result === undefined && (response.headersSent !== begunBefore || response.listenerCount('unpipe') > 0)) return;
    const sending = sendResult(response, result);
    if (sending) this.#after(sending, () => {});
  }

  /** Keeps the scope open until some work has settled, and goes on from there. */
  async #after<T>(work: PromiseLike<T>, proceed: (value: T) => void): Promise<void> {
    this.hold();
    try {
      proceed(await work);
    } catch (error) {
      if (this.#stage === 'error') this.#report(error);
      else this.#fail(error);
    }
    this.release();
  }

  #fail(error: unknown): void {
    this.#stage = 'error';
    this.#position = 0;
    this.passError(error);
  }

  #report(error: unknown): void {
    if (exposedStatus(error) === undefined) this.logFault(error);
  }

  /** Middleware may have wrapped `end` or `writeHead` with something that throws. */
  #lastResort(send: () => void): void {
    try {
      send();
    } catch (error) {
      this.logFault(error);
      breakOff(this.response);
    }
  }
}
