import type { ClassType } from '../../reflection/type.js';
import { findModuleForConfig } from '../token-helpers.js';
import { aliasChain, instantiationsOf, servingMatches, tableFinder } from './fallbacks.js';
import type { Node } from './node.js';
import { register } from './register.js';
import { classOf } from './sources.js';
import { Table } from './table.js';
import { isTag } from './tags.js';

/** Applies each module's `override`s to its tree. `tables` has imports first, so that an outer override wins. */
export function applyOverrides(tables: readonly Table[]): void {
  tables.forEach((table, index) => {
    const { plan, module } = table;
    if (module.overrides.length === 0) return;
    // A module's tree comes directly before it.
    let first = index;
    while (tables[first - 1]?.isWithin(table)) first--;
    const inside = tableFinder(tables.slice(first, index + 1).flatMap(withOverrides), plan.keys);

    const overrides = (table.overrides = new Table(plan, module));
    register(overrides, module.overrides, 'Override', table);
    plan.hasOverrides = true;
    for (const node of overrides.nodes.filter(({ replacement }) => !replacement)) {
      if (replaceIn(new Set(inside(node.key).flat()), node, overrides) || isTag(node.key, plan.keys)) continue;
      // What an alias fell back on goes on serving under its own token.
      const chain = [...aliasChain(node.key, plan.keys)];
      const served = chain.flatMap((key) =>
        inside(key)
          .flat()
          .flatMap((own) => servingMatches(own, key)),
      );
      node.after = served.map((match) => match.node.table);
      const provides = (above: Table): boolean => chain.some((key) => servingMatches(above, key).length > 0);
      if (served.length > 0 || table.someAbove(provides)) continue;
      plan.report('invalid', `The override of ${node.label} replaces nothing.`, idleOverrideFix(node), table);
    }
  });
}

/** A module's table and, if it has one, that of its overrides. */
export function withOverrides(table: Table): Table[] {
  return table.overrides ? [table, table.overrides] : [table];
}

function idleOverrideFix({ key, table }: Node): string {
  const target = classOf(key) as ClassType | undefined;
  const owner = target && findModuleForConfig(target, [table.module])?.module;
  return owner
    ? `It is config, not a provider. Set its options with configure({ ... }) on module "${owner.label}".`
    : 'Override the token that consumers ask for, as in provide<Mailer>(FakeMailer), or add it as a provider.';
}

/** Whether anything in these tables satisfied the override's token. */
function replaceIn(tables: Iterable<Table>, override: Node, overrides: Table): boolean {
  const variants = overrides.declared(override.key).filter(({ replacement }) => !replacement);
  const homes = new Set<Table>();
  for (const table of tables) {
    // A generic class stands for each of its instantiations that has no override of its own.
    const exact = [
      ...table.declared(override.key),
      ...instantiationsOf(table, override.key).filter(({ key }) => overrides.declared(key).length === 0),
    ];
    // One that was registered bare is displaced, and goes on serving its other instantiations if anything asks for them.
    for (const { node } of servingMatches(table, override.key)) {
      homes.add(node.table);
      if (!exact.includes(node)) (node.displacedBy ??= []).push(override);
      else if (!node.replacement || !node.winner().table.isWithin(override.table)) {
        node.replacement = variants.find(({ scope }) => scope === node.scope) ?? override;
      }
    }
  }
  // A stand-in may need what the replaced provider needed, which is private to its module.
  override.after = [...homes];
  return homes.size > 0;
}
