import { METHODS } from 'node:http';
import { inspect } from 'node:util';
import { SECOND_COPY_FIX } from '../../reflection/errors.js';
import type { AppModule } from '../../app/module.js';
import type { AbstractClassType } from '../../reflection/type.js';
import { tidyPath } from '../url.js';
import type { AnyMiddleware, HttpRouteFilter, NativeMiddleware, TimeoutAction } from './types.js';

/** The longest delay that a timer takes. */
export const MAX_TIMEOUT = 2 ** 31 - 1;

type ModuleFilter = AppModule<any> | AbstractClassType<AppModule<any>>;

/** The entries of one list are alternatives. All the lists that are present must hold. */
interface Filters {
  readonly controllers?: readonly AbstractClassType[];
  readonly excludedControllers?: readonly AbstractClassType[];
  readonly names?: readonly string[];
  readonly excludedNames?: readonly string[];
  readonly routes?: readonly HttpRouteFilter[];
  readonly excludedRoutes?: readonly HttpRouteFilter[];
  readonly modules?: readonly ModuleFilter[];
}

/** All that was said about one use of a middleware. */
export interface MiddlewareRule extends Filters {
  readonly handler: Function;
  readonly selfModule?: true;
  readonly order?: number;
  readonly mount?: string;
  readonly timeout?: number;
  readonly onTimeout?: TimeoutAction;
}

/** A middleware with its filters and options. Each method returns a new builder, and leaves this one as it is. */
export class HttpMiddlewareBuilder {
  /** Marks it as an entry for a module's `middlewares`. */
  readonly kind = 'middleware';
  /** @internal */
  readonly rule: MiddlewareRule;

  /** @internal */
  constructor(rule: MiddlewareRule) {
    this.rule = rule;
  }

  /** Runs it only for these controllers and their subclasses. */
  forControllers(...controllers: AbstractClassType[]): HttpMiddlewareBuilder {
    return this.#filter('controllers', checked('forControllers', 'classes', controllers, isFunction));
  }

  /** Does not run it for these controllers and their subclasses. */
  excludeControllers(...controllers: AbstractClassType[]): HttpMiddlewareBuilder {
    return this.#filter('excludedControllers', checked('excludeControllers', 'classes', controllers, isFunction));
  }

  /** Runs it only for the routes with these names. `*` stands for any text. */
  forRouteNames(...names: string[]): HttpMiddlewareBuilder {
    return this.#filter('names', checked('forRouteNames', 'strings', names, isString));
  }

  /** Does not run it for the routes with these names. `*` stands for any text. */
  excludeRouteNames(...names: string[]): HttpMiddlewareBuilder {
    return this.#filter('excludedNames', checked('excludeRouteNames', 'strings', names, isString));
  }

  /** Runs it only for the routes that one of these filters selects. */
  forRoutes(...filters: HttpRouteFilter[]): HttpMiddlewareBuilder {
    return this.#filter('routes', checked('forRoutes', ROUTE_FILTERS, filters, isRouteFilter));
  }

  /** The same as `forRoutes`. */
  forRoute(...filters: HttpRouteFilter[]): HttpMiddlewareBuilder {
    return this.forRoutes(...filters);
  }

  /** Does not run it for the routes that one of these filters selects. A path is compared with the route's template. */
  excludeRoutes(...filters: HttpRouteFilter[]): HttpMiddlewareBuilder {
    return this.#filter('excludedRoutes', checked('excludeRoutes', ROUTE_FILTERS, filters, isRouteFilter));
  }

  /** Runs it only for the controllers of these modules (instances or classes) and of their imports. */
  forModules(...modules: ModuleFilter[]): HttpMiddlewareBuilder {
    const isModule = (module: unknown): boolean => module instanceof Object;
    return this.#filter('modules', checked('forModules', 'modules or their classes', modules, isModule));
  }

  /** The same as `forModules`. */
  forModule(...modules: ModuleFilter[]): HttpMiddlewareBuilder {
    return this.forModules(...modules);
  }

  /** Runs it only for the controllers of the module that registers it, and not of its imports. */
  forSelfModules(): HttpMiddlewareBuilder {
    return this.#with({ selfModule: true });
  }

  /** Moves it in the chain: lower numbers run first. The default is 0. */
  order(order: number): HttpMiddlewareBuilder {
    checked('order', 'a number', [order], (value) => typeof value === 'number' && !Number.isNaN(value));
    return this.#with({ order });
  }

  /** Runs it only for paths under a prefix, which it does not see in `request.url`. */
  mount(prefix: string): HttpMiddlewareBuilder {
    checked('mount', 'a path without parameters', [prefix], (value) => isString(value) && !/\/:|[*?]/.test(value));
    const mount = tidyPath(prefix);
    return this.#with({ mount: mount === '/' ? undefined : mount });
  }

  /**
   * How long it may take to call `next()`; `Infinity` is no limit. After that, `'reject'` answers 503 and `'continue'`
   * goes on without it. With neither, it is skipped unless the promise that it returned is still pending.
   */
  timeout(milliseconds: number, action?: TimeoutAction): HttpMiddlewareBuilder {
    const isDelay = (value: number): boolean => value === Infinity || (value > 0 && value <= MAX_TIMEOUT);
    checked('timeout', `milliseconds above 0 and up to ${MAX_TIMEOUT}, or Infinity`, [milliseconds], isDelay);
    checked('timeout', `'reject' or 'continue'`, [action], (value) =>
      [undefined, 'reject', 'continue'].includes(value),
    );
    return this.#with({ timeout: milliseconds, onTimeout: action ?? this.rule.onTimeout });
  }

  #filter<K extends keyof Filters>(key: K, entries: NonNullable<Filters[K]>): HttpMiddlewareBuilder {
    return this.#with({ [key]: [...(this.rule[key] ?? []), ...entries] });
  }

  #with(change: Partial<MiddlewareRule>): HttpMiddlewareBuilder {
    return new HttpMiddlewareBuilder({ ...this.rule, ...change });
  }
}

/** Makes the entries of a module's `middlewares`. */
export const httpMiddleware: {
  /** Runs a function, or a class with `execute`, for every request, unless the builder's filters say otherwise. */
  for(middleware: NativeMiddleware): HttpMiddlewareBuilder;
  /** Runs Express middleware or error middleware for every request, unless the builder's filters say otherwise. */
  for(middleware: AnyMiddleware): HttpMiddlewareBuilder;
} = {
  for: (middleware: unknown) => new HttpMiddlewareBuilder(ruleOf(middleware, 'httpMiddleware.for')),
};

/** The rule of a builder, a function or a class. `place` says where it was written. */
export function ruleOf(entry: unknown, place: string): MiddlewareRule {
  if (entry instanceof HttpMiddlewareBuilder) return entry.rule;
  if ((entry as HttpMiddlewareBuilder | undefined)?.kind === 'middleware') {
    throw new TypeError(`${place} cannot use this middleware. ${SECOND_COPY_FIX}`);
  }
  checked(place, 'a function, a class or httpMiddleware.for(...)', [entry], isFunction);
  return { handler: entry as Function };
}

/** A mistake in a filter would leave a route unguarded in silence, so each is refused where it is written. */
function checked<T>(call: string, expected: string, values: T[], isValid: (value: T) => boolean): T[] {
  for (const value of values) {
    if (isValid(value)) continue;
    const hint = value === undefined ? ' An import cycle may be the cause.' : '';
    throw new TypeError(`${call} takes ${expected}, but got ${inspect(value, { depth: 0 })}.${hint}`);
  }
  return values;
}

const FIELDS = new Map<string, (value: unknown) => boolean>([
  ['path', isString],
  ['pathRegExp', (value) => value instanceof RegExp],
  ['httpMethod', (value) => METHODS.includes(value as string)],
  ['category', isString],
  ['excludeCategory', isString],
  ['group', isString],
  ['excludeGroup', isString],
]);

const ROUTE_FILTERS = `objects with any of ${[...FIELDS.keys()].join(', ')} (a method is in upper case)`;

function isRouteFilter(filter: unknown): boolean {
  if (typeof filter !== 'object' || filter === null || filter instanceof RegExp) return false;
  return Object.entries(filter).every(
    ([key, value]) => FIELDS.has(key) && (value === undefined || FIELDS.get(key)!(value)),
  );
}

function isString(value: unknown): value is string {
  return typeof value === 'string';
}

function isFunction(value: unknown): boolean {
  return typeof value === 'function';
}
