import type { AppModule } from '../../app/module.js';
import type { ClassType } from '../../reflection/type.js';
import { placeMiddleware, type Middleware } from '../middleware/middleware.js';
import { tidyPath } from '../url.js';
import { ownMarks, type Mark, type PlacedMark, type RouteMethod } from './marks.js';

/** What a controller's decorators declare about one route. */
export interface Route {
  readonly method: RouteMethod;
  /** The template: one leading slash, and no trailing one. */
  readonly path: string;
  readonly name: string | undefined;
  readonly category: string | undefined;
  readonly groups: readonly string[];
  readonly module: AppModule;
  readonly controller: ClassType;
  /** The method's name. */
  readonly action: string;
  /** The controller's, then the action's. */
  readonly middleware: readonly Middleware[];
}

/** A class and its ancestors, nearest first. */
export function lineageOf(type: Function): Function[] {
  const base: unknown = Object.getPrototypeOf(type);
  return typeof base === 'function' && base !== Function.prototype ? [type, ...lineageOf(base)] : [type];
}

export function routeLabel({ method, path, controller, action }: Route): string {
  return `${method} ${path} (${controller.name}.${action})`;
}

export function routesOf(controller: ClassType, module: AppModule): Route[] {
  // Ancestors come first, so their middleware runs first and, where there is room for one value, theirs gives way.
  const levels = lineageOf(controller).reverse().map(ownMarks);
  const marks = levels.flat();
  const placeOf = ({ member }: PlacedMark): string => `on ${controller.name}${member ? `.${member}` : ''}`;
  const placed = new Map<Mark, Middleware[]>(
    marks.map((mark) => [mark, mark.middleware.map((rule) => placeMiddleware(rule, module, placeOf(mark)))]),
  );
  const last = <K extends keyof Mark>(list: Mark[], key: K): Mark[K] | undefined =>
    list.findLast((mark) => mark[key] !== undefined)?.[key];
  const ofClass = marks.filter(({ member }) => member === undefined);

  return [...new Set(marks.flatMap(({ member }) => member ?? []))].flatMap((action) => {
    const isRoute = (mark: PlacedMark): boolean => mark.member === action && mark.route !== undefined;
    // An override that declares routes replaces those that it inherits, but keeps their guards.
    const declaring = levels.findLastIndex((level) => level.some(isRoute));
    const declared = levels[declaring]?.filter(isRoute) ?? [];
    const ofOverrides = levels
      .slice(declaring + 1)
      .flat()
      .filter(({ member }) => member === action);
    return declared.map((own): Route => {
      const ofAction = marks.filter((mark) => mark.member === action && (mark === own || !declared.includes(mark)));
      const all = [...ofClass, ...ofAction];
      return {
        method: own.route!.method,
        path: tidyPath(tidyPath(last(ofClass, 'base') ?? '') + tidyPath(own.route!.path)),
        name: last(ofOverrides, 'name') ?? own.name ?? last(ofAction, 'name'),
        category: last(all, 'category'),
        groups: [...new Set(all.flatMap(({ groups }) => groups))],
        module,
        controller,
        action,
        middleware: all.flatMap((mark) => placed.get(mark)!),
      };
    });
  });
}
