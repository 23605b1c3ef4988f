import { BuildContext } from '../build-context.js';
import type { InjectorModule } from '../module.js';
import type { Derive, Node } from '../plan/node.js';
import { Plan } from '../plan/plan.js';
import { recipeOf } from '../plan/register.js';
import { UNMADE } from '../run/lifetime.js';

/** A plan that links a node only when a lookup reaches it, and can link it again after its providers have changed. */
export class OpenPlan extends Plan {
  /** How each node that the running `answer` has linked was linked before. */
  private readonly earlier = new Map<Node, Partial<Node>>();

  constructor(
    module: InjectorModule,
    /** Whether a factory's promise is awaited. If not, it is the value. */
    private readonly awaits: boolean,
  ) {
    super(module, new BuildContext());
  }

  /** A `Lazy`, or a constructor that is running, may still reach a node. So a faulty linking is taken back. */
  override answer(...question: Parameters<Plan['answer']>): Node {
    try {
      return super.answer(...question);
    } catch (error) {
      for (const [node, state] of this.earlier) Object.assign(node, state);
      throw error;
    } finally {
      this.earlier.clear();
    }
  }

  override link(node: Node): void {
    if (node.linked) return;
    this.earlier.set(node, { recipe: node.recipe, source: node.source, needs: node.needs, written: node.written });
    // An earlier linking may have rewritten how a provider is made.
    if (node.id >= 0) [node.recipe, node.source, node.written] = [...recipeOf(node.provider, node.key), undefined];
    super.link(node);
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
    // Nothing here is ever started or disposed, and this list would keep replaced values for good.
    this.root.duties?.made.splice(0);
    for (const node of this.hot.splice(0)) [node.compiled, node.calls] = [undefined, 0];
    for (const node of this.nodes) {
      if (this.root.peek(node) === UNMADE) node.linked = false;
      else [node.needs, node.written] = [[], undefined];
    }
  }
}
