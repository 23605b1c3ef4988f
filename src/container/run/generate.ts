import type { Node } from '../plan/node.js';
import { asyncDispose, dispose } from './disposal.js';
import { interpret } from './interpreter.js';
import { slotSource } from './lifetime.js';
import { acceptResult, isPromise, make, own } from './make.js';
import { isGap, reentered } from './outline.js';
import type { Exits, Step } from './outline.js';

let forbidden = false;

/**
 * Writes an outline as what a person would write by hand: `new` and calls. Every value reaches the code as an argument,
 * so no user text is ever part of it. Undefined where code generation is forbidden.
 */
export function generate(root: Step, exits: Exits): Node['compiled'] {
  if (forbidden) return undefined;
  const { plan } = root.node.table;
  const helpers = { ...exits, interpret, make, acceptResult, isPromise, isGap, own, reentered, plan };
  const names = new Map<unknown, string>(Object.entries(helpers).map(([name, value]) => [value, name]));
  const nameOf = (value: unknown): string => {
    if (value !== undefined && !names.has(value)) names.set(value, `c${names.size}`);
    return names.get(value) ?? 'undefined';
  };
  let variables = 0;

  /** The statements that put a step's value into the variable `v`. */
  function resolve(step: Step, v: string): string {
    const { node, how } = step;
    const n = nameOf(node);
    const general = `if (isGap(${v} = interpret(${n}, holder, ${nameOf(step.consumer)}))) gap = true;`;
    if (node.transient) return how === 'interpret' ? general : create(step, v);
    if (node.scope === '') return `if ((${v} = ${n}.value) === undefined) ${general}`;
    if (node.table.plan !== plan) return general;
    const missing = `if ((${v} = ${slotSource(node.slot, v).read}) === undefined)`;
    if (how === 'interpret') return `${missing} ${general}`;
    return `${missing} { if (holder.rest !== undefined) { ${general} } else {\n${create(step, v)}} }`;
  }

  function create({ node, consumer, how, inputs }: Step, v: string): string {
    const n = nameOf(node);
    let code = '';
    const args = inputs.map((input) => {
      if (!input) return 'undefined';
      const arg = `v${++variables}`;
      code += `let ${arg}; ${resolve(input, arg)}\n`;
      return arg;
    });
    const general = `if (isGap(${v} = make(${n}, [${args}], holder, ${nameOf(consumer)}))) gap = true;`;
    if (how === 'make') return code + general;

    const disposable = node.provider.dispose
      ? 'true'
      : `${v}?.[${nameOf(asyncDispose)}] !== undefined || ${v}?.[${nameOf(dispose)}] !== undefined`;
    const { read, write } = slotSource(node.slot, v);
    const store = node.transient ? '' : `if (${read} !== undefined) reentered(${n}); ${write};`;
    const keep = `${n}.count++; if (${disposable}) own(${n}, ${v}, [${args}], holder); ${store}`;
    const call = `${nameOf(node.source)}(${args})`;
    const direct =
      how === 'new'
        ? `${v} = new ${call}; ${keep}`
        : `${v} = ${call}; if (${v} !== undefined && !isPromise(${v})) { ${keep} }
           else { ${v} = acceptResult(${n}, ${v}, [${args}], holder); gap = true; }`;
    return `${code}if (gap) { ${general} } else { ${direct} }\n`;
  }

  // `busy` sends a lookup that comes back here from inside a constructor to the interpreter, which can tell a cycle.
  const self = nameOf(root.node);
  const body = resolve(root, 'v0');
  const source = `'use strict';
    const [${[...names.values()]}] = constants;
    const state = { busy: 0 };
    return function resolve(holder, wait) {
      if (state.busy === 1 || holder.direct !== plan) return run(${self}, holder, wait);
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
