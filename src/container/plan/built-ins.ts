import type { TypeNode } from '../../reflection/descriptor.js';
import { typeText } from '../../reflection/nodes.js';
import { baseOf } from '../../reflection/read.js';
import type { ClassType } from '../../reflection/type.js';
import { configReader } from '../config/injection.js';
import type { ModuleConfig } from '../config/module-config.js';
import type { InjectorContext } from '../context.js';
import { TransientInjectionTarget } from '../markers.js';
import type { InjectorModule } from '../module.js';
import { lazy, partialBuilder } from '../run/call-time.js';
import type { Lifetime } from '../run/lifetime.js';
import { tokenLabel } from '../tokens.js';
import { askedFor, placeOf } from './faults.js';
import { sameToken } from './keys.js';
import type { Key } from './keys.js';
import { answer } from './link.js';
import { derived } from './node.js';
import type { Derive, Need, Node } from './node.js';
import type { Plan } from './plan.js';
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
  const supplyHandle = (derive: Derive, deferred?: Need): Node => supply(derive, { handle: true, deferred });
  const refuse = (fix: string): null => {
    plan.fault(asker, { kind: 'missing', message: `${askedFor(asker, wanted)}.`, fix, at: placeOf(wanted) });
    return null;
  };
  const argument = (type?.kind === 'ref' && type.args?.[0]) as TypeNode;

  switch (type?.kind === 'ref' ? type.id : key.key) {
    case 'mortise#Injector':
      return supplyHandle(() => module.getOrCreateInjector());
    case 'mortise#InjectorContext':
      return supplyHandle((_, holder) => contextOf(asker.scope || wanted.role === 'get' ? holder : plan.caller, plan));
    case 'mortise#TransientInjectionTarget':
      if (!asker.transient) return refuse(`Only a transient provider has one consumer. Make ${asker.label} transient.`);
      return supply(injectionTarget, { isTarget: true });
    case 'mortise#Lazy': {
      // An optional Lazy<T> is absent when T is, while Lazy<T | undefined> is always there.
      const deferred = { ...wanted, type: argument };
      answer(asker, deferred);
      if (wanted.optional && !deferred.target) return null;
      return supplyHandle((_, holder) => lazy(asker, deferred, holder), deferred);
    }
    case 'mortise#PartialFactory': {
      const builder = partialBuilder(table, argument);
      if (typeof builder !== 'function') return refuse(`${builder.message} ${builder.fix}`);
      // An unscoped asker outlives what it makes, so the container must not hold on to any of it.
      return supplyHandle((_, holder) => (partial: object) => builder(partial, asker.scope ? holder : plan.caller));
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
  if (!option) return tagNode(key, label, asker, wanted);
  // An option's type says whether it may be unset, and the config has been checked against that.
  if (type?.kind === 'index') wanted.optional = true;
  return 'error' in option ? refuse(option.error) : supply(() => option.value);
}

const injectionTarget: Derive = (_args, _holder, consumer) =>
  consumer && new TransientInjectionTarget(consumer.provider.provide);

/** The context over a lifetime. Where the user has made none, this does. */
function contextOf(holder: Lifetime, plan: Plan): InjectorContext {
  const scope = holder === plan.caller ? undefined : holder;
  return (holder.context ??= plan.top.getOrCreateInjector().createContext(scope));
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
