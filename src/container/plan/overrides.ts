import { servesArguments } from './heritage.js';
import type { Key } from './keys.js';
import type { Node } from './node.js';
import { register } from './register.js';
import { Table } from './table.js';

/** Applies each module's `override`s to its tree. `tables` has imports first, so that an outer override wins. */
export function applyOverrides(tables: readonly Table[]): void {
  for (const table of tables) {
    const { plan, module } = table;
    if (module.overrides.length === 0) continue;
    const overrides = (table.overrides = new Table(plan, module));
    register(overrides, module.overrides, 'Override', table);
    plan.hasOverrides = true;

    const inside = tables.filter((other) => other.isWithin(table));
    const searched = inside.flatMap((other) => (other.overrides && other !== table ? [other, other.overrides] : other));
    for (const node of overrides.nodes.filter(({ replacement }) => !replacement)) {
      if (replaceIn(searched, node, overrides) || isProvidedAbove(node, table)) continue;
      const fix =
        'Override the token that consumers ask for, as in provide<Mailer>(FakeMailer), or add it as a provider.';
      plan.report('invalid', `The override of ${node.label} replaces nothing.`, fix, table);
    }
  }
}

/** Whether anything in these tables satisfied the override's token. */
function replaceIn(tables: readonly Table[], override: Node, overrides: Table): boolean {
  const variants = overrides.declared(override.key).filter(({ replacement }) => !replacement);
  const homes = new Set<Table>();
  for (const table of tables) {
    const exact = table.declared(override.key);
    if (servesBare(table, override.key)) homes.add(table);
    for (const { node } of table.matches(override.key)) {
      homes.add(node.table);
      if (!exact.includes(node)) node.dormant = true;
      else if (!node.replacement || !node.winner().table.isWithin(override.table)) {
        node.replacement = variants.find(({ scope }) => scope === node.scope) ?? override;
      }
    }
  }
  // A stand-in may need what the replaced provider needed, which is private to its module.
  override.after = [...homes];
  return homes.size > 0;
}

function isProvidedAbove({ key }: Node, table: Table): boolean {
  for (let above = table.parent; above; above = above.parent)
    if (above.matches(key).length > 0 || servesBare(above, key)) return true;
  return false;
}

/** Whether a generic class that was registered bare serves this instantiation. It goes on serving the others. */
function servesBare(table: Table, { type }: Key): boolean {
  if (type?.kind !== 'ref' || !type.args) return false;
  const { keys } = table.plan;
  const args = type.args.map((arg) => keys.text(arg));
  return table.matches({ key: keys.identities.of(type.id) }).some((match) => servesArguments(match, args));
}
