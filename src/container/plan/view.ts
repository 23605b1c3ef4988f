import { missingTypeArgument } from '../../reflection/type.js';
import { ServiceNotFoundError } from '../errors.js';
import { tokenLabel } from '../tokens.js';
import type { Token } from '../tokens.js';
import { likelyFix } from './faults.js';
import { need } from './node.js';
import type { Node } from './node.js';
import type { Table } from './table.js';

/** A `Type` that is made anew for each call never comes again, so what is remembered needs a bound. */
const SPARE_ENTRIES = 4096;

/** What `get` sees from one module in one scope. It remembers the node for each token. */
export class View {
  /** How many values a scope of this name has room for. */
  readonly size: number;
  private readonly nodes = new Map<unknown, Node>();

  constructor(
    readonly table: Table,
    readonly scope: string,
  ) {
    this.size = table.plan.scopeSizes.get(scope) ?? 0;
  }

  find(token: unknown): Node | undefined {
    return this.nodes.get(token) ?? this.search(token);
  }

  notFound(token: unknown, asker?: string): ServiceNotFoundError {
    const label = tokenLabel(token as Token);
    const forWhom = asker ? `, which ${asker} asks for` : '';
    return new ServiceNotFoundError(
      this.find(token)
        ? `${label}${forWhom} has no value: its provider gave undefined, and nothing was set.`
        : `Nothing provides ${label}${forWhom}. ${likelyFix(need('get', { token }), this.table, this.scope)}`,
    );
  }

  private search(token: unknown): Node | undefined {
    const { plan } = this.table;
    const wanted = need('get', { token: token ?? missingTypeArgument('get'), optional: true });
    plan.answer(this.table, this.scope, 'get', wanted);
    const node = wanted.target;
    if (node && this.nodes.size < plan.nodes.length + SPARE_ENTRIES) this.nodes.set(token, node);
    return node;
  }
}
