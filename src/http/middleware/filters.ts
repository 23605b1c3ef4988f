import type { InjectorModule } from '../../container/module.js';
import type { Route } from '../routing/route.js';
import type { Middleware } from './middleware.js';
import { fitsWildcards, regExpPattern, wildcardPattern, type PathPattern } from './patterns.js';
import type { HttpRouteFilter } from './types.js';

/** An answer that has to wait for the request, since it depends on the spellings of its path. */
export type PathTest = (spellings: readonly string[]) => boolean;

type Verdict = boolean | PathTest;

/** Whether a middleware runs for a method on a route or, with no route, for requests that have none. */
export function applies(middleware: Middleware, route: Route | undefined, method: string): Verdict {
  const { routes, excludedRoutes = [], mount } = middleware.rule;
  if (!(route ? selectsRoute(middleware, route) : needsNoRoute(middleware))) return false;
  return all([
    mount === undefined || reaches(wildcardPattern(`${mount}/*`), route),
    routes === undefined || any(routes.map((filter) => includes(filter, route, method))),
    not(any(excludedRoutes.map((filter) => excludes(filter, route, method)))),
  ]);
}

/** The filters that do not depend on the request. */
function selectsRoute({ rule, module }: Middleware, route: Route): boolean {
  const isController = (base: Function): boolean =>
    route.controller === base || route.controller.prototype instanceof base;
  const isNamed = (pattern: string): boolean => route.name !== undefined && fitsWildcards(pattern, route.name);
  return (
    (rule.controllers?.some(isController) ?? true) &&
    !rule.excludedControllers?.some(isController) &&
    (rule.names?.some(isNamed) ?? true) &&
    !rule.excludedNames?.some(isNamed) &&
    (rule.modules?.some((wanted) => isWithin(route.module, wanted)) ?? true) &&
    (!rule.selfModule || route.module === module)
  );
}

function isWithin(module: InjectorModule | undefined, wanted: object): boolean {
  if (!module) return false;
  const isWanted =
    typeof wanted === 'function' ? module instanceof wanted : module === wanted || module.model === wanted;
  return isWanted || isWithin(module.parent, wanted);
}

function needsNoRoute({ rule }: Middleware): boolean {
  const { controllers, excludedControllers, names, excludedNames, modules, selfModule, excludedRoutes } = rule;
  const others = controllers ?? excludedControllers ?? names ?? excludedNames ?? modules ?? selfModule;
  return others === undefined && !excludedRoutes?.some(hasLabels);
}

function hasLabels(filter: HttpRouteFilter): boolean {
  return (filter.category ?? filter.excludeCategory ?? filter.group ?? filter.excludeGroup) !== undefined;
}

/** The fields of a filter other than its paths. */
function fitsFields(filter: HttpRouteFilter, route: Route | undefined, method: string): boolean {
  const { httpMethod = method, category, excludeCategory, group, excludeGroup } = filter;
  if (httpMethod !== method && !(httpMethod === 'GET' && method === 'HEAD')) return false;
  if (!route) return !hasLabels(filter);
  return (
    (category === undefined || route.category === category) &&
    (excludeCategory === undefined || route.category !== excludeCategory) &&
    (group === undefined || route.groups.includes(group)) &&
    (excludeGroup === undefined || !route.groups.includes(excludeGroup))
  );
}

function patternsOf({ path, pathRegExp }: HttpRouteFilter): PathPattern[] {
  return [...(path === undefined ? [] : [wildcardPattern(path)]), ...(pathRegExp ? [regExpPattern(pathRegExp)] : [])];
}

// Both directions lean towards running the middleware, which may be a guard. Any spelling includes a request, and
// nothing that the client chooses excludes it from a route.

function includes(filter: HttpRouteFilter, route: Route | undefined, method: string): Verdict {
  return fitsFields(filter, route, method) && all(patternsOf(filter).map((pattern) => reaches(pattern, route)));
}

function excludes(filter: HttpRouteFilter, route: Route | undefined, method: string): Verdict {
  if (!fitsFields(filter, route, route && route.method !== 'ANY' ? route.method : method)) return false;
  return all(patternsOf(filter).map(({ fits }) => (route ? fits(route.path) : (spellings) => spellings.every(fits))));
}

function reaches({ start, fits }: PathPattern, route: Route | undefined): Verdict {
  if (route) {
    if (fits(route.path)) return true;
    const [fixed] = route.path.split(/[:*]/);
    if (fixed === route.path || !(fixed.startsWith(start) || start.startsWith(fixed))) return false;
  }
  return (spellings) => spellings.some(fits);
}

function all(verdicts: Verdict[]): Verdict {
  if (verdicts.includes(false)) return false;
  const tests = verdicts.filter((verdict) => typeof verdict === 'function');
  return tests.length === 0 || ((spellings) => tests.every((test) => test(spellings)));
}

function any(verdicts: Verdict[]): Verdict {
  return not(all(verdicts.map(not)));
}

function not(verdict: Verdict): Verdict {
  return typeof verdict === 'boolean' ? !verdict : (spellings) => !verdict(spellings);
}
