import { BuildContext } from './build-context.js';
import type { InjectorModule } from './module.js';
import type { Node } from './plan/node.js';
import { Plan } from './plan/plan.js';
import type { Table } from './plan/table.js';
import type { NormalizedProvider } from './providers.js';
import type { Token } from './tokens.js';

/** A read-only snapshot of what provides one token in one module. */
export interface PreparedProvider {
  token: Token;
  /** The modules in which its dependencies are looked for. The first declared it. */
  modules: InjectorModule[];
  /** One provider for each scope, and the unscoped one last. */
  providers: NormalizedProvider[];
  /** The module that it was exported to, if it was. */
  resolveFrom?: InjectorModule;
}

export function preparedProviders(module: InjectorModule, context: BuildContext): PreparedProvider[] {
  const table = tableOf(module, context);
  return [...new Set(table.nodes.map(({ key }) => key.key))].flatMap((key) =>
    [...new Set(table.declared({ key }).map((node) => node.key.owner))].map((owner) =>
      snapshot(table.declared({ key, owner }), table),
    ),
  );
}

export function preparedProvider(module: InjectorModule, token: Token): PreparedProvider | undefined {
  const table = tableOf(module, new BuildContext());
  const [best] = table.matches(table.plan.keys.of(token));
  return best && snapshot(table.declared(best.node.key), table);
}

function tableOf(module: InjectorModule, context: BuildContext): Table {
  return module.table ?? new Plan(module, context).tables.get(module)!;
}

function snapshot(declared: readonly Node[], table: Table): PreparedProvider {
  const nodes = [...new Set(declared.map((node) => node.winner()))].sort((a, b) => +!a.scope - +!b.scope);
  const tables = nodes.flatMap((node) => [node.table, ...(node.before ?? []), ...(node.after ?? [])]);
  const top = nodes[0].exportedTo ?? nodes[0].table;
  return Object.freeze({
    token: nodes[0].provider.provide,
    modules: Object.freeze([...new Set(tables.map(({ module }) => module))]) as InjectorModule[],
    providers: Object.freeze(nodes.map(({ provider }) => ({ ...provider }))) as NormalizedProvider[],
    resolveFrom: top === table ? undefined : top.module,
  });
}
