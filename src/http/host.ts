import type { Logger } from '../app/logger.js';
import type { InjectorContext } from '../container/context.js';
import type { Scope, Setter } from '../container/resolvers.js';
import type { ActionPlan } from './action.js';
import type { HttpConfig } from './config.js';
import { HttpRequest } from './messages/request.js';
import { HttpResponse } from './messages/response.js';
import type { Middleware } from './middleware/middleware.js';
import type { Route } from './routing/route.js';
import type { RouteTable } from './table.js';

/** Gives the value, or a `Pending` for it. */
type Resolve = (scope: Scope) => unknown;

/** A route's plan, joined to the container. */
export interface Action extends Pick<ActionPlan, 'readers' | 'readsBody'> {
  readonly method: string;
  readonly controller: Resolve;
  readonly injected: Resolve | undefined;
}

/** What the requests of one app share: the way to its container, and the count of scopes that are open. */
export class Host {
  readonly #actions = new Map<Route, Action>();
  readonly #resolvers = new Map<Middleware, Resolve>();
  readonly #setRequest: Setter<HttpRequest>;
  readonly #setResponse: Setter<HttpResponse>;
  readonly #waiting: (() => void)[] = [];
  #open = 0;

  constructor(
    table: RouteTable,
    private readonly context: InjectorContext,
    readonly config: HttpConfig,
    readonly logger: Logger,
  ) {
    this.#setRequest = context.setter<HttpRequest>(undefined, HttpRequest);
    this.#setResponse = context.setter<HttpResponse>(undefined, HttpResponse);
    for (const [route, { readers, readsBody, injected }] of table.actions) {
      this.#actions.set(route, {
        readers,
        readsBody,
        method: route.action,
        controller: context.eagerResolver(route.module, route.controller),
        injected: injected && context.eagerResolver(route.module, injected),
      });
    }
    for (const middleware of table.middleware.filter(({ isClass }) => isClass)) {
      this.#resolvers.set(middleware, context.eagerResolver(middleware.module, middleware.rule.handler));
    }
  }

  actionOf(route: Route): Action {
    return this.#actions.get(route)!;
  }

  resolverOf(middleware: Middleware): Resolve {
    return this.#resolvers.get(middleware)!;
  }

  openScope(request: HttpRequest, response: HttpResponse): InjectorContext {
    const context = this.context.createChildScope('http');
    this.#setRequest(request, context.scope);
    this.#setResponse(response, context.scope);
    this.#open++;
    return context;
  }

  scopeClosed(): void {
    if (--this.#open === 0) while (this.#waiting.length > 0) this.#waiting.pop()!();
  }

  /** Waits until every request's scope is disposed, but no longer than `gracefulShutdownTimeout`. */
  async drain(): Promise<void> {
    if (this.#open === 0) return;
    const { gracefulShutdownTimeout: limit } = this.config;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#waiting.push(resolve);
      timer = setTimeout(resolve, limit);
    });
    clearTimeout(timer);
    if (this.#open > 0) this.logger.warn(`Stopping with ${this.#open} request(s) unfinished after ${limit} ms.`);
  }
}
