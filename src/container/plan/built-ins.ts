import type { TypeNode } from '../../reflection/descriptor.js';
import { typeText } from '../../reflection/nodes.js';
import type { ClassType } from '../../reflection/type.js';
import { configReader } from '../config/injection.js';
import type { ModuleConfig } from '../config/module-config.js';
import { TransientInjectionTarget } from '../markers.js';
import type { InjectorModule } from '../module.js';
import { lazy, partialBuilder } from '../run/call-time.js';
import { tokenLabel } from '../tokens.js';
import { askedFor, placeOf } from './faults.js';
import { baseOf } from './heritage.js';
import { sameToken } from './keys.js';
import type { Key } from './keys.js';
import { answer } from './link.js';
import { derived } from './node.js';
import type { Derive, Need, Node } from './node.js';
import { memberNeeds } from './signature.js';
import type { Table } from './table.js';
import { tagNode } from './tags.js';
import { visibleModules } from './tree.js';

/**
 * What the container supplies itself, for a token that no provider answers. Undefined if it is nothing of the kind; null
 * if it is, but there is no node to give, because of a fault that has been reported or because it is optional.
 */
export function builtIn(key: Key, asker: Node, wanted: Need): Node | null | undefined {
  const table = wanted.table ?? asker.table;
  const { plan, module } = table;
  const { type } = key;
  const label = type ? typeText(type) : tokenLabel(key.value as string);
  const supply = (derive: Derive, extra?: Partial<Node>): Node => Object.assign(derived(asker, label, derive), extra);
  const refuse = (fix: string): null => {
    plan.fault(asker, { kind: 'missing', message: `${askedFor(asker, wanted)}.`, fix, at: placeOf(wanted) });
    return null;
  };
  const argument = (type?.kind === 'ref' && type.args?.[0]) as TypeNode;

  switch (type?.kind === 'ref' ? type.id : key.key) {
    case 'mortise#Injector':
      return supply(() => module.getOrCreateInjector(), { handle: true });
    case 'mortise#InjectorContext':
      return supply(
        (_, holder) => {
          const own = asker.scope !== '' || wanted.role === 'get' ? holder : plan.caller;
          return (own.context ??= plan.top.getOrCreateInjector().createContext(own === plan.caller ? undefined : own));
        },
        { handle: true },
      );
    case 'mortise#TransientInjectionTarget':
      if (!asker.transient) return refuse(`Only a transient provider has one consumer. Make ${asker.label} transient.`);
      return supply((_, __, consumer) => consumer && new TransientInjectionTarget(consumer.provider.provide), {
        isTarget: true,
      });
    case 'mortise#Lazy': {
      // An optional Lazy<T> is absent when T is, while Lazy<T | undefined> is always there.
      const deferred = { ...wanted, type: argument };
      answer(asker, deferred);
      if (wanted.optional && !deferred.target) return null;
      return supply((_, holder) => lazy(asker, deferred, holder), { handle: true, deferred });
    }
    case 'mortise#PartialFactory': {
      const builder = partialBuilder(table, argument);
      if (typeof builder !== 'function') return refuse(`${builder.message} ${builder.fix}`);
      // An unscoped asker outlives what it makes, so the container must not hold on to any of it.
      return supply((_, holder) => (partial: object) => builder(partial, asker.scope ? holder : plan.caller), {
        handle: true,
      });
    }
    case 'mortise#Services': {
      const needs = memberNeeds(argument, wanted)?.map((member) => ({ ...member, table: wanted.table }));
      if (!needs) return refuse('Services<T> takes interfaces and object types, joined with &.');
      for (const member of needs) answer(asker, member);
      return supply((args) => Object.fromEntries(needs.map(({ name }, index) => [name, args[index]])), { needs });
    }
  }

  const instance = moduleOfClass(key, module, asker);
  if (instance) return supply(() => instance);
  const option = plan.hasConfig ? readConfig(key, asker, table) : undefined;
  // An option's type says whether it may be unset, and the config has been checked against that.
  if (option && type?.kind === 'index') wanted.optional = true;
  if (option) return 'error' in option ? refuse(option.error) : supply(() => option.value);
  return tagNode(key, label, asker, wanted);
}

/** The nearest module, from the asker's own up, that is an instance of the class asked for. */
function moduleOfClass(key: Key, from: InjectorModule, asker: Node): InjectorModule | undefined {
  const { keys } = asker.table.plan;
  const bare = keys.bare(key);
  for (let module: InjectorModule | undefined = from; module; module = module.parent) {
    for (let owner: Function | undefined = module.constructor; owner; owner = baseOf(owner)) {
      if (sameToken(keys.of(owner), bare)) return module;
    }
  }
  return undefined;
}

function readConfig(key: Key, asker: Node, table: Table): ReturnType<typeof configReader> {
  const { identities } = asker.table.plan.keys;
  const request = key.type ?? (key.owner as ClassType | undefined);
  const { before = [], after = [] } = asker;
  const hasOneHome = before.length + after.length === 0;
  const configs = hasOneHome
    ? (table.configs ??= configsSeenFrom([table]))
    : configsSeenFrom([...before, table, ...after]);
  const sameId = (a: string, b: string): boolean => identities.of(a) === identities.of(b);
  return request && configReader(request, (matches) => configs.find(matches), sameId);
}

function configsSeenFrom(tables: readonly Table[]): ModuleConfig[] {
  const modules = [...visibleModules(tables.map(({ module }) => module))];
  return modules.map(({ configuration }) => configuration).filter(({ definition }) => definition);
}
