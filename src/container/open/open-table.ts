import { problemsError } from '../errors.js';
import type { InjectorModule } from '../module.js';
import type { Key } from '../plan/keys.js';
import { register } from '../plan/register.js';
import { Table } from '../plan/table.js';
import type { Match } from '../plan/table.js';
import { View } from '../plan/view.js';
import type { NormalizedProvider } from '../providers.js';
import type { OpenPlan } from './open-plan.js';

/** A table that takes providers at any time, and also looks into other such tables. It has no scopes. */
export class OpenTable extends Table {
  /** Where it looks, in order: itself, then its sources depth first. */
  private readonly reach: readonly OpenTable[];
  private own: Table;
  revision = 0;
  /** The sum of the revisions in reach when `current` was made. Sources do not know their users, which may be many. */
  private seen = -1;
  private current: View | undefined = undefined;

  constructor(
    override readonly plan: OpenPlan,
    module: InjectorModule,
    sources: readonly OpenTable[],
  ) {
    super(plan, module);
    this.reach = [...new Set([this, ...sources.flatMap(({ reach }) => reach)])];
    this.own = new Table(plan, module);
  }

  /** Adds providers, each in place of any earlier one for its token. */
  register(providers: readonly NormalizedProvider[]): void {
    const { plan } = this;
    register(this.own, providers, 'Provider', this);
    this.revision++;
    if (this.own.nodes.some(({ replacement }) => replacement)) this.dropReplaced();
    if (plan.faults.length > 0) throw problemsError(plan.faults.splice(0).map(({ problem }) => problem));
  }

  /** The fewest inheritance steps win wherever they are, so a subclass never hides the very token that was asked for. */
  override matches(key: Key): readonly Match[] {
    return this.reach.flatMap(({ own }) => own.matches(key)).sort((a, b) => a.steps - b.steps);
  }

  override view(): View {
    let revisions = 0;
    for (const table of this.reach) revisions += table.revision;
    if (revisions !== this.seen) {
      this.seen = revisions;
      this.current = new View(this, '');
      this.plan.unlink();
      for (const source of this.reach) source.view();
    }
    return this.current!;
  }

  /** Without this, registering one token over and over would cost more each time. */
  private dropReplaced(): void {
    const { plan } = this;
    const kept = this.own.nodes.filter(({ replacement }) => !replacement);
    this.own = new Table(plan, this.module);
    plan.nodes.length = 0;
    for (const node of kept) {
      this.own.add(node);
      plan.include(node);
    }
  }
}
