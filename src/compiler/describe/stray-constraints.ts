// Any unknown part of `string & X` is a brand, and checks nothing. Only the compiler can tell a brand of the user's own
// from a constraint whose import is missing, or was left behind by a migration.
import type { Node, TSSignature, TSType } from 'oxc-parser';
import type { Declaration, Opaque, TypeNode } from '../../reflection/descriptor.js';
import { ambientBinding } from '../names/ambient-blocks.js';
import { isInstalled } from '../source/disk.js';
import type { Scope } from '../source/scope.js';
import { isClass, unwrap } from '../source/syntax.js';
import { isData } from './context.js';
import type { Context, Unit } from './context.js';
import { code, print } from './print.js';

/** The exports of schema/constraint-types.ts. */
const CONSTRAINTS = new Set(
  `MinLength MaxLength Pattern Email UUID integer Minimum Maximum ExclusiveMinimum ExclusiveMaximum MultipleOf Positive
  Negative PositiveNoZero NegativeNoZero Alpha Alphanumeric Ascii Includes Excludes Decimal BeforeDate AfterDate
  BeforeNow AfterNow Validate MapName Env`.split(/\s+/),
);

const REASON = "is not Mortise's constraint of that name, and would do nothing. Import it from 'mortise'";

/** A part of an intersection. If it only looks like a constraint, it becomes an opaque type that has just that name. */
export function markIfStray(part: TypeNode, written: TSType, { depth, scope, unit }: Context): TypeNode {
  const text = (isData(depth) || depth === 'argument') && strayName(written, scope, unit, new Set());
  if (!text) return part;
  const type: Opaque = { kind: 'opaque', text, reason: REASON };
  const alias: Declaration = { kind: 'alias', type };
  // A reference keeps its id, since it may also be part of a token.
  return part.kind === 'ref' ? { ...part, declaration: code(`()=>(${print(alias)})`) } : type;
}

function strayName(written: TSType, scope: Scope, unit: Unit, seen: Set<Node>): string | undefined {
  const { names, project } = unit;
  const named = names.resolveType(unwrap(written), scope);
  if (!named) return undefined;
  const { path, entity } = named;
  if (entity && entity.kind !== 'declared' && (entity.kind !== 'ambient' || entity.specifier === 'mortise')) {
    return undefined;
  }

  const binding = entity?.kind === 'ambient' ? ambientBinding(entity, scope.file, project) : entity?.binding;
  const name = binding?.name ?? (entity?.kind === 'ambient' ? entity.path : path).at(-1)!;
  if (!binding) return CONSTRAINTS.has(name) ? name : undefined;
  const { file } = binding.scope;
  const isOwn = !isInstalled(file.path) || project.packageOf(file).root === project.packageOf(scope.file).root;
  if (CONSTRAINTS.has(name)) return isOwn || binding.type.some(holdsData) ? undefined : name;

  const [alias] = binding.type;
  if (alias?.type !== 'TSTypeAliasDeclaration' || seen.has(alias)) return undefined;
  return strayName(alias.typeAnnotation, binding.scope.enter(alias), unit, seen.add(alias));
}

/**
 * Whether a declaration, such as a library's `Decimal` or `Email`, is the type that is being constrained or extended.
 * A constraint leaves its base assignable, so it can require no member.
 */
function holdsData(declaration: Node): boolean {
  if (declaration.type === 'TSInterfaceDeclaration')
    return declaration.extends.length > 0 || declaration.body.body.some(isRequired);
  if (declaration.type !== 'TSTypeAliasDeclaration') return isClass(declaration);
  const type = unwrap(declaration.typeAnnotation);
  return type.type === 'TSTypeLiteral' && type.members.some(isRequired);
}

function isRequired(member: TSSignature): boolean {
  return 'optional' in member && !member.optional;
}
