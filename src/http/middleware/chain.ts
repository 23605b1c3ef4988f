import type { Route } from '../routing/route.js';
import { spellingsOf } from '../url.js';
import { applies, type PathTest } from './filters.js';
import type { Middleware } from './middleware.js';

/** A place in a chain. */
interface Step {
  readonly middleware: Middleware;
  /** Present if it runs for only some of the paths that reach the route. */
  readonly when?: PathTest;
}

/** The middleware for one method of one route, or for requests with no route, in running order. */
export class Chain {
  readonly #steps: readonly Step[];
  /** The answer for every path, where no step depends on it. */
  readonly #fixed: readonly Middleware[] | undefined;

  constructor(
    listed: readonly Middleware[],
    readonly route: Route | undefined,
    method: string,
  ) {
    this.#steps = inRunningOrder(listed, route).flatMap((middleware): Step[] => {
      const verdict = applies(middleware, route, method);
      if (typeof verdict === 'function') return [{ middleware, when: verdict }];
      return verdict ? [{ middleware }] : [];
    });
    this.#fixed = this.#steps.some(({ when }) => when) ? undefined : this.#steps.map(({ middleware }) => middleware);
  }

  middlewareFor(path: string): readonly Middleware[] {
    if (this.#fixed) return this.#fixed;
    const spellings = spellingsOf(path);
    return this.#steps.filter(({ when }) => when?.(spellings) ?? true).map(({ middleware }) => middleware);
  }
}

/** The modules' middleware and then the route's, before any filter is applied. */
export function inRunningOrder(listed: readonly Middleware[], route: Route | undefined): Middleware[] {
  return [...listed, ...(route?.middleware ?? [])].sort((a, b) => (a.rule.order ?? 0) - (b.rule.order ?? 0));
}
