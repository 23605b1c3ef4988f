import { inspect } from 'node:util';
import { ruleOf, type HttpMiddlewareBuilder } from '../middleware/builder.js';
import type { AnyMiddleware, NativeMiddleware } from '../middleware/types.js';
import { applyMark, type Mark, type RouteMethod } from './marks.js';

/** What can be said of both a controller and an action. */
interface Labels<Decorator> {
  /** Puts the routes in a category, which middleware can be filtered by. An action's replaces its controller's. */
  category(category: string): Decorator;
  /** Adds the routes to groups, which middleware can be filtered by. */
  group(...groups: string[]): Decorator;
  /** Runs middleware before the routes, after that of the modules. */
  middleware(...middleware: (NativeMiddleware | HttpMiddlewareBuilder)[]): Decorator;
  /** Runs Express middleware or error middleware for the routes, after that of the modules. */
  middleware(...middleware: (AnyMiddleware | HttpMiddlewareBuilder)[]): Decorator;
}

interface ControllerStart {
  /** Puts a path before those of the class's actions. */
  controller(base?: string): HttpControllerDecorator;
}

/** Each makes a method the action of a route. `:name` in the path is a parameter, and a last `*` takes the rest. */
interface RouteStart extends Record<RouteMethod, (path?: string) => HttpActionDecorator> {}

interface NameStart {
  /** Names the route, so that middleware can be filtered by it. */
  name(name: string): HttpActionDecorator;
}

/** A class decorator, standard or legacy, that more can be chained to. */
export interface HttpControllerDecorator extends Labels<HttpControllerDecorator> {
  (target: Function, context?: ClassDecoratorContext): void;
}

/** A method decorator, standard or legacy, that more can be chained to. */
export interface HttpActionDecorator extends Labels<HttpActionDecorator>, RouteStart, NameStart {
  (method: Function, context: ClassMethodDecoratorContext): void;
  (prototype: object, key: string, descriptor: PropertyDescriptor): void;
}

/** A decorator for a class or a method, standard or legacy, that more can be chained to. */
export interface HttpDecorator extends Labels<HttpDecorator>, ControllerStart, RouteStart, NameStart {
  (target: Function, context?: ClassDecoratorContext | ClassMethodDecoratorContext): void;
  (prototype: object, key: string, descriptor: PropertyDescriptor): void;
}

type Http = Labels<HttpDecorator> & ControllerStart & RouteStart & NameStart;

/** The decorators that declare controllers and routes. They stack or chain, and work in both decorator styles. */
export const http: Http = continuations({ groups: [], middleware: [] });

function continuations(mark: Mark): Http {
  const add = (change: Partial<Mark>): HttpDecorator => decorator({ ...mark, ...change });
  const route =
    (method: RouteMethod) =>
    (path = ''): HttpDecorator => {
      if (mark.route) throw new TypeError('One chain declares one route. Stack a second decorator for another.');
      return add({ route: { method, path: textFor(method, path) } });
    };
  return {
    controller: (base = '') => add({ base: textFor('controller', base) }),
    GET: route('GET'),
    HEAD: route('HEAD'),
    POST: route('POST'),
    PUT: route('PUT'),
    PATCH: route('PATCH'),
    DELETE: route('DELETE'),
    OPTIONS: route('OPTIONS'),
    TRACE: route('TRACE'),
    ANY: route('ANY'),
    name: (name) => add({ name: textFor('name', name) }),
    category: (category) => add({ category: textFor('category', category) }),
    group: (...groups) => add({ groups: [...mark.groups, ...groups.map((group) => textFor('group', group))] }),
    middleware: (...entries: unknown[]) =>
      add({ middleware: [...mark.middleware, ...entries.map((entry) => ruleOf(entry, 'http.middleware'))] }),
  };
}

/** A wrong argument would lose a route, or the label that its guard is filtered by, in silence. */
function textFor(call: string, value: unknown): string {
  if (typeof value === 'string') return value;
  // Without its parentheses, the decorator is handed the class, the method or the prototype.
  const isTarget = typeof value === 'function' || Object.hasOwn(Object(value), 'constructor');
  const fix = isTarget
    ? ` Call it: @http.${call}(...).`
    : value === undefined
      ? ' An import cycle may be the cause.'
      : '';
  throw new TypeError(`http.${call} takes a string, but got ${inspect(value, { depth: 0 })}.${fix}`);
}

function decorator(mark: Mark): HttpDecorator {
  const apply = (target: object, context?: unknown, descriptor?: unknown): void =>
    applyMark(mark, target, context, descriptor);
  // Not Object.assign: a function's `name` cannot be assigned.
  return Object.defineProperties(apply, Object.getOwnPropertyDescriptors(continuations(mark))) as HttpDecorator;
}
