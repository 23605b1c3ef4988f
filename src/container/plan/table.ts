import type { ModuleConfig } from '../config/module-config.js';
import type { InjectorModule } from '../module.js';
import { distance, satisfiedBy } from './heritage.js';
import type { Satisfied } from './heritage.js';
import type { Key } from './keys.js';
import type { Node } from './node.js';
import type { Plan } from './plan.js';
import { View } from './view.js';

/** One way in which a node answers to a token. */
export interface Match extends Satisfied {
  readonly node: Node;
  /** 0 for the module's own provider. For one exported to it, higher for a later import. */
  readonly origin: number;
}

const NO_MATCHES: readonly Match[] = [];

/** What one module has, its own providers and those exported to it, indexed by every token that they satisfy. */
export class Table {
  /** In order of registration. Some may have been replaced. */
  readonly nodes: Node[] = [];
  parent: Table | undefined = undefined;
  /** The providers given to `override`, which stand apart from the rest. */
  overrides: Table | undefined = undefined;
  /** The config that can be injected here, nearest first, once something has asked for any. */
  declare configs?: ModuleConfig[];
  /** By every key that something here satisfies. Only `matches` gives them in order. */
  readonly index = new Map<unknown, Match[]>();
  private readonly unsorted = new Set<Match[]>();
  readonly views = new Map<string, View>();
  private lastView: View | undefined = undefined;

  constructor(
    readonly plan: Plan,
    readonly module: InjectorModule,
  ) {}

  /** `beaten` is the earlier import's node that this one replaces. */
  add(node: Node, origin = 0, beaten?: Node): void {
    this.nodes.push(node);
    for (const { key, owner, steps, args } of satisfiedBy(node.key, this.plan.keys)) {
      const match = { key, owner, steps, args, node, origin };
      const matches = this.index.get(key);
      if (!matches) {
        this.index.set(key, [match]);
        continue;
      }
      const beatenAt = beaten ? matches.findIndex((other) => other.node === beaten) : -1;
      if (beatenAt >= 0) matches.splice(beatenAt, 1);
      // Matches of no steps stay at the front, so that `declared` need not sort or scan.
      const firstInherited = steps === 0 ? matches.findIndex((other) => other.steps > 0) : -1;
      if (firstInherited >= 0) matches.splice(firstInherited, 0, match);
      else matches.push(match);
      this.unsorted.add(matches);
    }
  }

  /** The matches for a token, best first: fewest steps, then the module's own, then the last import. */
  matches({ key, owner }: Key): readonly Match[] {
    const matches = this.index.get(key);
    if (!matches) return NO_MATCHES;
    if (matches.length === 1 && (!owner || matches[0].owner === owner)) return matches;
    if (this.unsorted.delete(matches)) matches.sort(compare);
    // Only classes that share a declaration make this filter do anything.
    return owner && matches.some((match) => match.owner && match.owner !== owner)
      ? matches.filter((match) => !match.owner || match.owner === owner)
      : matches;
  }

  /** The nodes whose own token this is, one or more for each scope. */
  declared({ key, owner }: Key): Node[] {
    const nodes: Node[] = [];
    for (const match of this.index.get(key) ?? NO_MATCHES) {
      if (match.steps > 0) break;
      const own = match.node.key;
      if (Object.is(own.key, match.key) && (!owner || !own.owner || own.owner === owner)) nodes.push(match.node);
    }
    return nodes;
  }

  isWithin(ancestor: Table): boolean {
    return this === ancestor || this.someAbove((above) => above === ancestor);
  }

  /** Whether any module above this one passes a test. */
  someAbove(test: (above: Table) => boolean): boolean {
    for (let above = this.parent; above; above = above.parent) if (test(above)) return true;
    return false;
  }

  /** What `get` sees from this module in a scope. */
  view(scope: string): View {
    // A program asks for the same scope request after request, and a comparison is cheaper than a lookup.
    const last = this.lastView;
    return last !== undefined && last.scope === scope ? last : this.findView(scope);
  }

  private findView(name: string): View {
    // Scope names are free text. Those that no provider uses all see the same, and must not each keep a view.
    const scope = this.views.has(name) || this.plan.scopeNames().includes(name) ? name : '';
    if (!this.views.has(scope)) this.views.set(scope, new View(this, scope));
    return (this.lastView = this.views.get(scope)!);
  }
}

function compare(a: Match, b: Match): number {
  return distance(a) - distance(b) || Math.sign(a.origin) - Math.sign(b.origin) || b.origin - a.origin;
}
