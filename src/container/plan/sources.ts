// The class or factory that a node calls.
import type { Reference, TypeNode } from '../../reflection/descriptor.js';
import { unaliased } from '../../reflection/nodes.js';
import { builtinModule } from '../platform.js';
import type { NormalizedProvider } from '../providers.js';
import { tokenLabel } from '../tokens.js';
import { CYCLE_FIX } from './faults.js';
import type { Key } from './keys.js';
import type { Need, Node, Recipe } from './node.js';

/** Whether a provider is a class that was listed with no word on how to make it. */
export function isBare(provider: NormalizedProvider, recipe: Recipe): boolean {
  return recipe === 'class' && !('useClass' in provider || 'inject' in provider);
}

/** The class that a token is, or that its type names. */
export function classOf({ owner, type }: Key): unknown {
  const named = referenceBehind(type);
  if (!named) return owner;
  // The transform knows a global class, or one of Node's, by its name alone.
  const [specifier, name] = named.id.split('#');
  return named.declaration?.().value?.() ?? Object(specifier ? builtinModule(specifier) : globalThis)[name];
}

/** The named type that a type is, or is an alias of. */
function referenceBehind(type: TypeNode | undefined): Reference | undefined {
  const end = type && unaliased(type);
  return end?.kind === 'ref' ? end : undefined;
}

/** Whether a need for a provider's own token means some other provider of it, rather than the very class itself. */
export function wrapsOwnToken({ recipe, source, key }: Node, { role }: Need): boolean {
  return role === 'parameter' && (recipe === 'factory' || source !== classOf(key));
}

/** Why a node's class or factory cannot be called, and the fix. Undefined if it can. */
export function sourceFault({ recipe, source, provider, key }: Node): [string, string] | undefined {
  if (source === key.owner && key.descriptor?.id) return undefined;
  if (typeof source === 'function' && (recipe === 'factory' || source.prototype || source.name.startsWith('bound '))) {
    return undefined;
  }
  const label = tokenLabel(provider.provide);
  const option = recipe === 'factory' ? 'useFactory' : 'useClass';
  if (option in provider) {
    const fix =
      source === undefined ? CYCLE_FIX : 'Use useClass for a class, useFactory for a function, else useValue.';
    return [`The ${option} of ${label} is ${source === undefined ? 'undefined' : 'of the wrong kind'}.`, fix];
  }
  const unreachable = referenceBehind(key.type)?.declaration?.().unreachable;
  return unreachable
    ? [`${label} cannot be constructed.`, `${label} ${unreachable}.`]
    : [
        `${label} is not a class, so it cannot be constructed.`,
        'Give it useClass, useFactory, useValue or useExisting.',
      ];
}
