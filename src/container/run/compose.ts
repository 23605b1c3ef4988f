import type { ClassType } from '../../reflection/type.js';
import type { Node } from '../plan/node.js';
import { disposerOf } from './disposal.js';
import { interpret } from './interpreter.js';
import type { Lifetime } from './lifetime.js';
import { make } from './make.js';
import { isGap, reentered } from './outline.js';
import type { Exits, Step } from './outline.js';

type Closure = (holder: Lifetime) => unknown;

const absent: Closure = () => undefined;

/** Where code generation is forbidden: an outline as closures, step for step what generate.ts writes. */
export function compose(root: Step, { run, deliver }: Exits): NonNullable<Node['compiled']> {
  const { plan } = root.node.table;
  let busy = false;
  let gap = false;
  const noted = (value: unknown): unknown => {
    gap ||= isGap(value);
    return value;
  };

  function resolve(step: Step): Closure {
    const { node, consumer, how } = step;
    const general: Closure = (holder) => noted(interpret(node, holder, consumer));
    const fresh = how === 'interpret' ? general : create(step);
    if (node.transient || node.table.plan !== plan) return fresh;
    if (node.scope === '') return (holder) => node.value ?? general(holder);
    const { slot } = node;
    return (holder) => {
      const value = holder.read(slot);
      return value !== undefined ? value : holder.rest === undefined ? fresh(holder) : general(holder);
    };
  }

  function create({ node, consumer, how, inputs }: Step): Closure {
    const closures = inputs.map((input) => (input ? resolve(input) : absent));
    const general = (holder: Lifetime, args: unknown[]): unknown => noted(make(node, args, holder, consumer));
    if (how !== 'new') return (holder) => general(holder, resolveAll(closures, holder));

    const target = node.source as ClassType;
    const keep = (holder: Lifetime, value: unknown): unknown => {
      node.count++;
      if (holder !== plan.caller && disposerOf(node, value)) holder.own({ node, value, borrowed: false });
      if (node.transient) return value;
      if (holder.read(node.slot) !== undefined) reentered(node);
      holder.write(node.slot, value);
      return value;
    };
    // Most constructors have few parameters, and naming them saves an array and a spread.
    const [first, second] = closures;
    if (closures.length === 0) return (holder) => keep(holder, new target());
    if (closures.length > 2) {
      return (holder) => {
        const args = resolveAll(closures, holder);
        return gap ? general(holder, args) : keep(holder, new target(...args));
      };
    }
    return (holder) => {
      const a = first(holder);
      if (second === undefined) return gap ? general(holder, [a]) : keep(holder, new target(a));
      const b = second(holder);
      return gap ? general(holder, [a, b]) : keep(holder, new target(a, b));
    };
  }

  const resolveRoot = resolve(root);
  return (holder, wait, node) => {
    if (busy || holder.direct !== plan) return run(node, holder, wait);
    busy = true;
    gap = false;
    let value: unknown;
    try {
      value = resolveRoot(holder);
    } finally {
      busy = false;
    }
    return gap ? deliver(node, value, holder, wait) : value;
  };
}

function resolveAll(closures: readonly Closure[], holder: Lifetime): unknown[] {
  return closures.map((closure) => closure(holder));
}
