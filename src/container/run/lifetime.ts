import { InjectorError } from '../../reflection/errors.js';
import type { InjectorContext } from '../context.js';
import type { Node } from '../plan/node.js';
import type { Plan } from '../plan/plan.js';
import type { Pending } from './pending.js';

/** A node has neither a value, nor the lack of one, nor a value on its way. */
export const UNMADE: unique symbol = Symbol();

/** How many of a lifetime's slots are fields. */
const FIELDS = 6;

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
  /** While its values are being disposed: the one that a node had when lookups ended, or `UNMADE`. */
  lastValueOf?: (node: Node) => unknown;
}

/** Where values are kept, and what ends with them: one scope, or the root of a plan. */
export class Lifetime {
  // Scoped values, by `Node.slot`; a singleton's is on its node. The first few are fields, so that a small scope is one
  // allocation and generated code needs no bounds check. An array for all made a request a fifth slower.
  private slot0: unknown = undefined;
  private slot1: unknown = undefined;
  private slot2: unknown = undefined;
  private slot3: unknown = undefined;
  private slot4: unknown = undefined;
  private slot5: unknown = undefined;
  private moreSlots: unknown[] | undefined;
  /** What does not fit there: a `Pending`, a cached `undefined`, or the value of another plan's node. */
  rest: Map<Node, unknown> | undefined = undefined;
  duties: Duties | undefined = undefined;
  context: InjectorContext | undefined = undefined;
  closed = false;
  /** Its plan, as long as the slots tell the whole story: it is open and has no `rest`. Fast paths test just this. */
  direct: Plan | undefined;

  constructor(
    readonly name: string,
    readonly plan: Plan,
    size: number,
  ) {
    this.direct = plan;
    // oxlint-disable-next-line no-new-array -- Array.from is several times slower, and this runs for each request.
    this.moreSlots = size > FIELDS ? new Array(size - FIELDS) : undefined;
  }

  read(slot: number): unknown {
    if (slot >= FIELDS) return this.moreSlots?.[slot - FIELDS];
    if (slot < 3) return slot === 0 ? this.slot0 : slot === 1 ? this.slot1 : this.slot2;
    return slot === 3 ? this.slot3 : slot === 4 ? this.slot4 : this.slot5;
  }

  write(slot: number, value: unknown): void {
    if (slot === 0) this.slot0 = value;
    else if (slot === 1) this.slot1 = value;
    else if (slot === 2) this.slot2 = value;
    else if (slot === 3) this.slot3 = value;
    else if (slot === 4) this.slot4 = value;
    else if (slot === 5) this.slot5 = value;
    else (this.moreSlots ??= [])[slot - FIELDS] = value;
  }

  close(): void {
    this.closed = true;
    this.direct = undefined;
  }

  checkOpen(): void {
    if (this.closed || this.plan.root.closed) throw disposedError(this.plan.root.closed ? '' : this.name);
  }

  /** The value or `Pending` of a node that lives here, or `UNMADE`. */
  peek(node: Node): unknown {
    const value = node.slot < 0 ? node.value : node.table.plan === this.plan ? this.read(node.slot) : undefined;
    if (value !== undefined) return value;
    return this.rest?.has(node) ? this.rest.get(node) : UNMADE;
  }

  store(node: Node, value: unknown): void {
    if (this.rest !== undefined) this.release(node);
    if (node.slot < 0) node.value = value;
    else if (node.table.plan === this.plan) this.write(node.slot, value);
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

/** `read` and `write` as source code, for a lifetime named `holder`. */
export function slotSource(slot: number, value: string): { read: string; write: string } {
  return slot < FIELDS
    ? { read: `holder.slot${slot}`, write: `holder.slot${slot} = ${value}` }
    : { read: `holder.moreSlots?.[${slot - FIELDS}]`, write: `holder.write(${slot}, ${value})` };
}

export function disposedError(scope?: string): InjectorError {
  return new InjectorError(`The ${scope ? `scope "${scope}"` : 'container'} is disposed. Make a new one.`);
}
