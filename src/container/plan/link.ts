import type { Problem } from '../../reflection/errors.js';
import type { TypeNode } from '../../reflection/descriptor.js';
import { aliasTarget, isInject, MAX_ALIASES, unaliased } from '../../reflection/nodes.js';
import { descriptorOf } from '../../reflection/read.js';
import { tokenLabel } from '../tokens.js';
import { builtIn } from './built-ins.js';
import { ambiguousFault, missingFault, scopeFault, untypedFault } from './faults.js';
import { argumentsToBe } from './heritage.js';
import type { Key } from './keys.js';
import { lookUp } from './lookup.js';
import { need } from './node.js';
import type { Need, Node } from './node.js';
import { classSignature, functionNeeds, listedNeeds } from './signature.js';
import { sourceFault, wrapsOwnToken } from './sources.js';

/** Works out what a node needs, and which node answers each need. Faults go to the plan. */
export function link(node: Node): void {
  // A derived node comes with its needs answered.
  if (node.recipe === 'derived') return;
  const { plan } = node.table;
  node.needs = ownNeeds(node);
  node.configurers = undefined;
  for (const { entry, table } of plan.configurersOf(node)) {
    const needs = functionNeeds(entry.call, 1, 'configurer');
    if (!needs) plan.fault(node, untypedFault(`A configureProvider function for ${node.label}`));
    const from = node.needs.length;
    node.needs.push(...(needs ?? []).map((own) => ({ ...own, table })));
    (node.configurers ??= []).push({ call: entry.call, replace: entry.options.replace, from, to: node.needs.length });
  }
  for (const wanted of node.needs) answer(node, wanted);
}

function ownNeeds(node: Node): Need[] {
  const { recipe, provider, table, key } = node;
  if (recipe === 'value') return [];
  if (recipe === 'alias') return [need('alias', { token: node.source })];
  const fail = (problem: Problem): Need[] => {
    table.plan.fault(node, problem);
    return [];
  };
  const unusable = sourceFault(node);
  if (unusable) return fail({ kind: 'invalid', message: unusable[0], fix: unusable[1] });

  const source = node.source as Function;
  const { inject } = provider as { inject?: readonly unknown[] };
  if (recipe === 'factory') {
    const needs = inject ? listedNeeds(inject, source, descriptorOf(source)) : functionNeeds(source);
    node.arity = needs?.length ?? 0;
    return needs ?? fail(untypedFault(`The factory of ${node.label}`, inject !== undefined));
  }
  const { keys } = table.plan;
  const args = key.type && argumentsToBe(source, unaliased(key.type), keys);
  const { parameters, properties } = classSignature(source, keys, inject, args);
  if (typeof parameters === 'function') {
    const subject = tokenLabel(parameters) + (parameters === source ? '' : `, which ${tokenLabel(source)} extends,`);
    return fail(untypedFault(subject, inject !== undefined || Object.hasOwn(parameters, 'inject')));
  }
  node.arity = parameters.length;
  return properties.length > 0 ? [...parameters, ...properties] : parameters;
}

/** Sets the target of one need: a provider if there is one, else what the container supplies, else what an alias names. */
export function answer(asker: Node, wanted: Need): void {
  const { plan } = asker.table;
  let type = wanted.type;
  for (let depth = 0; depth < MAX_ALIASES; depth++) {
    const key: Key = type ? plan.keys.ofType(withoutUndefined(type, wanted)) : plan.keys.of(wanted.token);
    const { node, tie, outOfScope, self } = key.key === undefined ? {} : lookUp(key, asker, wanted.table);
    if (tie) plan.fault(asker, ambiguousFault(asker, wanted, node!, tie), wanted, tie);
    // With nothing else to wrap, an optional parameter is absent, and a required one is reported as a cycle.
    const isAbsent = self && wanted.optional && wrapsOwnToken(asker, wanted);
    wanted.target = node ?? (self && !isAbsent ? asker : undefined);
    if (wanted.target) return;
    if (outOfScope && wanted.role === 'get') return;
    if (outOfScope) return plan.fault(asker, scopeFault(asker, wanted, outOfScope), wanted, outOfScope);

    const supplied = builtIn(key, asker, wanted);
    if (supplied !== undefined) {
      wanted.target = supplied ?? undefined;
      return;
    }
    type = key.type && aliasTarget(key.type);
    if (!type) break;
  }
  const undefinedToken = !wanted.type && wanted.token === undefined;
  if (!wanted.optional || undefinedToken) plan.fault(asker, missingFault(asker, wanted), wanted);
}

/** `T | undefined` is an optional `T`, inside `Inject` too. */
function withoutUndefined(type: TypeNode, wanted: Need): TypeNode {
  if (isInject(type)) {
    const value = withoutUndefined(type.args![0], wanted);
    return type.args![1] ?? value;
  }
  if (type.kind !== 'union') return type;
  const rest = type.types.filter(({ kind }) => kind !== 'undefined');
  wanted.optional ||= rest.length < type.types.length;
  // `Inject` says outright what to look up, so `| null` beside it is only room for an initialiser.
  const [first = rest[0], another] = rest.filter(({ kind }) => kind !== 'null');
  const isOneToken = rest.length === 1 || (!another && isInject(first && unaliased(first)));
  return isOneToken ? withoutUndefined(first, wanted) : type;
}
