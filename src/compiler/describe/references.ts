import type { Node, TSImportType, TSType, TSTypeParameter } from 'oxc-parser';
import type { Reference, TypeNode } from '../../reflection/descriptor.js';
import { substitute } from '../../reflection/nodes.js';
import { ambientBinding } from '../names/ambient-blocks.js';
import { idOfAmbient, isMortise } from '../names/entity.js';
import type { Ambient, Entity } from '../names/entity.js';
import { classOf } from '../names/values.js';
import type { Binding } from '../source/scope.js';
import { dottedName, forEachChild, unwrap, walk } from '../source/syntax.js';
import { literalOf } from './computed.js';
import { DEPTHS, Placement, inside, opaque } from './context.js';
import type { Context, Depth } from './context.js';
import { shareDeclaration } from './declarations.js';
import { forwardedType } from './forwarding.js';
import { code, print, some } from './print.js';
import { ambientSubject, subjectOf } from './subject.js';
import type { Subject } from './subject.js';
import { NEEDS_CHECKER, describeType } from './types.js';

type Arguments = readonly TSType[] | undefined;

/** What Mortise's own types need to know of their first argument. All other arguments are needed by name. */
const ARGUMENT_DEPTHS = new Map<string, Depth>([
  ['mortise#PartialFactory', 'members'],
  ['mortise#Services', 'members'],
  ['mortise/http#HttpBody', 'input'],
  ['mortise/http#HttpQuery', 'input'],
  ['mortise/http#HttpQueries', 'input'],
  ['mortise/http#HttpHeader', 'input'],
]);

/** Globals that the runtime works out from their arguments, which therefore need the depth that the whole does. */
const UTILITIES = /^#(Pick|Omit|Partial|Required|Readonly|Record|NonNullable|Exclude|Extract)$/;

/** Defaults that mention their own type would be filled in for ever. */
const fillingDefaults = new Set<Node>();

/** A type that is written as a dotted name, in an annotation or a heritage clause. */
export function describeNamed(name: Node, args: Arguments, context: Context): TypeNode {
  const path = dottedName(name);
  if (!path) return opaque(name, context, NEEDS_CHECKER);
  const entity = context.unit.names.resolve(context.scope, path, 'type');
  if (entity) noteRoute(entity, path, context);
  return describeEntity(entity, name, args, context);
}

export function describeImportType(node: TSImportType, context: Context): TypeNode {
  const path = (node.qualifier && dottedName(node.qualifier)) ?? [];
  const entity = context.unit.names.resolveImport(context.scope.file, node.source.value, path, 'type');
  return describeEntity(entity, node, node.typeArguments?.params, context);
}

/** The type of a class's instances, given an expression for the class. */
export function describeInstance(value: Node, args: Arguments, context: Context): Reference | undefined {
  const { unit, scope } = context;
  const path = dottedName(value.type === 'TSTypeQuery' ? value.exprName : value);
  if (!path) return undefined;
  const named = unit.names.resolve(scope, path, 'value');
  if (named) noteRoute(named, path, context);
  const held = unit.values.evaluate(value, scope);
  // A package may declare a class as an interface and a constant of one name.
  const isPair = named?.kind === 'declared' && named.binding.scope.file.isDeclaration && named.binding.type.length > 0;
  const entity = held?.kind === 'ambient' || classOf(held) ? held : isPair ? named : undefined;
  const type = entity && describeEntity(entity, value, args, context);
  return type && isReference(type) ? type : undefined;
}

export function describeEntity(entity: Entity | undefined, written: Node, args: Arguments, context: Context): TypeNode {
  if (entity?.kind === 'ambient') return describeAmbient(entity, args ?? [], context);
  if (entity?.kind === 'syntax' && entity.node.type === 'TSEnumMember') {
    return literalOf(context.unit.constants.member(entity.node, entity.scope)) ?? { kind: 'number' };
  }
  if (entity?.kind === 'declared' && entity.binding.type[0]?.type === 'TSTypeParameter') {
    return describeParameter(entity.binding, entity.binding.type[0], context);
  }
  const subject = entity && subjectOf(entity, context.unit);
  if (!subject) return opaque(written, context, 'was not found where its import leads. Check the import');
  if ('kind' in subject) return describeEntity(subject, written, args, context);
  return describeSubject(subject, args ?? [], context);
}

function describeSubject(subject: Subject, args: readonly TSType[], context: Context): Reference {
  const shared = shareDeclaration(subject, context);
  const depthAt = (position: number): Depth => {
    const written = args[position] ?? subject.nodes[0].typeParameters?.params[position]?.default;
    // As data, `typeof x` reads otherwise than as part of a token, and the token must stay the same.
    if (context.argumentDepth && written && !hasQuery(written)) return context.argumentDepth;
    // Until a declaration has been written, it may turn out to use its arguments as deeply as it is used itself.
    return shared && !shared.argumentDepths ? inside(context).depth : (shared?.argumentDepths?.[position] ?? 'part');
  };
  const described = args.map((arg, position) => describeType(arg, argumentContext(context, depthAt(position))));
  // Not every file sees an ambient declaration, and all of them must write the same token.
  if (!subject.isAmbient) fillDefaults(subject, described, (position) => argumentContext(context, depthAt(position)));
  return { kind: 'ref', id: subject.id, args: some(described), declaration: shared && code(shared.name) };
}

export function isReference(node: TypeNode): node is Reference {
  return node.kind === 'ref';
}

/** Remembers the import through which this file reached a declaration, in case its value is needed. */
export function noteRoute(entity: Entity, path: readonly string[], { unit, scope }: Context): void {
  if (entity.kind !== 'declared' || scope.file !== unit.file) return;
  const imported = unit.file.scope.table.bindings.get(path[0]);
  if (imported?.link && (!unit.routes.has(entity.binding) || unit.liveImports.has(imported))) {
    unit.routes.set(entity.binding, path);
  }
}

function hasQuery(type: Node): boolean {
  let found = false;
  walk(type, (node, next) => {
    found ||= node.type === 'TSTypeQuery';
    forEachChild(node, next);
  });
  return found;
}

function argumentContext(context: Context, depth: Depth): Context {
  return { ...context, depth, outline: false, argumentDepth: undefined };
}

function fillDefaults(subject: Subject, args: TypeNode[], contextFor: (position: number) => Context): void {
  const holder = subject.nodes.find((node) => node.typeParameters?.params.some((parameter) => parameter.default));
  if (!holder || fillingDefaults.has(holder)) return;
  fillingDefaults.add(holder);
  try {
    for (const parameter of holder.typeParameters!.params.slice(args.length)) {
      if (!parameter.default) break;
      const context = contextFor(args.length);
      const placement = new Placement(context.placement.scope, holder);
      const type = describeType(parameter.default, { ...context, scope: subject.scope.enter(holder), placement });
      context.placement.mention(placement.anchor);
      args.push(substitute(type, args));
    }
  } finally {
    fillingDefaults.delete(holder);
  }
}

function describeAmbient(entity: Ambient, args: readonly TSType[], context: Context): TypeNode {
  const id = idOfAmbient(entity);
  const [first] = args;
  if (id === '#Function') return { kind: 'function' };
  if (first && (id === '#Array' || id === '#ReadonlyArray'))
    return { kind: 'array', element: describeType(first, inside(context)) };
  const query = first && id === '#InstanceType' ? unwrap(first) : undefined;
  const instance = query?.type === 'TSTypeQuery' && describeInstance(query, query.typeArguments?.params, context);
  if (instance) return instance;
  const declared = context.depth !== 'construct' && ambientBinding(entity, context.scope.file, context.unit.project);
  if (declared) return describeSubject(ambientSubject(id, declared), args, context);
  const depthAt = (position: number): Depth => {
    if (UTILITIES.test(id)) return context.depth === 'members' ? context.depth : inside(context).depth;
    // The runtime reads the values that `typeof` names in Mortise's own types: tokens, patterns and validators.
    return isMortise(entity.specifier) ? (position === 0 && ARGUMENT_DEPTHS.get(id)) || 'name' : 'part';
  };
  const described = args.map((arg, position) => describeType(arg, argumentContext(context, depthAt(position))));
  return { kind: 'ref', id, args: some(described) };
}

function describeParameter(binding: Binding, node: TSTypeParameter, context: Context): TypeNode {
  const { placement, depth } = context;
  const { name, scope } = binding;
  if (scope.node === placement.owner && 'typeParameters' in scope.node) {
    const position = scope.node.typeParameters!.params.indexOf(node);
    const known = placement.argumentDepths[position] ?? 'part';
    placement.argumentDepths[position] = DEPTHS.indexOf(depth) > DEPTHS.indexOf(known) ? depth : known;
    return { kind: 'parameter', name, position };
  }
  const reason = `is a type parameter, and is gone at run time. Pass a token, or add a parameter of type ReceiveType<${name}>`;
  const unknown: TypeNode = { kind: 'opaque', text: name, reason };
  const forwarded = forwardedType(binding, context);
  return forwarded ? code(`${forwarded}?.node??${print(unknown)}`) : unknown;
}
