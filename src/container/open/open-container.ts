import { InjectorModule } from '../module.js';
import type { NormalizedProvider } from '../providers.js';
import { obtain } from '../resolvers.js';
import { awaited } from '../run/pending.js';
import { OpenPlan } from './open-plan.js';
import { OpenTable } from './open-table.js';

/** An empty parent of them all, through which their plans agree on the key of each type. */
let ancestor: InjectorModule | undefined;

/**
 * A container that is never built. It takes providers at any time, and checks only what a lookup reaches, before it
 * makes any of it. It looks in itself, then in its `sources`; a provider is made from what its own container sees.
 */
export class OpenContainer {
  private readonly table: OpenTable;

  constructor(name: string, sources: readonly OpenContainer[], promises: 'await' | 'keep') {
    ancestor ??= new InjectorModule().getOrCreateInjector().module;
    const module = Object.assign(new InjectorModule([], ancestor), { name });
    const plan = new OpenPlan(module, promises === 'await');
    const tables = sources.map(({ table }) => table);
    module.table = this.table = new OpenTable(plan, module, tables);
  }

  /** Adds providers, each in place of any earlier one for its token. */
  register(providers: readonly NormalizedProvider[]): void {
    this.table.register(providers);
  }

  get(token: unknown): unknown {
    return this.obtain(token, false);
  }

  async getAsync(token: unknown): Promise<unknown> {
    return awaited(this.obtain(token, true));
  }

  private obtain(token: unknown, wait: boolean): unknown {
    const view = this.table.view();
    return view.find(token) ? obtain(view, token, this.table.plan.caller, wait) : view.notFound(token);
  }
}
