import type { TypeNode } from '../reflection/descriptor.js';
import { nameOfId } from '../reflection/identity.js';
import { typeText } from '../reflection/nodes.js';
import { baseOf, descriptorOf, nodeOf } from '../reflection/read.js';
import { isType } from '../reflection/type.js';
import type { AbstractClassType, ClassType, Type } from '../reflection/type.js';
import { isTagProvider } from './providers.js';
import type { TagProvider } from './tag.js';

declare const provided: unique symbol;

/** A token for a value of type `T`. It is known by its identity; the label is for messages. */
export class InjectionToken<T = unknown> {
  declare readonly [provided]: T;

  constructor(readonly label: string) {}
}

/** What a provider is registered under and asked for by. Tokens compare by identity. */
export type Token<T = unknown> =
  | AbstractClassType<T>
  | InjectionToken<T>
  | Type<T>
  | TagProvider<T>
  | Function
  | symbol
  | string
  | number
  | bigint
  | boolean;

/** The instance type of a class, and any other type as it is. */
export type ResolveToken<T> = T extends ClassType<infer R> ? R : T extends AbstractClassType<infer R> ? R : T;

/** An entry of an `inject` list that may be absent. `optional(token)` makes one. */
export interface OptionalToken {
  readonly optionalToken: Token;
}

export function isOptional(entry: unknown): entry is OptionalToken {
  return typeof entry === 'object' && entry !== null && 'optionalToken' in entry;
}

/** Marks an entry of an `inject` list as optional: with no provider, the parameter gets `undefined`. */
export function optional(token: Token): OptionalToken {
  return { optionalToken: token };
}

/** A readable name for a token. */
export function tokenLabel(token: Token): string {
  if (isType(token)) return typeText(nodeOf(token));
  if (typeof token === 'function') {
    // The declared name survives minifying.
    const id = descriptorOf(token)?.id;
    const name = (id && nameOfId(id)) || token.name || 'anonymous';
    // A decorator may put a nameless subclass in a class's place.
    const base = name === 'anonymous' && baseOf(token);
    return base ? tokenLabel(base) : name;
  }
  if (typeof token !== 'object' || token === null) return String(token);
  return isTagProvider(token) ? tokenLabel(token.provider.provide) : (token.label ?? 'object');
}

/** The token that a type stands for, if it spells one out: a literal, or `typeof` a constant. */
export function tokenInType(type: TypeNode): unknown {
  return type.kind === 'literal' ? type.value : type.kind === 'typeof' ? type.value() : undefined;
}
