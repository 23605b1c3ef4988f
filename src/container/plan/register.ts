import { typeText } from '../../reflection/nodes.js';
import { isTagProvider, normalize } from '../providers.js';
import type { NormalizedProvider, ProviderWithScope } from '../providers.js';
import { CYCLE_FIX, unusableTypeFix } from './faults.js';
import type { Key } from './keys.js';
import { Node } from './node.js';
import type { Recipe } from './node.js';
import { classOf, isBare } from './sources.js';
import type { Table } from './table.js';
import { isPlainTag } from './tags.js';

/** Turns a list of providers, in any form, into the nodes of a table. `home` is the module that they live in. */
export function register(table: Table, providers: readonly ProviderWithScope[], list: string, home = table): void {
  const { plan, module } = table;
  const tagged: NormalizedProvider[] = [];
  providers.forEach((entry, index) => {
    const provider = Object(entry) === entry ? normalize(entry) : undefined;
    if ((provider?.provide ?? undefined) === undefined) {
      const absent = provider ? 'provide' in provider : entry === undefined || isTagProvider(entry);
      const fault = absent ? `${provider ? 'provides' : 'is'} undefined` : 'is not a provider';
      const fix = absent ? CYCLE_FIX : 'Give a class, or an object with `provide`.';
      plan.report('invalid', `${list} ${index + 1} of module "${module.label}" ${fault}.`, fix, home);
    } else if (isTagProvider(entry)) {
      plan.context.tagRegistry.register(entry, module);
      tagged.push(provider!);
    } else {
      add(table, provider!, home);
    }
  });
  for (const provider of tagged) {
    if (table.declared(plan.keys.of(provider.provide)).length === 0) add(table, provider, home);
  }
}

function add(table: Table, provider: NormalizedProvider, home: Table): void {
  const { plan } = table;
  const key = plan.keys.of(provider.provide);
  if (key.key === undefined) {
    plan.report('invalid', `${typeText(key.type!)} cannot be a token.`, unusableTypeFix(key.type!), home);
    return;
  }
  const [recipe, source] = recipeOf(provider, key);
  // The container supplies a tag itself. Made as a plain class, it would have no members.
  if (isBare(provider, recipe) && isPlainTag(source as Function | undefined)) return;
  const scope = provider.scope ?? '';
  const transient = recipe === 'alias' || provider.transient === true;
  const node = new Node(plan.context.providerIndex.reserve(), home, provider, key, recipe, source, scope, transient);
  for (const earlier of table.declared(key)) if (earlier.scope === scope) earlier.replacement ??= node;
  table.add(node);
  plan.include(node);
}

export function recipeOf(provider: NormalizedProvider, key: Key): [Recipe, unknown] {
  if ('useValue' in provider) return ['value', provider.useValue];
  if ('useFactory' in provider) return ['factory', provider.useFactory];
  if ('useExisting' in provider) return ['alias', provider.useExisting];
  if ('useClass' in provider) return ['class', provider.useClass];
  return ['class', classOf(key)];
}
