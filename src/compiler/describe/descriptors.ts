import type { Class, MethodDefinition, Node } from 'oxc-parser';
import { FORMAT } from '../../reflection/descriptor.js';
import type { Descriptor, InjectedProperty, Method, Parameter } from '../../reflection/descriptor.js';
import type { Syntax } from '../names/entity.js';
import { bindingOfClass, idOfClass } from '../names/ids.js';
import { classOf } from '../names/values.js';
import type { Scope } from '../source/scope.js';
import { annotationOf, chooseOverload, constructorOf, dottedName, isSignature, methodsOf } from '../source/syntax.js';
import { nameOfMember, parametersOf } from '../source/syntax.js';
import type { Signature } from '../source/syntax.js';
import { baseArgumentDepth } from './base-arguments.js';
import { Placement, contextAt } from './context.js';
import type { Context, Unit } from './context.js';
import { describeBase, describeClauses } from './declarations.js';
import { describeVariable } from './initialisers.js';
import { describeProperties, instanceProperties, isInjected, takesNoArguments } from './members.js';
import { PREFIX } from './output.js';
import { code, flag, some } from './print.js';
import { describeType } from './types.js';

/** The descriptor of a class of this file, to stand inside that class. */
export function describeClass(site: Syntax<Class>, unit: Unit): Descriptor {
  const { node } = site;
  const scope = site.scope.enter(node);
  const context = contextAt(unit, scope, 'name', new Placement(scope, node));
  const heritage: Context = { ...context, depth: 'heritage' };
  const line = unit.file.lineAt((node.id ?? node.body).start);
  const constructor = constructorOf(node);
  const [, base] = unit.values.lineage(site);
  // A base that has a descriptor tells the rest itself, and naming its value would keep it in a bundle.
  const isBaseDescribed = base?.scope.file.isCompiled && !base.node.declare;
  return {
    format: FORMAT,
    id: idOfClass(site, unit.project),
    file: unit.project.pathOf(unit.file),
    line,
    local: flag(
      site.scope.closest(({ node: outer }) => outer.type !== 'Program' && outer.type !== 'TSModuleDeclaration'),
    ),
    parameters: constructor && describeParameters(constructor, line, context),
    extends: describeBase(node, {
      ...context,
      depth: isBaseDescribed ? 'part' : 'heritage',
      argumentDepth: baseArgumentDepth(site, context),
    }),
    implements: some([...(describeClauses(node.implements, heritage) ?? []), ...mergedBases(site, heritage)]),
    injects: some(describeInjects(node, line, context)),
    members: takesNoArguments(node) ? some(describeProperties(node, { ...context, depth: 'config' })) : undefined,
    methods: some(describeMethods(site, line, { ...context, depth: 'argument' })),
  };
}

/** The descriptor of a function of any file, to stand in a scope of this one. */
export function describeFunction({ node, scope }: Syntax<Signature>, at: Scope, unit: Unit): Descriptor {
  const line = scope.file.lineAt(node.start);
  const parameters = describeParameters(node, line, contextAt(unit, scope, 'name', new Placement(at)));
  return { format: FORMAT, file: unit.project.pathOf(scope.file), line, parameters };
}

function describeParameters(signature: Signature, line: number, outer: Context): Parameter[] {
  const context = { ...outer, scope: outer.scope.enter(signature) };
  const { file } = context.scope;
  return parametersOf(signature).map(({ pattern, annotation, initialiser, optional, rest }) => {
    const type = describeVariable(annotation, initialiser, context);
    const end = ('typeAnnotation' in pattern && pattern.typeAnnotation?.start) || pattern.end;
    return {
      name: pattern.type === 'Identifier' ? pattern.name : file.excerpt({ start: pattern.start, end }),
      type: type ?? { kind: 'any' },
      optional: flag(optional),
      rest: flag(rest),
      line: lineUnless(line, pattern, context),
    };
  });
}

/** `interface C extends I {}` beside `class C` makes every C an I. */
function mergedBases(site: Syntax<Class>, context: Context): NonNullable<Descriptor['implements']> {
  return (bindingOfClass(site)?.type ?? []).flatMap((node) => {
    if (node.type !== 'TSInterfaceDeclaration') return [];
    const placement = new Placement(context.placement.scope, node);
    return describeClauses(node.extends, { ...context, scope: site.scope.enter(node), placement }) ?? [];
  });
}

function describeInjects(node: Class, line: number, context: Context): InjectedProperty[] {
  return instanceProperties(node).flatMap((property) => {
    const annotation = annotationOf(property);
    if (!annotation || !isInjected(annotation, context.scope, context.unit.names)) return [];
    const computed = property.computed ? dottedName(property.key)?.join('.') : undefined;
    const name = computed ? `[${computed}]` : nameOfMember(property);
    if (name === undefined) return [];
    const access = computed ? name : property.key.type === 'PrivateIdentifier' ? `.${name}` : undefined;
    return {
      name,
      type: describeType(annotation, context),
      optional: flag(property.optional || property.value),
      line: lineUnless(line, property.key, context),
      set: access
        ? code<InjectedProperty['set']>(`(${PREFIX}o,${PREFIX}v)=>{${PREFIX}o${access}=${PREFIX}v}`)
        : undefined,
    };
  });
}

function describeMethods(site: Syntax<Class>, line: number, context: Context): Method[] {
  const byName = new Map<string, MethodDefinition[]>();
  for (const method of methodsOf(site.node)) {
    const name = method.kind === 'method' && !method.static ? nameOfMember(method) : undefined;
    if (name !== undefined) byName.set(name, [...(byName.get(name) ?? []), method]);
  }
  if (byName.size === 0) return [];
  const mayBeDecorated = decoratedNames(site, context.unit);
  return [...byName].flatMap(([name, overloads]) => {
    if (!mayBeDecorated(name)) return [];
    const signature = chooseOverload(overloads.map(({ value }) => value).filter(isSignature))!;
    const parameters = describeParameters(signature, line, context);
    return { name, line: lineUnless(line, overloads.at(-1)!.key, context), parameters };
  });
}

/** Tells whether a class or one of its bases decorates a method. Where a base's source is hidden, it may have. */
function decoratedNames(site: Syntax<Class>, { values, project }: Unit): (name: string) => boolean {
  const names = new Set<string | undefined>();
  let isHidden = false;
  for (const { node, scope } of values.lineage(site)) {
    if (project.packageOf(scope.file).foreign && scope.file !== site.scope.file) break;
    for (const method of methodsOf(node)) {
      if (method.decorators.length > 0 || scope.file.isDeclaration) names.add(nameOfMember(method));
    }
    if (!node.superClass) break;
    const base = values.evaluate(node.superClass, scope);
    // A mixin's own base is one of its parameters.
    isHidden = base?.kind !== 'ambient' && !classOf(base);
  }
  return (name) => isHidden || names.has(name);
}

function lineUnless(known: number, node: Node, { scope }: Context): number | undefined {
  const line = scope.file.lineAt(node.start);
  return line === known ? undefined : line;
}
