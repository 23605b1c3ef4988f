import type { InjectorModule } from '../module.js';
import { instantiationsOf } from './fallbacks.js';
import type { Key } from './keys.js';
import { listAt } from './list-at.js';
import type { Node } from './node.js';
import type { Table } from './table.js';

/** Carries exports upwards. `tables` has each module after its imports, and ends with the root. */
export function carryExports(tables: readonly Table[]): void {
  const root = tables.at(-1)!;
  const exported = new Map<InjectorModule, Node[]>();
  tables.forEach((table, index) => {
    const { module, plan } = table;
    if (table === root || module.exportsDisabled) return;
    if (module.root && module.exports.length > 0) {
      const message = `Module "${module.label}" has both forRoot and exports.`;
      plan.report('invalid', message, 'forRoot exports everything: remove one of the two.', table);
    }
    const nodes = module.root ? table.nodes : namedExports(table, exported);
    const winners = [...new Set(nodes.map((node) => node.winner()))];
    exported.set(module, winners);
    for (const node of winners) offer(node, table, module.root ? root : table.parent!, index + 1);
  });
}

function namedExports(table: Table, exported: ReadonlyMap<InjectorModule, Node[]>): Node[] {
  // An import can be named by itself or by any class that it is an instance of.
  const forwarded = new Map<unknown, Node[][]>();
  for (const child of table.module.getChildren()) {
    for (let step: object | null = child; step; step = Object.getPrototypeOf(step)) {
      const name = step === child ? child : step.constructor;
      listAt(forwarded, name).push(exported.get(child) ?? []);
    }
  }
  return table.module.exports.flatMap((entry) => {
    const token = typeof entry === 'object' && entry && 'provide' in entry ? entry.provide : entry;
    return forwarded.get(entry)?.flat() ?? providersOf(table.plan.keys.of(token), table);
  });
}

/** A generic class may be named in either spelling: with default arguments, `Client` and `provide<Client>` look alike. */
function providersOf(key: Key, table: Table): Node[] {
  const exact = table.declared(key);
  if (exact.length > 0) return exact;
  return key.owner ? instantiationsOf(table, key) : table.declared(table.plan.keys.bare(key));
}

/** The receiver's own provider beats an exported one, and a later import an earlier. The winner serves for both. */
function offer(node: Node, from: Table, to: Table, origin: number): void {
  const rival = to
    .declared(node.key)
    .find(({ scope }) => scope === node.scope)
    ?.winner();
  if (rival === node) return;
  if (rival?.table === to) {
    node.replacement = rival;
    (rival.before ??= []).unshift(...new Set([node.table, from]));
    return;
  }
  if (rival) {
    rival.replacement = node;
    (node.after ??= []).push(rival.table);
  }
  node.exportedTo = to;
  to.add(node, origin, rival);
}
