import { hasConstructor } from '../container/plan/signature.js';
import { optional } from '../container/tokens.js';
import type { OptionalToken, Token } from '../container/tokens.js';
import type { Parameter } from '../reflection/descriptor.js';
import { baseOf, descriptorOf } from '../reflection/read.js';
import { typeFromNode } from '../reflection/type.js';

/** What `emitDecoratorMetadata` writes for a type that is no class of the user's. */
const NOT_TOKENS = new Set<unknown>([String, Number, Boolean, BigInt, Symbol, Object, Array, Function]);

/**
 * The `inject` list of a class. Each parameter takes its token from the library's own annotation, else from the
 * transform, else from `design:paramtypes`. Undefined where the container can read the class by itself.
 *
 * `annotationsOf` gives a class's own annotations, by position. `fix` says how to name a parameter that has none.
 */
export function constructorTokens(
  target: unknown,
  annotationsOf: (owner: Function) => ReadonlyMap<number, Token> | undefined,
  fix: string,
): (Token | OptionalToken)[] | undefined {
  for (let owner = typeof target === 'function' ? target : undefined; owner; owner = baseOf(owner)) {
    const annotated = annotationsOf(owner);
    const descriptor = descriptorOf(owner);
    const typed = descriptor?.parameters;
    if (!annotated && (Object.hasOwn(owner, 'inject') || (typed && !typed[0]?.rest))) return undefined;
    const emitted = descriptor ? undefined : emittedTypesOf(owner);
    if (annotated || emitted) return merge(owner, annotated ?? new Map(), typed ?? [], emitted ?? [], fix);
    if (!descriptor && hasConstructor(owner)) return undefined;
  }
  return undefined;
}

function merge(
  owner: Function,
  annotated: ReadonlyMap<number, Token>,
  typed: readonly Parameter[],
  emitted: readonly (Function | undefined)[],
  fix: string,
): (Token | OptionalToken)[] {
  const counts = [owner.length, typed.filter(({ rest }) => !rest).length, emitted.length];
  const length = Math.max(...counts, ...[...annotated.keys()].map((position) => position + 1));
  return Array.from({ length }, (_, position) => {
    const parameter = typed[position];
    if (annotated.has(position)) {
      return parameter?.optional ? optional(annotated.get(position)!) : annotated.get(position)!;
    }
    const token = parameter ? typeFromNode(parameter.type) : emittedToken(emitted[position], fix);
    return (parameter ? parameter.optional : position >= owner.length) ? optional(token) : token;
  });
}

/** A type that names no provider becomes a token that nothing matches, so that only a lookup which needs it fails. */
function emittedToken(type: Function | undefined, fix: string): Token {
  if (type && !NOT_TOKENS.has(type)) return type;
  const text = type?.name.toLowerCase() ?? 'unknown';
  return typeFromNode({ kind: 'opaque', text, reason: `is not a class, so it names no provider. ${fix}` });
}

function emittedTypesOf(owner: Function): (Function | undefined)[] | undefined {
  const reflect = Reflect as { getOwnMetadata?(key: string, target: object): (Function | undefined)[] | undefined };
  return reflect.getOwnMetadata?.('design:paramtypes', owner);
}
