import type { TSTypeQuery } from 'oxc-parser';
import type { TypeNode } from '../../reflection/descriptor.js';
import { idOfAmbient } from '../names/entity.js';
import type { Entity } from '../names/entity.js';
import { idOfBinding } from '../names/ids.js';
import { classOf } from '../names/values.js';
import { dottedName } from '../source/syntax.js';
import { accessAmbient, accessLocal, accessValue, whyUnreachable } from './access.js';
import { literalOf } from './computed.js';
import { isData, opaque } from './context.js';
import type { Context } from './context.js';
import { describeInitialiser } from './initialisers.js';
import { code, printAccess } from './print.js';
import { noteRoute } from './references.js';
import { NEEDS_CHECKER } from './types.js';

/**
 * `typeof name`, and the `keys` that are read from it in brackets. It brings the value itself only where that is a token
 * or a constraint, since it may cost an import.
 */
export function describeQuery(node: TSTypeQuery, context: Context, keys: readonly string[] = []): TypeNode {
  const { unit, scope } = context;
  const query = readQuery(node, context);
  if (!query) return opaque(node, context, 'names a value that was not found. Check its import');
  const { owner } = query;
  const [rest, path] = [query.rest.concat(keys), query.path.concat(keys)];
  if (context.depth === 'part') {
    if (owner.kind === 'ambient') return { kind: 'ref', id: idOfAmbient(owner).replace('#', '#typeof ') };
    if (owner.kind !== 'declared') return opaque(node, context, NEEDS_CHECKER);
    return { kind: 'ref', id: [idOfBinding(owner.binding, unit.project, 'value'), ...rest].join('.') };
  }
  if (isData(context.depth)) {
    const value = unit.values.evaluate(node, scope);
    if (value?.kind === 'ambient') return { kind: 'unknown' };
    if (classOf(value) || unit.values.signatureOf(node, scope)) return { kind: 'function' };
    // The type of a `let` is wider than its value.
    const initialiser = owner.kind === 'declared' && rest.length === 0 ? owner.binding.initialiser : undefined;
    if (initialiser?.isConst === false) return describeInitialiser(node.exprName, context) ?? { kind: 'unknown' };
    return literalOf(unit.constants.compute(node, scope)) ?? opaque(node, context, NEEDS_CHECKER);
  }
  const value = accessWritten(node, path, context) ?? accessOwner(owner, context)?.concat(printAccess(rest));
  if (value !== undefined) return { kind: 'typeof', name: path.join('.'), value: code(`()=>${value}`) };
  if (owner.kind !== 'declared') return opaque(node, context, NEEDS_CHECKER);
  return { kind: 'opaque', text: path.join('.'), reason: whyUnreachable(owner.binding, unit) };
}

/** Splits the name into the longest start that is a declaration, and the properties that are read from that. */
function readQuery(
  { exprName }: TSTypeQuery,
  context: Context,
): { owner: Entity; rest: string[]; path: string[] } | undefined {
  const { unit, scope } = context;
  const imported = exprName.type === 'TSImportType' ? exprName : undefined;
  const path = dottedName(imported?.qualifier ?? exprName) ?? [];
  for (let length = path.length; length > 0; length--) {
    const start = path.slice(0, length);
    const owner = imported
      ? unit.names.resolveImport(scope.file, imported.source.value, start, 'value')
      : unit.names.resolve(scope, start, 'value');
    if (!owner || owner.kind === 'syntax') continue;
    if (!imported) noteRoute(owner, start, context);
    return { owner, rest: path.slice(length), path };
  }
  return undefined;
}

/** The name as it was written, if that is an import of this very file which delivers a value. */
function accessWritten({ exprName }: TSTypeQuery, [first, ...rest]: string[], context: Context): string | undefined {
  const { unit, scope } = context;
  const binding = scope.file === unit.file && exprName.type !== 'TSImportType' ? scope.find(first, 'value') : undefined;
  if (!binding?.link || !unit.names.resolve(scope, [first], 'runtime')) return undefined;
  return accessLocal(binding, context)?.concat(printAccess(rest));
}

function accessOwner(owner: Entity, context: Context): string | undefined {
  if (owner.kind === 'ambient') return accessAmbient(owner, context);
  return owner.kind === 'declared' ? accessValue(owner.binding, context, 'import') : undefined;
}
