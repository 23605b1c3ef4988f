import { InjectorError } from '../../reflection/errors.js';
import type { InjectorContext } from '../context.js';
import type { Node } from '../plan/node.js';
import type { Plan } from '../plan/plan.js';
import type { Pending } from './pending.js';

/** A node has neither a value, nor the lack of one, nor a value on its way. */
export const UNMADE: unique symbol = Symbol();

/** A value that a lifetime must start or dispose. */
export interface Made {
  readonly node: Node;
  readonly value: unknown;
  /** Somebody else made it, so only the provider's own `dispose` applies. */
  readonly borrowed: boolean;
  /** Configuring it failed. It is disposed, but never started. */
  readonly abandoned?: boolean;
}

/** What a lifetime must see to before it ends. Most scopes never have one. */
export interface Duties {
  made: Made[];
  readonly running: Set<Pending>;
  closing?: Promise<unknown[]>;
}

/** Where values are kept, and what ends with them: one scope, or the root of a plan. */
export class Lifetime {
  /** By `Node.slot`. A singleton's value is on its node. */
  readonly values: unknown[];
  /** What does not fit there: a `Pending`, a cached `undefined`, or the value of another plan's node. */
  rest: Map<Node, unknown> | undefined = undefined;
  duties: Duties | undefined = undefined;
  context: InjectorContext | undefined = undefined;
  closed = false;
  /** Its plan, as long as `values` tells the whole story: it is open and has no `rest`. Fast paths test just this. */
  direct: Plan | undefined;

  constructor(
    readonly name: string,
    readonly plan: Plan,
    size: number,
  ) {
    this.direct = plan;
    // V8 allocates an array of constant length inline, and most scopes are small.
    // oxlint-disable-next-line no-new-array -- Array.from is several times slower, and this runs for each request.
    this.values = size <= 6 ? new Array(6) : new Array(size);
  }

  close(): void {
    this.closed = true;
    this.direct = undefined;
  }

  checkOpen(): void {
    if (this.closed || this.plan.root.closed) throw disposedError(this.name);
  }

  /** The value or `Pending` of a node that lives here, or `UNMADE`. */
  peek(node: Node): unknown {
    const value = node.slot < 0 ? node.value : node.table.plan === this.plan ? this.values[node.slot] : undefined;
    if (value !== undefined) return value;
    return this.rest?.has(node) ? this.rest.get(node) : UNMADE;
  }

  store(node: Node, value: unknown): void {
    if (this.rest !== undefined) this.release(node);
    if (node.slot < 0) node.value = value;
    else if (node.table.plan === this.plan) this.values[node.slot] = value;
    else return this.hold(node, value);
    // A factory that gave no value is not asked again. `useValue: undefined` costs nothing to read again.
    if (value === undefined && (node.recipe !== 'value' || node.source !== undefined)) this.hold(node, value);
  }

  /** `set`. */
  assign(node: Node, value: unknown): void {
    if (node.provider.dispose !== undefined && value !== undefined && this.peek(node) !== value) {
      this.own({ node, value, borrowed: true });
    }
    this.store(node, value);
  }

  forget(node: Node): void {
    node.value = undefined;
    this.release(node);
  }

  hold(node: Node, entry: unknown): void {
    (this.rest ??= new Map()).set(node, entry);
    this.direct = undefined;
  }

  release(node: Node): void {
    if (!this.rest?.delete(node) || this.rest.size > 0) return;
    this.rest = undefined;
    if (!this.closed) this.direct = this.plan;
  }

  own(made: Made): void {
    if (this !== this.plan.caller) this.takeOn().made.push(made);
  }

  /** From now on the root must close this scope, if nobody else does. Until now nothing referred to it. */
  takeOn(): Duties {
    const { root, caller, openScopes } = this.plan;
    if (this === caller) return root.takeOn();
    if (this !== root) openScopes.add(this);
    return (this.duties ??= { made: [], running: new Set() });
  }

  /** Lets the root forget a scope that has nothing left to see to. */
  relieve(): void {
    if (this.duties?.made.length === 0 && this.duties.running.size === 0) this.plan.openScopes.delete(this);
  }
}

export function disposedError(scope?: string): InjectorError {
  return new InjectorError(`The ${scope ? `scope "${scope}"` : 'container'} is disposed. Make a new one.`);
}
