import type { ClassType } from '../../reflection/type.js';
import { DependenciesUnmetError, problemText } from '../errors.js';
import { askedFor, placeOf } from '../plan/faults.js';
import type { Derive, Need, Node } from '../plan/node.js';
import type { Plan } from '../plan/plan.js';
import { disposerOf } from './disposal.js';
import { nesting, watch, within } from './hidden-cycles.js';
import type { Lifetime } from './lifetime.js';
import { Pending } from './pending.js';

/**
 * Makes and keeps a node's value, given what its needs resolved to. `holder` is the node's home. Where a need or the
 * factory is not ready, it gives a `Pending`, and the rest happens when they are.
 */
export function make(node: Node, args: unknown[], holder: Lifetime, consumer: Node | undefined): unknown {
  for (let index = 0; index < args.length; index++) {
    if (args[index] instanceof Pending) return makeLater(node, args, holder, consumer);
  }
  const value = create(node, args, holder, consumer, undefined);
  if (!node.transient && !(value instanceof Pending)) holder.store(node, value);
  return value;
}

/** The rest of `make`, for generated code whose factory gave a promise or nothing. */
export function acceptResult(node: Node, result: unknown, args: unknown[], holder: Lifetime): unknown {
  if (isPromise(result)) return awaitFactory(result, args, holder, new Pending(node));
  if (!node.transient) holder.store(node, result);
  return result;
}

/** A native promise, of any realm. Other thenables are values. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return (value as Promise<unknown> | undefined)?.[Symbol.toStringTag] === 'Promise';
}

export function noValueError(asker: Node, wanted: Need): DependenciesUnmetError {
  const fix = wanted.target?.isTarget
    ? 'A direct get has no consumer. Make the parameter optional.'
    : 'Its provider gave undefined. Set a value first, or make the parameter optional.';
  const message = `${askedFor(asker.asker ?? asker, wanted)}, which has no value.`;
  const problem = { kind: 'missing', message, fix, at: placeOf(wanted) } as const;
  return new DependenciesUnmetError(problemText(problem), [problem]);
}

function create(
  node: Node,
  args: unknown[],
  holder: Lifetime,
  consumer: Node | undefined,
  pending: Pending | undefined,
): unknown {
  const { recipe, needs } = node;
  if (recipe === 'alias') return args[0];
  for (let index = 0; index < args.length; index++) {
    if (args[index] === undefined && !needs[index].optional) throw noValueError(node, needs[index]);
  }
  if (recipe === 'derived') return (node.source as Derive)(args, holder, consumer);
  if (recipe === 'factory') return callFactory(node, args, holder, pending);
  if (recipe === 'value') return equip(node, node.source, args, holder);
  const instance = construct(node, args);
  if (needs.length > node.arity) setProperties(node, instance, args);
  return equip(node, instance, args, holder);
}

export function construct({ source, arity }: Node, args: unknown[]): unknown {
  const target = source as ClassType;
  // Spreading is slower than naming the arguments, and most constructors have few.
  if (arity === 0) return new target();
  if (arity === 1) return new target(args[0]);
  if (arity === 2) return new target(args[0], args[1]);
  if (arity === 3) return new target(args[0], args[1], args[2]);
  return new target(...args.slice(0, arity));
}

export function setProperties({ needs }: Pick<Node, 'needs'>, instance: unknown, args: unknown[]): void {
  needs.forEach(({ role, name, set }, index) => {
    if (role !== 'property' || args[index] === undefined) return;
    if (set) set(instance as object, args[index]);
    else (instance as Record<string, unknown>)[name!] = args[index];
  });
}

/** Configures and counts a new value, and hands it to its holder to start and dispose. */
export function equip(node: Node, value: unknown, args: unknown[], holder: Lifetime): unknown {
  if (value === undefined) return value;
  if (node.configurers !== undefined) value = configure(node, value, args, holder);
  node.count++;
  const { root, caller } = holder.plan;
  if (holder === root || (holder !== caller && disposerOf(node, value) !== undefined)) own(node, value, args, holder);
  return value;
}

export function own(node: Node, value: unknown, args: unknown[], holder: Lifetime, abandoned = false): void {
  const isRoot = holder === holder.plan.root;
  const borrowed =
    node.recipe === 'value' || isHandedBack(node, value, args, isRoot ? holder.plan.parent : holder.plan);
  if (isRoot) holder.plan.share(value);
  if (!borrowed || node.provider.dispose || isRoot) holder.own({ node, value, borrowed, abandoned });
}

/** A factory has not made an argument that it returns. Nor has it, or a configurer, made what an `outer` root holds. */
function isHandedBack(node: Node, value: unknown, args: unknown[], outer: Plan | undefined): boolean {
  if (node.recipe === 'factory') return args.includes(value) || outer?.shares(value) === true;
  return node.configurers !== undefined && outer?.shares(value) === true;
}

function configure(node: Node, value: unknown, args: unknown[], holder: Lifetime): unknown {
  try {
    for (const { call, replace, from, to } of node.configurers!) {
      const result: unknown = call(value, ...args.slice(from, to));
      if (replace) value = result;
    }
    return value;
  } catch (error) {
    if (node.recipe !== 'value' && disposerOf(node, value)) own(node, value, args, holder, true);
    throw error;
  }
}

function callFactory(node: Node, args: unknown[], holder: Lifetime, waiting: Pending | undefined): unknown {
  const call = (): unknown => (node.source as Function).apply(undefined, args.slice(0, node.arity));
  // A watched factory needs an identity before it is known to be async. If it is not, that ends with the call.
  const pending = waiting ?? (node.watched ? new Pending(node) : undefined);
  let result: unknown;
  try {
    result = node.watched ? watch(pending!, call) : call();
  } finally {
    if (!waiting && !isPromise(result)) pending?.settle(undefined, false);
  }
  if (isPromise(result)) return awaitFactory(result, args, holder, pending ?? new Pending(node));
  node.watched = false;
  return equip(node, result, args, holder);
}

function awaitFactory(promise: Promise<unknown>, args: unknown[], holder: Lifetime, pending: Pending): Pending {
  const { node } = pending;
  begin(pending, holder);
  promise.then(
    (value) => {
      node.watched = node.needs.some(({ target }) => target?.handle);
      advance(pending, holder, () => equip(node, value, args, holder));
    },
    (error: unknown) => finish(pending, holder, error, true),
  );
  return pending;
}

function makeLater(node: Node, args: unknown[], holder: Lifetime, consumer: Node | undefined): Pending {
  const pending = new Pending(node);
  const inputs = args.filter((arg) => arg instanceof Pending);
  pending.waitsFor = [...inputs];
  pending.depth = nesting();
  begin(pending, holder);
  let left = inputs.length;
  for (const input of inputs) {
    input.listen(() => {
      if (pending.done || (!input.failed && --left > 0)) return;
      advance(pending, holder, () => {
        input.take();
        const values = args.map((arg) => (arg instanceof Pending ? arg.take() : arg));
        return create(node, values, holder, consumer, pending);
      });
    });
  }
  return pending;
}

/** Shows the work to overlapping callers, and to disposal. */
function begin(pending: Pending, holder: Lifetime): void {
  const { running } = holder.takeOn();
  if (!running.has(pending) && !pending.node.transient) holder.hold(pending.node, pending);
  running.add(pending);
}

/** Takes the next step of a `Pending`. A step that returns that same `Pending` has started an async factory. */
function advance(pending: Pending, holder: Lifetime, step: () => unknown): void {
  let value: unknown;
  try {
    value = within(pending, step);
  } catch (error) {
    return finish(pending, holder, error, true);
  }
  if (value !== pending) finish(pending, holder, value, false);
}

function finish(pending: Pending, holder: Lifetime, result: unknown, failed: boolean): void {
  const { node } = pending;
  // `set` or `clear` may have come between, and they win.
  if (!node.transient && holder.rest?.get(node) === pending) {
    if (failed) holder.release(node);
    else holder.store(node, result);
  }
  holder.takeOn().running.delete(pending);
  holder.relieve();
  pending.settle(result, failed);
}
