import { METHODS } from 'node:http';
import createRouter from 'find-my-way';
import type { Problem } from '../../reflection/errors.js';
import { Chain, inRunningOrder } from '../middleware/chain.js';
import type { Middleware } from '../middleware/middleware.js';
import { routeLabel, type Route } from './route.js';
import { parameterNames, shapesOf } from './template.js';

/** Where a request goes. */
export interface Match {
  readonly middleware: readonly Middleware[];
  /** Absent if no action answers. */
  readonly route: Route | undefined;
  readonly params: Record<string, string>;
}

interface Entry {
  readonly chain: Chain;
  readonly names: readonly string[];
}

/** Finds the route and middleware for a method and a path. The path is well encoded, and has no query. */
export class Router {
  /** Duplicate routes, and paths that are not valid. */
  readonly problems: Problem[] = [];
  // The default limit of 100 would turn a long token into a 404, or send it to another route. Node limits the URL.
  readonly #tree = createRouter({ ignoreTrailingSlash: true, maxParamLength: Infinity });
  readonly #methods = new Set<string>();
  readonly #unrouted = new Map<string, Chain>();
  readonly #owners = new Map<string, Route>();

  constructor(
    routes: readonly Route[],
    private readonly listed: readonly Middleware[],
  ) {
    // A route for the very method beats a GET that stands in for HEAD, and both beat ANY.
    const valid = routes.filter((route) => this.#add(route, route.method));
    for (const route of valid) if (route.method === 'GET') this.#add(route, 'HEAD');
    for (const route of valid) if (route.method === 'ANY') for (const method of METHODS) this.#add(route, method);
  }

  match(method: string, path: string): Match {
    // The tree would give `OPTIONS *` to the route for `/`.
    const found = path[0] === '/' ? this.#tree.find(method as createRouter.HTTPMethod, path) : null;
    if (found) {
      const { chain, names } = found.store as Entry;
      const params = found.params as Record<string, string>;
      // The tree lets a parameter be empty, so that `/users//posts` would reach `/users/:id/posts`.
      if (!hasEmpty(params, names)) return { middleware: chain.middlewareFor(path), route: chain.route, params };
    }
    let chain = this.#unrouted.get(method);
    if (!chain) this.#unrouted.set(method, (chain = new Chain(this.listed, undefined, method)));
    return { middleware: chain.middlewareFor(path), route: undefined, params: Object.create(null) };
  }

  /** A CORS preflight meets the middleware of the route that it asks about, and then only an OPTIONS route. */
  matchPreflight(askedMethod: string, path: string): Match {
    const own = this.match('OPTIONS', path);
    const asked = METHODS.includes(askedMethod) ? this.match(askedMethod, path) : own;
    const route = own.route?.method === 'OPTIONS' ? own.route : undefined;
    // A guard that the asked route is excluded from must not come back as one for requests with no route.
    const others = asked.route && !route ? own.middleware.filter(asksForOptions) : own.middleware;
    const selected = new Set([...(asked.route ? asked.middleware : []), ...others]);
    const ordered = inRunningOrder([...this.listed, ...(asked.route?.middleware ?? [])], own.route);
    return {
      middleware: [...new Set(ordered)].filter((middleware) => selected.has(middleware)),
      route,
      params: Object.assign(Object.create(null), asked.params, own.params),
    };
  }

  /** The methods that have a route for a path. */
  methodsFor(path: string): string[] {
    return [...this.#methods].filter((method) => this.match(method, path).route).sort();
  }

  /** Returns whether the route is free of problems. */
  #add(route: Route, method: string): boolean {
    for (const [shape, path] of shapesOf(route.path)) {
      const owner = this.#owners.get(`${method} ${shape}`);
      if (owner && method === route.method) {
        const fix =
          owner.controller === route.controller && owner.module !== route.module
            ? `The modules ${owner.module.label} and ${route.module.label} both list ${route.controller.name}. Keep it in one, and import that one once.`
            : 'Change or remove one of the two.';
        return this.#refuse(route, `is the same route as ${routeLabel(owner)}`, fix);
      }
      if (owner) continue;
      this.#owners.set(`${method} ${shape}`, route);
      if (method === 'ANY') continue;
      const entry: Entry = { chain: new Chain(this.listed, route, method), names: parameterNames(path) };
      try {
        this.#tree.on(method as createRouter.HTTPMethod, path, () => {}, entry);
      } catch (error) {
        const fix = 'A path may hold :name, :name(pattern), a last :name? and a last *.';
        return this.#refuse(route, `has a path that cannot be used: ${(error as Error).message}`, fix);
      }
      this.#methods.add(method);
    }
    return true;
  }

  #refuse(route: Route, what: string, fix: string): false {
    const message = `${routeLabel(route)} ${what}.`;
    if (!this.problems.some((other) => other.message === message))
      this.problems.push({ kind: 'invalid', message, fix });
    return false;
  }
}

function asksForOptions({ rule }: Middleware): boolean {
  return rule.routes?.some(({ httpMethod }) => httpMethod === 'OPTIONS') ?? false;
}

function hasEmpty(params: Record<string, string>, names: readonly string[]): boolean {
  for (const name of names) if (params[name] === '') return true;
  return false;
}
