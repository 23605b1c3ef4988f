import { components } from '../plan/components.js';
import type { Node } from '../plan/node.js';
import type { Duties, Lifetime, Made } from './lifetime.js';

// Where the symbols are missing, compilers that lower `using` fall back on these.
export const asyncDispose: symbol = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
export const dispose: symbol = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** The provider's function for disposing a value, or else the value's own method. */
export function disposerOf(node: Node, value: unknown): Function | undefined {
  const methods = value as Record<symbol, Function | undefined> | null | undefined;
  return node.provider.dispose ?? methods?.[asyncDispose] ?? methods?.[dispose];
}

/**
 * Calls a hook for each value, but a value's own method only once, however many providers gave that value, and not at
 * all if one of them has a function for it.
 */
export function hooksOf(made: readonly Made[], option: 'start' | 'dispose', method: (made: Made) => unknown): Hook[] {
  const seen = new Set(made.filter(({ node }) => node.provider[option]).map(({ value }) => value));
  return made.flatMap((entry): Hook[] => {
    const { node, value } = entry;
    const given = node.provider[option];
    if (given) return [{ node, call: () => given(value) }];
    const own = seen.has(value) ? undefined : method(entry);
    seen.add(value);
    return typeof own === 'function' ? [{ node, call: () => own.call(value) }] : [];
  });
}

interface Hook {
  readonly node: Node;
  call(): unknown;
}

/** What a lifetime has made, each after what it depends on. */
export function dependenciesFirst({ duties, plan }: Lifetime): Made[] {
  const made = duties?.made ?? [];
  if (!plan.hasLazy) return [...made];
  const roots = made.map(({ node }) => node);
  const rank = new Map<number, number>();
  components(roots, (node) => node.edges).forEach((nodes, index) => {
    // A member of a property cycle is met again as the copy that made it, which has the same id.
    for (const { id } of nodes) if (!rank.has(id)) rank.set(id, index);
  });
  return [...made].sort((a, b) => rank.get(a.node.id)! - rank.get(b.node.id)!);
}

/** Ends a lifetime. It gives no promise if there was nothing to wait for or dispose. Only the first call can fail. */
export function close(lifetime: Lifetime): Promise<void> | undefined {
  if (lifetime.duties === undefined && lifetime !== lifetime.plan.root) {
    lifetime.close();
    return undefined;
  }
  return drainOnce(lifetime).then((errors) => {
    const reasons = errors.map((error) => (error instanceof Error ? error.message : String(error)));
    if (errors.length > 0) throw new AggregateError(errors, `Disposal failed: ${reasons.join('; ')}`);
  });
}

function drainOnce(lifetime: Lifetime): Promise<unknown[]> {
  const duties = lifetime.duties ?? lifetime.takeOn();
  return duties.closing?.then(() => []) ?? (duties.closing = drain(lifetime, duties));
}

async function drain(lifetime: Lifetime, duties: Duties): Promise<unknown[]> {
  const { plan } = lifetime;
  const isRoot = lifetime === plan.root;
  const errors: unknown[] = [];
  // It stays open until now, because a running factory may yet make lookups.
  for (;;) {
    const [scope] = isRoot ? plan.openScopes : [];
    const [pending] = duties.running;
    if (scope) {
      errors.push(...(await drainOnce(scope)));
      plan.openScopes.delete(scope);
    } else if (pending) {
      plan.waitingFor = pending.blocker();
      await pending.settled;
    } else break;
  }
  if (plan.hasLazy) duties.lastValueOf = lastValuesOf(lifetime);
  lifetime.close();
  if (isRoot) plan.close();

  const method = ({ node, value, borrowed }: Made): unknown => !borrowed && disposerOf(node, value);
  const hooks = hooksOf(dependenciesFirst(lifetime), 'dispose', method).reverse();
  duties.made = [];
  for (const { node, call } of hooks) {
    plan.waitingFor = node;
    try {
      await call();
    } catch (error) {
      errors.push(error);
    }
  }
  plan.waitingFor = undefined;
  duties.lastValueOf = undefined;
  plan.openScopes.delete(lifetime);
  return errors;
}

/** A consumer ends before its dependencies so that it can still use them, and that holds for a `Lazy` one too. */
function lastValuesOf(lifetime: Lifetime): (node: Node) => unknown {
  const { plan } = lifetime;
  // Closing the root takes the singletons off their nodes.
  const singletons =
    lifetime === plan.root ? new Map(plan.nodes.map((node) => [node, lifetime.peek(node)])) : undefined;
  return (node) => (singletons?.has(node) ? singletons.get(node) : node.homeFor(lifetime).peek(node));
}
