import { components } from '../../container/plan/components.js';
import { placeOf, wantedLabel } from '../../container/plan/faults.js';
import type { Need, Node } from '../../container/plan/node.js';
import type { Plan } from '../../container/plan/plan.js';
import type { Fault } from '../../container/plan/report.js';
import type { Table } from '../../container/plan/table.js';
import { tokenLabel, type Token } from '../../container/tokens.js';
import type { Descriptor } from '../../reflection/descriptor.js';
import type { Problem } from '../../reflection/errors.js';
import { descriptorOf } from '../../reflection/read.js';
import { groupBy } from './group-by.js';
import type { Graph, GraphEdge, GraphModule, GraphService, Kind } from './model.js';

type Draft<T> = { -readonly [K in keyof T]: T[K] extends readonly (infer Item)[] ? Item[] : T[K] };

/** How a service comes to a need, through whatever the container puts between them. */
type Way = Pick<GraphEdge, 'optional' | 'lazy'> & { readonly name: string | undefined };

/** The providers in force, and what they ask for. Mortise's own appear only where something else leads to them. */
export function graphOf(plan: Plan, problems: readonly Problem[]): Graph {
  return new GraphReader(plan, problems).read();
}

class GraphReader {
  private readonly modules = new Map<Table, GraphModule>();
  private readonly services = new Map<Node, Draft<GraphService>>();
  private readonly missing = new Map<string, Draft<GraphService>>();
  private readonly edges = new Map<string, Draft<GraphEdge>>();
  private readonly faultsByNeed: Map<Need | undefined, Fault[]>;
  private readonly indexes: Map<string, number>;
  /** For each node that lies on a cycle: the fault that reports it. */
  private readonly cycles = new Map<Node, Fault>();

  constructor(
    private readonly plan: Plan,
    private readonly problems: readonly Problem[],
  ) {
    this.faultsByNeed = groupBy(plan.faults, ({ edge }) => edge);
    this.indexes = new Map(problems.map(({ module, message }, index) => [`${module}\n${message}`, index]));
    const cycles = new Map(
      plan.faults.filter(({ problem }) => problem.kind === 'cycle').map((one) => [one.node!, one]),
    );
    for (const component of components(cycles.keys(), ({ needs }) => needs)) {
      const reported = component.find((node) => cycles.has(node));
      if (reported) for (const node of component) this.cycles.set(node, cycles.get(reported)!);
    }
  }

  read(): Graph {
    const { plan, problems } = this;
    for (const table of plan.tables.values()) this.moduleOf(table);
    for (const node of plan.nodes) {
      if (isProvider(node) && !node.replacement && !node.dormant && !isMortises(node)) this.serviceOf(node);
    }
    for (const fault of plan.faults) if (fault.node) this.mark(this.serviceOf(fault.node.asker ?? fault.node), fault);
    // The loop also visits the services that following adds.
    for (const node of this.services.keys()) {
      for (const need of node.edges) this.follow(node, node, need, { name: need.name, optional: false, lazy: false });
    }
    const services = [...this.services.values(), ...this.missing.values()];
    return { modules: [...this.modules.values()], services, edges: [...this.edges.values()], problems };
  }

  /** Draws one need of `holder`, which is `asker` or something that the container supplies to it. */
  private follow(asker: Node, holder: Node, need: Need, before: Way): void {
    const { target } = need;
    const way = { ...before, optional: before.optional || (need.optional && need.role !== 'member') };
    const faults = (this.faultsByNeed.get(need) ?? []).filter(({ problem }) => problem.kind !== 'cycle');
    for (const fault of faults) {
      const to = fault.culprit ? this.serviceOf(fault.culprit) : this.missingFor(asker, need, fault);
      this.mark(this.connect(asker, to, way), fault);
    }
    if (!target) return;
    if (isProvider(target)) {
      const edge = this.connect(asker, this.serviceOf(target), way);
      const cycle = way.lazy ? undefined : this.cycles.get(holder);
      if (cycle && cycle === this.cycles.get(target))
        for (const part of [edge, this.serviceOf(asker)]) this.mark(part, cycle);
      for (const fault of faults) this.mark(edge, fault);
    } else if (target.edges.length > 0) {
      for (const inner of target.edges)
        this.follow(asker, target, inner, { ...way, lazy: way.lazy || !!target.deferred });
    } else {
      addOnce(this.serviceOf(asker).supplied, target.label);
    }
  }

  private connect(asker: Node, { id: to }: GraphService, { name, optional, lazy }: Way): Draft<GraphEdge> {
    const from = this.serviceOf(asker).id;
    const edge = cached(this.edges, `${from} ${to}`, () => ({ from, to, names: [], optional, lazy, problems: [] }));
    edge.optional &&= optional;
    edge.lazy &&= lazy;
    if (name !== undefined) addOnce(edge.names, name);
    return edge;
  }

  private mark(part: { problems: number[] }, { table, problem }: Fault): void {
    const index = this.indexes.get(`${table.module.label}\n${problem.message}`);
    if (index !== undefined) addOnce(part.problems, index);
  }

  private moduleOf(table: Table): GraphModule {
    return cached(this.modules, table, () => {
      const parent = table.parent && this.moduleOf(table.parent).id;
      return { id: `m${this.modules.size}`, name: table.module.label, parent };
    });
  }

  private serviceOf(node: Node): Draft<GraphService> {
    return cached(this.services, node, () => {
      const { provider, label } = node;
      const made = 'useClass' in provider && provider.useClass ? tokenLabel(provider.useClass as Token) : label;
      return {
        id: `s${this.services.size}`,
        name: label,
        module: this.moduleOf(node.table).id,
        kind: kindOf(node),
        scope: node.scope || undefined,
        implementation: made === label ? undefined : made,
        factory: node.recipe === 'factory',
        exported: node.exportedTo !== undefined,
        at: placeOf(codeOf(node) ?? {}),
        supplied: [],
        problems: [],
      };
    });
  }

  /** All who lack the same thing in one module share its box. */
  private missingFor(asker: Node, need: Need, fault: Fault): GraphService {
    const [name, module] = [wantedLabel(need), this.serviceOf(asker).module];
    const service = cached(this.missing, `${module} ${name}`, (): Draft<GraphService> => {
      const id = `x${this.missing.size}`;
      return { id, name, module, kind: 'missing', factory: false, exported: false, supplied: [], problems: [] };
    });
    this.mark(service, fault);
    return service;
  }
}

function isProvider({ id }: Node): boolean {
  return id >= 0;
}

/** The descriptor of its class or factory, or else of its token. */
function codeOf({ recipe, source, key }: Node): Descriptor | undefined {
  const isCode = typeof source === 'function' && recipe !== 'value' && recipe !== 'alias';
  return (isCode ? descriptorOf(source) : undefined) ?? key.descriptor;
}

/** Mortise describes its own classes by hand, so they have no file. */
function isMortises(node: Node): boolean {
  const { id = '', file } = codeOf(node) ?? {};
  return file === undefined && /^mortise[/#]/.test(id);
}

function kindOf({ recipe, scope, transient }: Node): Kind {
  if (recipe === 'alias') return 'alias';
  if (transient) return 'transient';
  return scope ? 'scoped' : recipe === 'value' ? 'value' : 'singleton';
}

function cached<K, V>(map: Map<K, V>, key: K, make: () => NoInfer<V>): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

function addOnce<T>(list: T[], item: T): void {
  if (!list.includes(item)) list.push(item);
}
