import type { AppModule } from '../app/module.js';
import type { Problem } from '../reflection/errors.js';
import type { ClassType } from '../reflection/type.js';
import { planAction, type ActionPlan } from './action.js';
import { ruleOf, type MiddlewareRule } from './middleware/builder.js';
import { inRunningOrder } from './middleware/chain.js';
import { applies } from './middleware/filters.js';
import { placeMiddleware, type Middleware } from './middleware/middleware.js';
import { scopeProblems } from './provided-classes.js';
import { routesOf, type Route } from './routing/route.js';
import { Router } from './routing/router.js';

/** A route as the `routes` command shows it. */
export interface ListedRoute {
  readonly method: string;
  readonly path: string;
  readonly name: string | undefined;
  readonly controller: string;
  readonly action: string;
  /** In running order. Error middleware runs after the rest, and only after an error. */
  readonly middleware: readonly {
    readonly name: string;
    readonly handlesErrors: boolean;
    /** It runs for only some of the route's paths or methods. */
    readonly conditional: boolean;
  }[];
}

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'TRACE'];

/** All that an app's modules declare about HTTP, worked out once. Making it constructs no service. */
export class RouteTable {
  readonly actions: ReadonlyMap<Route, ActionPlan>;
  /** That of the modules' lists, then that of the decorators. */
  readonly middleware: readonly Middleware[];
  readonly router: Router;
  readonly #routes: readonly Route[];
  readonly #listed: readonly Middleware[];

  /** `modules` starts with the root, and goes depth first. */
  constructor(modules: readonly AppModule[]) {
    this.#listed = modules.flatMap((module) =>
      module.middlewares.map((entry, at) =>
        placeMiddleware(ruleOf(entry, 'The list "middlewares"'), module, `entry ${at + 1} of ${module.label}`),
      ),
    );
    this.#routes = modules.flatMap((module) =>
      [...new Set(module.controllers)].flatMap((controller) => routesOf(controller as ClassType, module)),
    );
    this.actions = new Map(this.#routes.map((route) => [route, planAction(route)]));
    this.middleware = [...new Set([...this.#listed, ...this.#routes.flatMap((route) => route.middleware)])];
    this.router = new Router(this.#routes, this.#listed);
  }

  problems(): Problem[] {
    // A method with two routes would report its parameters twice.
    const ofActions = [...this.actions.values()].flatMap(({ problems }) => problems);
    const ofClasses = scopeProblems([
      ...this.#routes.map(({ module, controller }) => [module, controller] as const),
      ...this.middleware.filter(({ isClass }) => isClass).map(({ module, rule }) => [module, rule.handler] as const),
    ]);
    const distinct = new Map(ofActions.map((problem) => [problem.message, problem])).values();
    return [...this.router.problems, ...distinct, ...ofClasses];
  }

  /** One for each middleware whose filters select no route: a slip there leaves a route unguarded. */
  warnings(): string[] {
    const listed = this.#listed.filter(
      (middleware) => isFiltered(middleware) && !this.#routes.some((route) => selects(middleware, route)),
    );
    // A decorator's rule may serve many controllers, through a base class or a shared builder. One route is enough.
    const idle = new Map<MiddlewareRule, Middleware>();
    const uses = this.#routes.flatMap((route) => route.middleware.filter(isFiltered).map((one) => ({ route, one })));
    for (const { one } of uses) idle.set(one.rule, one);
    for (const { route, one } of uses) if (selects(one, route)) idle.delete(one.rule);
    return [...listed, ...idle.values()].map(({ name }) => `The filters of middleware ${name} select no route.`);
  }

  list(): ListedRoute[] {
    return this.#routes.map((route) => {
      const { method, path, name, controller, action } = route;
      const methods = method === 'ANY' ? METHODS : [method];
      const middleware = inRunningOrder(this.#listed, route).flatMap((one) => {
        const verdicts = methods.map((each) => applies(one, route, each));
        const conditional = verdicts.some((verdict) => verdict !== true);
        return verdicts.some(Boolean) ? [{ name: one.name, handlesErrors: one.handlesErrors, conditional }] : [];
      });
      middleware.sort((a, b) => Number(a.handlesErrors) - Number(b.handlesErrors));
      return { method, path, name, controller: controller.name, action, middleware };
    });
  }
}

function isFiltered({ rule }: Middleware): boolean {
  const { controllers, names, routes, modules, selfModule, excludedControllers, excludedNames, excludedRoutes } = rule;
  return [controllers, names, routes, modules, selfModule, excludedControllers, excludedNames, excludedRoutes].some(
    Boolean,
  );
}

function selects(middleware: Middleware, route: Route): boolean {
  const methods = { ANY: METHODS, GET: ['GET', 'HEAD'] }[route.method as string] ?? [route.method];
  return methods.some((method) => applies(middleware, route, method));
}
