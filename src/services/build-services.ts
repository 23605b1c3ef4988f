import { InjectorContext } from '../container/context.js';
import { DependenciesUnmetError } from '../container/errors.js';
import { need } from '../container/plan/node.js';
import { obtain } from '../container/resolvers.js';
import { asyncDispose } from '../container/run/disposal.js';
import { nesting, NESTING_LIMIT } from '../container/run/hidden-cycles.js';
import { interpret } from '../container/run/interpreter.js';
import { awaited, Pending } from '../container/run/pending.js';

/** How one service is made. */
export interface Definition {
  readonly factory: (services: object) => unknown;
  readonly dispose: ((value: unknown) => unknown) | undefined;
  /** How many services, counted from the first, its factory may read. */
  readonly sees: number;
}

/** Puts the definitions into a container, and gives the object whose properties read from it. */
export function buildServices(definitions: ReadonlyMap<string, Definition>): object {
  const names = [...definitions.keys()];
  const positions = new Map(names.map((name, position) => [name, position]));
  const context = InjectorContext.forProviders(
    [...definitions].map(([name, { factory, dispose, sees }]) => ({
      provide: name,
      useFactory: () => factory(servicesFor(name, sees)),
      dispose,
    })),
  );
  const view = context.getRootInjector().table.view('');
  const { plan } = view;
  // A service may keep its argument and read from it later, so the order of making does not put dependencies first.
  plan.hasLazy = true;

  /** What each service reads as. For an async factory that stays its promise, where the container has the result. */
  const values = new Map<string, unknown>();

  let madeInOrder = 0;

  /**
   * What a factory reads is known only once it runs, so factories nest. Where they can nest no deeper, the services
   * before this one are made in the order of adding, in which each finds what it reads already there.
   */
  function makeThoseBefore(name: string): void {
    for (; madeInOrder < positions.get(name)!; madeInOrder++) {
      const node = view.find(names[madeInOrder])!;
      if (node.active === 0) interpret(node, plan.caller);
    }
  }

  function read(name: string): unknown {
    if (nesting() >= NESTING_LIMIT && !values.has(name)) makeThoseBefore(name);
    const result = obtain(view, name, plan.caller, true);
    if (!values.has(name)) values.set(name, result instanceof Pending ? promiseOf(name, result) : result);
    return values.get(name);
  }

  function promiseOf(name: string, pending: Pending): Promise<unknown> {
    pending.listen(() => pending.failed && values.delete(name));
    return awaited(pending);
  }

  /** The argument of one factory. What is read from it becomes an edge of the plan, which orders disposal. */
  function servicesFor(asker: string, sees: number): object {
    const edges = (view.find(asker)!.written ??= []);
    const seen = new Set<string>();
    const isHidden = (key: string | symbol): boolean =>
      key === asyncDispose || key === asker || positions.get(key as string)! >= sees;
    return new Proxy(services, {
      has: (_, key) => !isHidden(key) && key in services,
      ownKeys: () => Object.keys(services).filter((key) => !isHidden(key)),
      get(_, key) {
        if (typeof key !== 'string') return undefined;
        if (!positions.has(key)) return Reflect.get(services, key);
        if (isHidden(key)) throw hiddenError(asker, key);
        if (!seen.has(key)) edges.push({ ...need('member', { name: key }), target: view.find(key) });
        seen.add(key);
        // A service may use others while it is being disposed, when the container no longer answers.
        return plan.root.closed && values.has(key) ? values.get(key) : read(key);
      },
    });
  }

  const services = Object.defineProperty({}, asyncDispose, { value: () => context.dispose(), configurable: true });
  for (const name of names) {
    Object.defineProperty(services, name, { get: () => read(name), enumerable: true, configurable: true });
  }
  return services;
}

function hiddenError(asker: string, name: string): DependenciesUnmetError {
  return new DependenciesUnmetError(
    name === asker
      ? `The factory of "${asker}" reads "${asker}" itself.`
      : `The factory of "${asker}" reads "${name}", which was added after it. Add "${name}" first.`,
  );
}
