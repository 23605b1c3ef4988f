import { ambientIdOf } from '../names/entity.js';
import type { Syntax } from '../names/entity.js';
import type { Names } from '../names/names.js';
import type { Binding, Scope } from '../source/scope.js';
import { dottedName, isSignature, parametersOf } from '../source/syntax.js';
import type { PlainParameter, Signature } from '../source/syntax.js';
import type { Context } from './context.js';

/** For each of a function's type parameters, the position of the `ReceiveType` parameter that takes it, or -1. */
export function receivingSlots({ node, scope }: Syntax<Signature>, names: Names): number[] {
  const inner = scope.enter(node);
  return (node.typeParameters?.params ?? []).map(({ name }) =>
    parametersOf(node).findIndex((parameter) => receives(parameter, name.name, inner, names)),
  );
}

/** The name of the parameter that holds a function's type argument at run time, if the description can see one. */
export function forwardedType({ name, scope }: Binding, { unit, placement }: Context): string | undefined {
  if (!isSignature(scope.node) || !scope.contains(placement.scope)) return undefined;
  const { pattern } = parametersOf(scope.node).find((parameter) => receives(parameter, name, scope, unit.names)) ?? {};
  if (pattern?.type !== 'Identifier' || placement.scope.find(pattern.name, 'value')?.scope !== scope) return undefined;
  placement.varies = true;
  return pattern.name;
}

function receives({ annotation }: PlainParameter, typeName: string, scope: Scope, names: Names): boolean {
  return (annotation?.type === 'TSUnionType' ? annotation.types : [annotation]).some((type) => {
    if (type?.type !== 'TSTypeReference') return false;
    const argument = type.typeArguments?.params[0];
    if (argument?.type !== 'TSTypeReference' || dottedName(argument.typeName)?.join('.') !== typeName) return false;
    const path = dottedName(type.typeName);
    return path !== undefined && ambientIdOf(names.resolve(scope, path, 'type')) === 'mortise#ReceiveType';
  });
}
