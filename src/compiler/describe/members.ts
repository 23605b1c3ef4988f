import type { AccessorProperty, Class, Node, PropertyDefinition, TSSignature, TSType } from 'oxc-parser';
import type { Member, ObjectType, TypeNode } from '../../reflection/descriptor.js';
import { ambientIdOf, syntax } from '../names/entity.js';
import type { Names } from '../names/names.js';
import type { Scope } from '../source/scope.js';
import { annotationOf, constructorOf, dottedName, nameOfMember, parametersOf } from '../source/syntax.js';
import { plainParameter, unwrap } from '../source/syntax.js';
import { isAssertion } from './defaults.js';
import { describeVariable } from './initialisers.js';
import { isData } from './context.js';
import type { Context } from './context.js';
import { code, flag, print } from './print.js';
import { describeType } from './types.js';

/** The members of an interface or an object type. */
export function describeSignatures(nodes: readonly TSSignature[], outer: Context): Omit<ObjectType, 'kind'> {
  const context: Context = isData(outer.depth)
    ? outer
    : { ...outer, depth: outer.depth === 'members' ? 'name' : 'part' };
  const members = new Map<string, Member>();
  let index: TypeNode | undefined;
  for (const node of nodes) {
    if (node.type === 'TSIndexSignature') index = describeType(node.typeAnnotation.typeAnnotation, context);
    const name = nameOfMember(node);
    if (name === undefined || !('optional' in node) || ('kind' in node && node.kind === 'set')) continue;
    members.set(name, { name, type: describeSignature(node, context), optional: flag(node.optional) });
  }
  return { members: [...members.values()], index };
}

/** A getter has the type that it returns. */
function describeSignature(node: TSSignature, context: Context): TypeNode {
  if (node.type === 'TSMethodSignature' && node.kind === 'method') return { kind: 'function' };
  const annotation = node.type === 'TSMethodSignature' ? node.returnType?.typeAnnotation : annotationOf(node);
  return annotation ? describeType(annotation, context) : { kind: 'any' };
}

interface DataProperty {
  readonly name: string;
  readonly optional: boolean | undefined;
  readonly annotation: TSType | undefined;
  readonly initialiser: Node | undefined;
  readonly scope: Scope;
}

/** A class's own public data properties, those that its constructor declares included. */
export function dataProperties(node: Class, { scope, unit }: Context): DataProperty[] {
  const found: DataProperty[] = [];
  const constructor = constructorOf(node);
  for (const parameter of constructor?.params ?? []) {
    if (parameter.type !== 'TSParameterProperty' || !isPublic(parameter)) continue;
    const { pattern, annotation, initialiser, optional } = plainParameter(parameter);
    const name = dottedName(pattern)![0];
    found.push({ name, optional: optional && !initialiser, annotation, initialiser, scope: scope.enter(constructor!) });
  }
  for (const property of instanceProperties(node)) {
    const [name, annotation] = [nameOfMember(property), annotationOf(property)];
    if (name === undefined || property.key.type === 'PrivateIdentifier' || !isPublic(property)) continue;
    found.push({ name, optional: property.optional, annotation, initialiser: property.value ?? undefined, scope });
  }
  return found.filter(({ annotation }) => !annotation || !isInjected(annotation, scope, unit.names));
}

/** `withDefaults` repeats constant initialisers, for a class that the runtime has no way to make. */
export function describeProperties(node: Class, outer: Context, withDefaults = false): Member[] {
  return dataProperties(node, outer).map(({ name, optional, annotation, initialiser, scope }) => {
    const context = { ...outer, scope };
    const inherits =
      !annotation && initialiser && isData(outer.depth) && onlyReplacesDefault(node, name, initialiser, outer);
    const type = inherits ? undefined : describeVariable(annotation, initialiser, context);
    const constant = withDefaults && initialiser ? context.unit.constants.compute(initialiser, scope) : undefined;
    return {
      name,
      type: type ?? { kind: initialiser || constructorOf(node) ? 'inferred' : 'any' },
      optional: flag(optional),
      initialised: flag(initialiser),
      initial: constant === undefined ? undefined : code(`()=>(${print(constant)})`),
    };
  });
}

/**
 * Data for a class that is out of reach becomes a plain object, which would lack its methods and getters. So the first
 * of them is listed as a member whose default cannot pass. An instance, or a `Pick` of the data, is not affected.
 */
export function describeLostMethod({ id, body }: Class): Member[] {
  const [name] = body.body.flatMap((member) => {
    const isMethod = member.type === 'MethodDefinition' && !member.static && /method|get/.test(member.kind);
    return (isMethod && member.key.type !== 'PrivateIdentifier' && isPublic(member) && nameOfMember(member)) || [];
  });
  if (!name) return [];
  const reason = 'has methods or getters that are out of reach. Export it from a file that only defines things';
  return [{ name, type: { kind: 'opaque', text: id?.name ?? 'Its class', reason }, initial: code('()=>null') }];
}

/** Whether a base annotates a property that a class gives a plain value. The runtime then joins the two. */
function onlyReplacesDefault(node: Class, name: string, initialiser: Node, context: Context): boolean {
  if (!node.superClass || isAssertion(initialiser) || unwrap(initialiser).type === 'NewExpression') return false;
  const [, ...bases] = context.unit.values.lineage(syntax(node, context.scope));
  return bases.some((base) =>
    dataProperties(base.node, { ...context, scope: base.scope.enter(base.node) }).some(
      (property) => property.name === name && property.annotation,
    ),
  );
}

export function instanceProperties({ body }: Class): (PropertyDefinition | AccessorProperty)[] {
  return body.body.filter(
    (member): member is PropertyDefinition | AccessorProperty =>
      /Property/.test(member.type) && 'static' in member && !member.static,
  );
}

/** Whether `new C()` satisfies the class's own constructor. */
export function takesNoArguments(node: Class): boolean {
  const constructor = constructorOf(node);
  return !constructor || parametersOf(constructor).every(({ optional, rest }) => optional || rest);
}

/** Whether a type is `Inject<T>`, perhaps behind aliases or `| undefined`. */
export function isInjected(written: TSType, scope: Scope, names: Names, seen = new Set<Node>()): boolean {
  const node = unwrap(written);
  if (node.type === 'TSUnionType' || node.type === 'TSIntersectionType') {
    return node.types.some((type) => isInjected(type, scope, names, seen));
  }
  const entity = names.resolveType(node, scope)?.entity;
  if (entity?.kind !== 'declared') return ambientIdOf(entity) === 'mortise#Inject';
  const [alias] = entity.binding.type;
  if (alias.type !== 'TSTypeAliasDeclaration' || seen.has(alias)) return false;
  return isInjected(alias.typeAnnotation, entity.binding.scope.enter(alias), names, seen.add(alias));
}

function isPublic({ accessibility }: { accessibility?: string | null }): boolean {
  return !accessibility || accessibility === 'public';
}
