// Whether a request can get the controllers and middleware classes that its route names.
import type { AppModule } from '../app/module.js';
import type { InjectorModule } from '../container/module.js';
import { listAt } from '../container/plan/list-at.js';
import { getScope, resolveToken } from '../container/provider-helpers.js';
import type { Problem } from '../reflection/errors.js';
import type { Middleware } from './middleware/middleware.js';

/** The middleware classes that their modules cannot get. */
export function unprovided(middleware: readonly Middleware[]): [AppModule, Function][] {
  const wanted = new Map<AppModule, Set<Function>>();
  for (const { module, rule } of middleware.filter(({ isClass }) => isClass)) {
    wanted.set(module, (wanted.get(module) ?? new Set<Function>()).add(rule.handler));
  }
  return [...wanted].flatMap(([module, handlers]) =>
    [...handlers]
      .filter((handler) => !isVisible(module, handler))
      .map((handler): [AppModule, Function] => [module, handler]),
  );
}

function isVisible(module: InjectorModule | undefined, handler: Function): boolean {
  if (!module) return false;
  if (module.isProvided(handler)) return true;
  const found = module.getPreparedProvider(handler);
  // A subclass stands in only for a class that could not run itself. Otherwise providing one guard would replace another.
  return (found && (found.token === handler || !('execute' in handler.prototype))) || isVisible(module.parent, handler);
}

/** One for each of these classes that its module and those above provide only in scopes that no request has. */
export function scopeProblems(uses: readonly (readonly [AppModule, Function])[]): Problem[] {
  const problems = new Map<Function, Problem>();
  const known = new Map<InjectorModule, Map<unknown, string[]>>();
  for (const [module, target] of uses) {
    const scopes: string[] = [];
    for (let above: InjectorModule | undefined = module; above; above = above.parent) {
      if (!known.has(above)) known.set(above, scopesByToken(above));
      scopes.push(...(known.get(above)!.get(target) ?? []));
    }
    if (scopes.length === 0 || scopes.some(servesRequests)) continue;
    if (problems.has(target) || isPlannedForRequests(module, target)) continue;
    const message = `${target.name} serves requests, but exists only in scope "${scopes[0]}".`;
    problems.set(target, { kind: 'scope', message, fix: 'Give it scope "http".', module: module.label });
  }
  return [...problems.values()];
}

function servesRequests(scope: string): boolean {
  return scope === '' || scope === 'http';
}

/** An export or an override may do what a module's own list does not. Asking costs a plan, so it is done last. */
function isPlannedForRequests(module: InjectorModule | undefined, target: Function): boolean {
  if (!module) return false;
  const providers = module.getPreparedProvider(target)?.providers ?? [];
  return providers.map(getScope).some(servesRequests) || isPlannedForRequests(module.parent, target);
}

function scopesByToken(module: InjectorModule): Map<unknown, string[]> {
  const scopes = new Map<unknown, string[]>();
  // An entry that is no provider is the container's to report.
  for (const provider of module.providers.filter((entry) => Object(entry) === entry)) {
    listAt(scopes, resolveToken(provider)).push(getScope(provider));
  }
  return scopes;
}
