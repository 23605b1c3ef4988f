import type { Graph, Spec } from './graph.js';

/** What every provider gives: who made it, and from what. */
export interface Made {
  id: number;
  args: (Made | undefined)[];
}

/** The rules as plainly as they can be put: recursion and scans, with no plan and no async. */
export class Model {
  /** What each module has: its own providers and those exported to it. */
  private readonly held: Spec[][];
  private readonly beatenBy = new Map<Spec, Spec>();
  private readonly lookFirst = new Map<Spec, number[]>();
  private readonly lookLast = new Map<Spec, number[]>();
  private readonly instances = new Map<string, Made>();

  constructor(private readonly graph: Graph) {
    const { modules, providers } = graph;
    const last = (spec: Spec) => providers.findLast((other) => other.module === spec.module && rivals(other, spec));
    this.held = modules.map((_, module) => providers.filter((spec) => spec.module === module && last(spec) === spec));
    this.gatherExports(0);
  }

  /** Each provider in force has what it needs, within its scope, and does not need itself. */
  isSound() {
    const sound = (spec: Spec, path: Spec[]): boolean =>
      !path.includes(spec) &&
      spec.needs.every(({ token, optional }) => {
        const { found, outOfScope } = this.lookUp(token, spec.scope, this.homesOf(spec), spec);
        return found ? sound(found, [...path, spec]) : optional && !outOfScope;
      });
    return this.held.flat().every((spec) => sound(this.winner(spec), []));
  }

  get(token: string, module: number, scope: string, place: number) {
    const { found } = this.lookUp(token, scope, this.upFrom(module));
    return found && this.make(found, place);
  }

  private make(spec: Spec, place: number): Made {
    const key = `${spec.id} ${spec.scope && place}`;
    if (!spec.transient && this.instances.has(key)) return this.instances.get(key)!;
    const args = spec.needs.map(({ token }) => {
      const { found } = this.lookUp(token, spec.scope, this.homesOf(spec), spec);
      return found && this.make(found, place);
    });
    // A value is one object, whichever scope gives it.
    const made = spec.kind === 'alias' ? args[0]! : spec.kind === 'value' ? this.valueOf(spec) : { id: spec.id, args };
    this.instances.set(key, made);
    return made;
  }

  private valueOf({ id }: Spec) {
    if (!this.instances.has(`${id}`)) this.instances.set(`${id}`, { id, args: [] });
    return this.instances.get(`${id}`)!;
  }

  private gatherExports(parent: number) {
    this.graph.modules.forEach((child, module) => {
      if (child.parent !== parent) return;
      this.gatherExports(module);
      for (const token of child.exports) {
        for (const spec of this.held[module]) if (spec.token === token) this.offer(spec, module, parent);
      }
    });
  }

  private offer(spec: Spec, from: number, to: number) {
    const rival = this.held[to].find((other) => rivals(other, spec));
    if (rival?.module === to) {
      this.beatenBy.set(spec, rival);
      this.lookFirst.set(rival, [spec.module, from, ...(this.lookFirst.get(rival) ?? [])]);
      return;
    }
    if (rival) {
      this.beatenBy.set(rival, spec);
      this.lookLast.set(spec, [...(this.lookLast.get(spec) ?? []), rival.module]);
    }
    this.held[to] = [...this.held[to].filter((other) => other !== rival), spec];
  }

  private winner(spec: Spec): Spec {
    return this.beatenBy.has(spec) ? this.winner(this.beatenBy.get(spec)!) : spec;
  }

  private upFrom(module: number | undefined): number[] {
    return module === undefined ? [] : [module, ...this.upFrom(this.graph.modules[module].parent)];
  }

  private homesOf(spec: Spec) {
    return [...(this.lookFirst.get(spec) ?? []), ...this.upFrom(spec.module), ...(this.lookLast.get(spec) ?? [])];
  }

  private endOf(spec: Spec | undefined, path: Spec[] = []): Spec | undefined {
    if (spec?.kind !== 'alias' || path.includes(spec)) return spec;
    return this.endOf(this.lookUp(spec.needs[0].token, spec.scope, this.homesOf(spec)).found, [...path, spec]);
  }

  private lookUp(token: string, scope: string, modules: number[], asker?: Spec) {
    // A provider is never the match for its own parameter, even under an alias.
    const isAsker = (spec: Spec) => asker && asker.kind !== 'alias' && this.endOf(this.winner(spec)) === asker;
    const lists = modules.map((module) => this.held[module].filter((spec) => spec.token === token && !isAsker(spec)));
    const [found] = lists.flatMap((list) => [scope, ''].flatMap((name) => list.filter((spec) => spec.scope === name)));
    return { found: found && this.winner(found), outOfScope: lists.flat().length > 0 };
  }
}

function rivals(a: Spec, b: Spec) {
  return a.token === b.token && a.scope === b.scope;
}
