import type { Node } from '../plan/node.js';
import { asyncDispose, dispose } from './disposal.js';
import { cycleError } from './hidden-cycles.js';
import { interpret } from './interpreter.js';
import type { Lifetime } from './lifetime.js';
import { acceptResult, isPromise, make, own } from './make.js';
import { Pending } from './pending.js';

/** The most nodes that one function makes inline. The interpreter makes the rest. */
const INLINE_LIMIT = 120;

let forbidden = false;

/** Whether a result needs the general path: it is no value, or not one yet. */
function isGap(value: unknown): boolean {
  return value === undefined || value instanceof Pending;
}

function reentered(node: Node): never {
  throw cycleError([node, node]);
}

/**
 * Writes what a person would write to make a node by hand: `new` and calls, in the interpreter's order. It holds no
 * rule of its own. Whatever is unusual goes back to the interpreter, and once a result is a gap, `gap` sends every
 * later step through `make`. All values reach the code as arguments, so no user text is ever part of it.
 *
 * Undefined where code generation is forbidden.
 */
export function generate(
  target: Node,
  run: (node: Node, holder: Lifetime, wait: boolean) => unknown,
  deliver: (node: Node, result: unknown, holder: Lifetime, wait: boolean) => unknown,
): Node['compiled'] {
  if (forbidden) return undefined;
  const { plan } = target.table;
  const helpers = { run, deliver, interpret, make, acceptResult, isPromise, isGap, own, reentered, plan };
  const names = new Map<unknown, string>(Object.entries(helpers).map(([name, value]) => [value, name]));
  const nameOf = (value: unknown): string => {
    if (value !== undefined && !names.has(value)) names.set(value, `c${names.size}`);
    return names.get(value) ?? 'undefined';
  };
  const inlined = new Set<Node>();
  let variables = 0;

  /** The statements that put a node's value into the variable `v`. */
  function resolve(node: Node, v: string, consumer: Node | undefined): string {
    const n = nameOf(node);
    const general = `if (isGap(${v} = interpret(${n}, holder, ${nameOf(consumer)}))) gap = true;`;
    const isLocal = node.table.plan === plan;
    const inline = isLocal && variables < INLINE_LIMIT && node.recipe !== 'value';
    if (node.transient) return inline ? create(node, v, consumer) : general;
    if (node.scope === '') return `if ((${v} = ${n}.value) === undefined) ${general}`;
    if (!isLocal) return general;
    const missing = `if ((${v} = values[${node.slot}]) === undefined)`;
    // Where it is needed a second time, it has nearly always been made by then.
    if (!inline || inlined.has(node)) return `${missing} ${general}`;
    inlined.add(node);
    return `${missing} { if (holder.rest !== undefined) { ${general} } else {\n${create(node, v, consumer)}} }`;
  }

  function create(node: Node, v: string, consumer: Node | undefined): string {
    const n = nameOf(node);
    let code = '';
    const args = node.needs.map(({ target: child }) => {
      if (!child) return 'undefined';
      const arg = `v${++variables}`;
      code += `let ${arg}; ${resolve(child, arg, node.consumerOf(child, consumer))}\n`;
      return arg;
    });
    const general = `if (isGap(${v} = make(${n}, [${args}], holder, ${nameOf(consumer)}))) gap = true;`;
    const isClass = node.recipe === 'class';
    const plain = (isClass || node.recipe === 'factory') && !node.watched && !node.configurers;
    if (!plain || args.length > node.arity) return code + general;

    const disposable = node.provider.dispose
      ? 'true'
      : `(${v}?.[${nameOf(asyncDispose)}] !== undefined || ${v}?.[${nameOf(dispose)}] !== undefined)`;
    const slot = `values[${node.slot}]`;
    const keep =
      `${n}.count++; if (${disposable}) own(${n}, ${v}, [${args}], holder);` +
      (node.transient ? '' : ` if (${slot} !== undefined) reentered(${n}); ${slot} = ${v};`);
    const accept = `if (${v} === undefined || isPromise(${v})) { ${v} = acceptResult(${n}, ${v}, [${args}], holder); gap = true; }`;
    const call = `${v} = ${isClass ? 'new ' : ''}${nameOf(node.source)}(${args});`;
    return `${code}if (gap) { ${general} } else { ${call} ${isClass ? keep : `${accept} else { ${keep} }`} }\n`;
  }

  // `busy` sends a lookup that comes back here from inside a constructor to the interpreter, which can tell a cycle.
  const self = nameOf(target);
  const body = resolve(target, 'v0', undefined);
  const source = `'use strict';
    const [${[...names.values()]}] = constants;
    const state = { busy: 0 };
    return function resolve(holder, wait) {
      if (state.busy === 1 || holder.direct !== plan) return run(${self}, holder, wait);
      const values = holder.values;
      let gap = false, v0;
      state.busy = 1;
      try {\n${body}} finally { state.busy = 0; }
      return gap ? deliver(${self}, v0, holder, wait) : v0;
    };`;
  try {
    return new Function('constants', source)([...names.keys()]) as Node['compiled'];
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    forbidden = true;
    return undefined;
  }
}
