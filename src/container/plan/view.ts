import { missingTypeArgument } from '../../reflection/type.js';
import { ServiceNotFoundError } from '../errors.js';
import { tokenLabel } from '../tokens.js';
import type { Token } from '../tokens.js';
import { likelyFix, refuseUnfollowed } from './faults.js';
import { need } from './node.js';
import type { Node } from './node.js';
import type { Plan } from './plan.js';
import type { Table } from './table.js';

/** A `Type` that is made anew for each call never comes again, so what is remembered needs a bound. */
const SPARE_ENTRIES = 4096;

const NO_TOKEN = {};

/** What `get` sees from one module in one scope. It remembers the node for each token. */
export class View {
  /** How many values a scope of this name has room for. */
  readonly size: number;
  readonly plan: Plan;
  // A server sets and gets the same tokens request after request, and a comparison is cheaper than a lookup. So the
  // last token that was set, and the last that had to be made, are kept at hand.
  setToken: unknown = NO_TOKEN;
  setSlot = 0;
  private madeToken: unknown = NO_TOKEN;
  private madeNode: Node | undefined = undefined;
  private readonly nodes = new Map<unknown, Node>();

  constructor(
    readonly table: Table,
    readonly scope: string,
  ) {
    this.plan = table.plan;
    this.size = table.plan.scopeSizes.get(scope) ?? 0;
  }

  find(token: unknown): Node | undefined {
    if (token === this.madeToken) return this.madeNode;
    const node = this.nodes.get(token) ?? this.search(token);
    if (node !== undefined && node.compiled !== undefined) this.noteMade(token, node);
    return node;
  }

  /** Lets the next `set` of this token write straight to its slot, if there is no more to it than that. */
  noteSet(token: unknown, node: Node): void {
    if (node.slot < 0 || node.table.plan !== this.plan || node.provider.dispose) return;
    this.setToken = token;
    this.setSlot = node.slot;
  }

  /** Ends that, for a container that is disposed. */
  close(): void {
    this.setToken = NO_TOKEN;
  }

  notFound(token: unknown, asker?: string): never {
    const label = tokenLabel(token as Token);
    const forWhom = asker ? `, which ${asker} asks for` : '';
    throw new ServiceNotFoundError(
      this.find(token)
        ? `${label}${forWhom} has no value: its provider gave undefined, and nothing was set.`
        : `Nothing provides ${label}${forWhom}. ${likelyFix(need('get', { token }), this.table, this.scope)}`,
    );
  }

  private noteMade(token: unknown, node: Node): void {
    this.madeToken = token;
    this.madeNode = node;
  }

  private search(token: unknown): Node | undefined {
    const { plan } = this;
    const wanted = need('get', { token: token ?? missingTypeArgument('get'), optional: true });
    plan.answer(this.table, this.scope, 'get', wanted);
    const node = wanted.target;
    if (!node) refuseUnfollowed(token);
    if (node && this.nodes.size < plan.nodes.length + SPARE_ENTRIES) this.nodes.set(token, node);
    return node;
  }
}
