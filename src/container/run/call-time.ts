import type { TypeNode } from '../../reflection/descriptor.js';
import type { Problem } from '../../reflection/errors.js';
import { typeText, unaliased } from '../../reflection/nodes.js';
import type { ClassType } from '../../reflection/type.js';
import { untypedFault } from '../plan/faults.js';
import type { Need, Node } from '../plan/node.js';
import { classSignature, memberNeeds } from '../plan/signature.js';
import type { Table } from '../plan/table.js';
import { tokenLabel } from '../tokens.js';
import type { Token } from '../tokens.js';
import { run } from './execute.js';
import { UNMADE } from './lifetime.js';
import type { Lifetime } from './lifetime.js';
import { noValueError, setProperties } from './make.js';
import { Pending } from './pending.js';

function valueOf(asker: Node, wanted: Need, holder: Lifetime): unknown {
  const value = wanted.target && valueOfNode(wanted.target, holder, asker);
  if (value === undefined && !wanted.optional) throw noValueError(asker, wanted);
  return value;
}

/** While a lifetime is being disposed it makes nothing, but what it has can still be had. */
function valueOfNode(node: Node, holder: Lifetime, asker: Node): unknown {
  const lastValueOf = holder.duties?.lastValueOf;
  const last = lastValueOf ? lastValueOf(node) : UNMADE;
  return last === UNMADE || last instanceof Pending ? run(node, holder, false, asker) : last;
}

/** The function that a `Lazy<T>` injects. */
export function lazy(asker: Node, wanted: Need, holder: Lifetime): () => unknown {
  holder.plan.hasLazy = true;
  let value: unknown;
  return () => (value === undefined ? (value = valueOf(asker, wanted, holder)) : value);
}

/** A need that is resolved when a function is called, in whichever scope it is called in. */
export interface CallSite {
  /** Throws unless the need can be answered in some scope. */
  check(): void;
  resolve(holder: Lifetime): unknown;
}

export function callSite(table: Table, caller: Token, wanted: Need): CallSite {
  const { plan } = table;
  const answers = new Map<string, Node>();
  const askerIn = (scope: string): Node => {
    if (!answers.has(scope)) answers.set(scope, plan.answer(table, scope, caller, { ...wanted }));
    return answers.get(scope)!;
  };
  return {
    check(): void {
      const errors: unknown[] = [];
      for (const scope of ['', ...plan.scopeNames()]) {
        try {
          return void askerIn(scope);
        } catch (error) {
          errors.push(error);
        }
      }
      throw errors[0];
    },
    resolve(holder: Lifetime): unknown {
      const asker = askerIn(table.view(holder.name).scope);
      return valueOf(asker, asker.needs[0], holder);
    },
  };
}

/** What a `PartialFactory` calls, or why there can be none for this type. */
export function partialBuilder(
  table: Table,
  type: TypeNode,
): ((partial: object, holder: Lifetime) => object) | Problem {
  const label = typeText(type);
  type = unaliased(type);
  const declaration = type.kind === 'ref' ? type.declaration?.() : undefined;
  const target = declaration?.value?.() as ClassType | undefined;
  const members = declaration?.kind === 'class' ? undefined : memberNeeds(type);
  if (!target && !members) {
    const reason = declaration?.unreachable ?? (type.kind === 'opaque' ? type.reason : 'is no class or object type');
    return { kind: 'invalid', message: `No factory can make ${label}.`, fix: `${label} ${reason}.` };
  }
  const { parameters, properties } = target
    ? classSignature(target, table.plan.keys, undefined, type.kind === 'ref' ? type.args : undefined)
    : { parameters: [], properties: members!.map((member): Need => ({ ...member, role: 'property' })) };
  if (typeof parameters === 'function') return untypedFault(tokenLabel(parameters));

  const needs = [...parameters, ...properties];
  const sites = needs.map((wanted) => callSite(table, target ?? label, wanted));
  return (partial = {}, holder) => {
    const given = new Map<string | undefined, unknown>(Object.entries(partial));
    const args = needs.map(({ name }, at) =>
      given.get(name) === undefined ? sites[at].resolve(holder) : given.get(name),
    );
    const instance = target ? new target(...args.slice(0, parameters.length)) : {};
    setProperties({ needs }, instance, args);
    for (const name of ['__proto__', ...needs.map((wanted) => wanted.name)]) given.delete(name);
    return Object.assign(instance, Object.fromEntries(given));
  };
}
