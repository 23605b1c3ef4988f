import { BuildContext } from '../build-context.js';
import type { InjectorModule } from '../module.js';
import type { Derive, Node } from '../plan/node.js';
import { Plan } from '../plan/plan.js';
import { recipeOf } from '../plan/register.js';
import { UNMADE } from '../run/lifetime.js';

/** A plan that links a node only when a lookup reaches it, and can link it again after its providers have changed. */
export class OpenPlan extends Plan {
  constructor(
    module: InjectorModule,
    /** Whether a factory's promise is awaited. If not, it is the value. */
    private readonly awaits: boolean,
  ) {
    super(module, new BuildContext());
  }

  override link(node: Node): void {
    if (node.linked) return;
    const home = node.table.plan;
    // An earlier linking may have rewritten how a provider is made.
    if (node.id >= 0) [node.recipe, node.source, node.written] = [...recipeOf(node.provider, node.key), undefined];
    super.link(node);
    // Linking reports to the node's own plan, but it is this one's lookup that must fail.
    if (home !== this) this.faults.push(...home.faults.splice(0));
    // Here `undefined` is a value like any other, so a need is met as soon as it has a provider.
    for (const wanted of node.needs) wanted.optional ||= wanted.target !== undefined;
    if (node.recipe === 'factory' && !this.awaits) {
      const factory = node.source as Function;
      node.recipe = 'derived';
      node.source = ((args) => factory(...args)) satisfies Derive;
    }
  }

  /** Forgets which node answers which need. A value that has been made keeps what it was made with. */
  unlink(): void {
    for (const node of this.hot.splice(0)) [node.compiled, node.calls] = [undefined, 0];
    for (const node of this.nodes) {
      if (this.root.peek(node) === UNMADE) node.linked = false;
      else [node.needs, node.written] = [[], undefined];
    }
  }
}
