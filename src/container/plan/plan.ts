import type { Problem } from '../../reflection/errors.js';
import type { BuildContext } from '../build-context.js';
import { problemsError } from '../errors.js';
import type { InjectorModule } from '../module.js';
import type { Scope } from '../resolvers.js';
import { Lifetime } from '../run/lifetime.js';
import type { Token } from '../tokens.js';
import { refuseConfigProviders } from './config-providers.js';
import { assignConfigurers } from './configurers.js';
import type { PlacedEntry } from './configurers.js';
import { checkCycles } from './cycles.js';
import { carryExports } from './exports.js';
import type { Identities } from './identities.js';
import { Keys } from './keys.js';
import { tie } from './knots.js';
import { answer, link } from './link.js';
import { Node } from './node.js';
import type { Need } from './node.js';
import { applyOverrides } from './overrides.js';
import { register } from './register.js';
import { problemsOf } from './report.js';
import type { Fault } from './report.js';
import { Table } from './table.js';
import { forgetTags, indexTags } from './tags.js';
import type { TagMembers } from './tags.js';
import { importsFirst, topOf } from './tree.js';

const NO_ENTRIES: readonly PlacedEntry[] = [];

/** The lifetimes of scope objects that users made themselves. */
const adoptedScopes = new WeakMap<Scope, Lifetime>();

/** A module tree as one graph of nodes. The checks, the graph picture and both executors read this and nothing else. */
export class Plan {
  readonly top: InjectorModule;
  /** The plan of a built module that this tree hangs under. */
  readonly parent: Plan | undefined;
  readonly keys: Keys;
  /** Each module after its imports. */
  readonly tables = new Map<InjectorModule, Table>();
  readonly nodes: Node[] = [];
  readonly tags: Map<unknown, TagMembers[]>;
  readonly scopeSizes = new Map<string, number>();
  hasOverrides: boolean;
  hasConfig: boolean;
  /** A `Lazy` was handed out, so the order of making no longer puts dependencies first. */
  hasLazy = false;
  /** What was found wrong since the last `prepare`. */
  faults: Fault[] = [];

  /** Keeps the singletons, and the transients made for them. */
  readonly root: Lifetime = new Lifetime('', this, 0);
  /** Stands for whoever asks at the root. Transients made for it are not kept. */
  readonly caller: Lifetime = new Lifetime('', this, 0);
  /** The scopes that have something to dispose or to wait for. */
  readonly openScopes = new Set<Lifetime>();
  /** The nodes that have generated code. */
  readonly hot: Node[] = [];
  started?: Promise<void>;
  /** What disposal is waiting for. */
  waitingFor?: Node;

  /** The objects that the root holds, which outlive every scope. */
  private readonly shared = new WeakSet<object>();
  private configurers?: Map<Node, PlacedEntry[]>;
  /** The nodes linked since the last `prepare`. */
  private fresh: Node[] = [];

  /** Indexes the tree that `module` belongs to. It links nothing yet. */
  constructor(
    module: InjectorModule,
    readonly context: BuildContext,
    identities?: Identities,
  ) {
    this.top = topOf(module);
    const above = this.top.parent?.table;
    this.parent = above?.plan;
    this.keys = new Keys(this.parent?.keys.identities ?? identities, this.parent?.keys);
    // Disposal orders nodes by id, and may meet those of the parent.
    context.providerIndex.offset += this.parent?.context.providerIndex.offset ?? 0;
    this.hasOverrides = this.parent?.hasOverrides ?? false;
    this.hasConfig = this.parent?.hasConfig ?? false;

    for (const own of importsFirst(this.top)) this.tables.set(own, new Table(this, own));
    const tables = [...this.tables.values()];
    forgetTags(this);
    for (const table of tables) {
      table.parent = this.tables.get(table.module.parent!) ?? above;
      this.hasConfig ||= table.module.configDefinition !== undefined;
      register(table, table.module.providers, 'Provider');
    }
    carryExports(tables);
    if (this.hasConfig) refuseConfigProviders(this);
    applyOverrides(tables);
    this.tags = indexTags(this);
  }

  include(node: Node): void {
    this.nodes.push(node);
    if (node.scope === '') return;
    const size = this.scopeSizes.get(node.scope) ?? 0;
    node.slot = node.transient ? -1 : size;
    this.scopeSizes.set(node.scope, node.transient ? size : size + 1);
  }

  scopeNames(): string[] {
    return [...this.scopeSizes.keys(), ...(this.parent?.scopeNames() ?? [])];
  }

  /** Links and checks every provider that is in force. */
  prepareAll(): Problem[] {
    this.configurers = assignConfigurers(this);
    return this.prepare(this.nodes.filter(({ replacement, dormant }) => !replacement && !dormant));
  }

  /**
   * Answers a need that arises after the build, from a module and a scope, and throws what it finds wrong. It gives a
   * node that stands for the asker and has that one need.
   */
  answer(table: Table, scope: string, asker: Token, wanted: Need): Node {
    const stand = new Node(-1, table, { provide: asker }, { key: undefined }, 'derived', undefined, scope, false);
    stand.needs = [wanted];
    answer(stand, wanted);
    const { target } = wanted;
    const { doubts } = this.keys.identities;
    if (target?.linked && this.faults.length + doubts.length === 0) return stand;
    const problems = [...this.prepare(target ? [target] : []), ...doubts.splice(0)];
    if (problems.length > 0) throw problemsError(problems);
    return stand;
  }

  link(node: Node): void {
    if (node.linked) return;
    node.linked = true;
    this.fresh.push(node);
    link(node);
  }

  configurersOf(node: Node): readonly PlacedEntry[] {
    return this.configurers?.get(node) ?? NO_ENTRIES;
  }

  fault(node: Node, problem: Problem, edge?: Need, culprit?: Node): void {
    this.faults.push({ node, edge, culprit, table: node.table, problem });
  }

  report(kind: Problem['kind'], message: string, fix: string, table: Table): void {
    this.faults.push({ table, problem: { kind, message, fix } });
  }

  holderOf(scope: Scope | undefined): Lifetime {
    if (scope === undefined) return this.caller;
    if (scope instanceof Lifetime) return scope;
    if (!adoptedScopes.has(scope)) adoptedScopes.set(scope, new Lifetime(scope.name, this, 0));
    return adoptedScopes.get(scope)!;
  }

  share(value: unknown): void {
    if (Object(value) === value) this.shared.add(value as object);
  }

  shares(value: unknown): boolean {
    return this.shared.has(value as object) || this.parent?.shares(value) === true;
  }

  /** Drops the singletons of a module's tree, or of all. */
  forget(within?: Table): void {
    for (const node of this.nodes) if (!within || node.table.isWithin(within)) this.root.forget(node);
  }

  /** Takes away every way to a value that does not check whether the root is disposed. */
  close(): void {
    this.caller.close();
    this.forget();
    for (const node of this.hot.splice(0)) node.compiled = undefined;
    for (const { views } of this.tables.values()) for (const view of views.values()) view.close();
  }

  /** Links these nodes and all that they reach. If anything is wrong they stay unlinked, and fail again next time. */
  private prepare(roots: readonly Node[]): Problem[] {
    for (const node of roots) this.link(node);
    for (const node of this.fresh) for (const { target } of node.edges) if (target) this.link(target);
    const { fresh } = this;
    const knots = checkCycles(fresh);
    // A fault goes to its node's plan, but it is this lookup that must fail.
    for (const { table } of this.parent ? fresh : []) {
      if (table.plan !== this) this.faults.push(...table.plan.faults.splice(0));
    }
    const problems = problemsOf(this.faults, fresh);
    if (problems.length === 0) knots.forEach(tie);
    else for (const node of fresh) Object.assign(node, { linked: false, end: undefined });
    this.fresh = [];
    if (this.top.table) this.faults = [];
    return problems;
  }
}
