import { groupBy } from '../group-by.js';
import type { Graph, GraphEdge, GraphModule, GraphService } from '../model.js';

/** What a walk from one service met. */
export interface Reach {
  readonly services: ReadonlySet<string>;
  readonly edges: ReadonlySet<GraphEdge>;
}

/** The graph, ready for look-ups. */
export class Index {
  readonly services: ReadonlyMap<string, GraphService>;
  readonly modules: ReadonlyMap<string, GraphModule>;
  readonly byModule: ReadonlyMap<string, GraphService[]>;
  private readonly edges: Record<'from' | 'to', Map<string, GraphEdge[]>>;

  constructor(readonly graph: Graph) {
    this.services = new Map(graph.services.map((service) => [service.id, service]));
    this.modules = new Map(graph.modules.map((module) => [module.id, module]));
    this.byModule = groupBy(graph.services, ({ module }) => module);
    this.edges = { from: groupBy(graph.edges, ({ from }) => from), to: groupBy(graph.edges, ({ to }) => to) };
  }

  /** The edges of a service that lead `to` its dependencies, or come `from` its dependants. */
  edgesOf(id: string, farEnd: 'from' | 'to'): readonly GraphEdge[] {
    return this.edges[farEnd === 'to' ? 'from' : 'to'].get(id) ?? [];
  }

  reach(id: string, farEnd: 'from' | 'to'): Reach {
    const services = new Set([id]);
    const edges = new Set<GraphEdge>();
    for (const step of services) {
      for (const edge of this.edgesOf(step, farEnd)) {
        edges.add(edge);
        services.add(edge[farEnd]);
      }
    }
    services.delete(id);
    return { services, edges };
  }

  /** The services that have every word in their name, class or module. The closest names come first. */
  search(query: string): GraphService[] {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const rank = ({ name }: GraphService): number => (name.toLowerCase().includes(words[0]) ? name.length : 1e6);
    return this.graph.services
      .filter(({ name, implementation = '', module }) => {
        const text = `${name} ${implementation} ${this.modules.get(module)!.name}`.toLowerCase();
        return words.every((word) => text.includes(word));
      })
      .sort((a, b) => rank(a) - rank(b));
  }
}
