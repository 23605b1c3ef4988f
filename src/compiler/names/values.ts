import type { CallExpression, Class, Node, ObjectExpression, TSType } from 'oxc-parser';
import type { Scope } from '../source/scope.js';
import { annotationOf, chooseOverload, dottedName, forEachChild, isClass, isSignature } from '../source/syntax.js';
import { argumentAt, keyName, nameOfMember, parametersOf, positionOfParameter, unwrap } from '../source/syntax.js';
import type { Signature } from '../source/syntax.js';
import { ambientIdOf, declarationIn, syntax } from './entity.js';
import type { Entity, Syntax } from './entity.js';
import type { Names } from './names.js';

/** Constants may refer to one another in a circle. */
const MAX_STEPS = 64;

/** Works out which function, class or literal an expression stands for, as far as constants and syntax tell. */
export class Values {
  #steps = 0;

  constructor(private readonly names: Names) {}

  evaluate(written: Node, scope: Scope): Entity | undefined {
    if (this.#steps === MAX_STEPS) return undefined;
    this.#steps++;
    const value = this.#evaluate(unwrap(written), scope);
    this.#steps--;
    return value;
  }

  signatureOf(node: Node, scope: Scope): Syntax<Signature> | undefined {
    return signatureOf(this.evaluate(node, scope));
  }

  /** Looks through a constant, to what it holds. */
  settle(entity: Entity | undefined): Entity | undefined {
    if (entity?.kind !== 'declared') return entity;
    const { constant, scope, value } = entity.binding;
    const held = constant && this.#along(this.evaluate(constant.node, scope), constant.path);
    if (held && !leavesTypesOut(held)) return held;
    const isDeclared = scope.file.isDeclaration || entity.binding.ambient || constant;
    const annotation = isDeclared ? value.map(annotationOf).find(Boolean) : undefined;
    const declared = annotation && this.evaluate(annotation, scope);
    if (held) return declared?.kind === 'syntax' && isSignature(declared.node) ? declared : held;
    return declared ?? entity;
  }

  member(owner: Entity | undefined, name: string): Entity | undefined {
    if (!owner) return undefined;
    const exported = this.names.within(owner, [name], 'value');
    if (exported) return this.settle(exported);
    const site = classOf(owner);
    if (site) return this.#classMember(site, name, true);
    if (owner.kind !== 'syntax') return undefined;
    const { node, scope } = owner;
    switch (node.type) {
      case 'ObjectExpression':
        return this.#property(node, scope, name);
      case 'ArrayExpression': {
        const isShifted = node.elements.some((element) => element?.type === 'SpreadElement');
        const element = isShifted ? undefined : node.elements[Number(name)];
        return element ? this.evaluate(element, scope) : undefined;
      }
      case 'TSTypeLiteral':
        return this.#valueOfMember(
          node.members.filter((part) => nameOfMember(part) === name),
          scope,
        );
      case 'NewExpression':
        return this.#classMember(classOf(this.evaluate(node.callee, scope)), name, false);
      case 'ThisExpression': {
        const self = classOfThis(node, scope);
        return self && this.#classMember(self.site, name, self.isStatic);
      }
      default:
        return undefined;
    }
  }

  #evaluate(node: Node, scope: Scope): Entity | undefined {
    switch (node.type) {
      case 'Identifier':
        return this.settle(this.names.resolve(scope, [node.name], 'value'));
      case 'MemberExpression': {
        const name = keyName(node.property, node.computed);
        return name === undefined ? undefined : this.member(this.evaluate(node.object, scope), name);
      }
      case 'ChainExpression':
        return this.evaluate(node.expression, scope);
      case 'TSQualifiedName':
        return this.member(this.evaluate(node.left, scope), node.right.name);
      case 'TSTypeQuery':
        return this.evaluate(node.exprName, scope);
      case 'TSImportType':
        return this.#along(this.#module(node.source, scope), (node.qualifier && dottedName(node.qualifier)) ?? []);
      case 'TSTypeReference':
        return this.#aliased(node, scope);
      case 'AwaitExpression':
        return node.argument.type === 'ImportExpression' ? this.#module(node.argument.source, scope) : undefined;
      case 'CallExpression':
        return this.#result(node, scope);
      default:
        return syntax(node, scope);
    }
  }

  /** The last part that has the property gives it, so a spread is looked past only if it is known not to. */
  #property({ properties }: ObjectExpression, scope: Scope, name: string): Entity | undefined {
    for (const part of properties.toReversed()) {
      if (part.type === 'Property') {
        if (nameOfMember(part) === name) return part.kind === 'init' ? this.evaluate(part.value, scope) : undefined;
        continue;
      }
      const spread = this.evaluate(part.argument, scope);
      if (spread?.kind !== 'syntax' || spread.node.type !== 'ObjectExpression') return undefined;
      const names = spread.node.properties.map(nameOfMember);
      if (names.includes(undefined)) return undefined;
      if (names.includes(name)) return this.member(spread, name);
    }
    return undefined;
  }

  #along(start: Entity | undefined, path: readonly string[]): Entity | undefined {
    return path.reduce((owner, name) => this.member(owner, name), start);
  }

  #module(source: Node | undefined, { file }: Scope): Entity | undefined {
    if (source?.type !== 'Literal' || typeof source.value !== 'string') return undefined;
    return this.settle(this.names.resolveImport(file, source.value, [], 'value'));
  }

  /** A value that is only declared is known by its type, which may be an alias of a function type. */
  #aliased(node: TSType & { type: 'TSTypeReference' }, scope: Scope): Entity | undefined {
    const path = dottedName(node.typeName);
    const type = path && this.names.resolve(scope, path, 'type');
    const alias = type?.kind === 'declared' ? type.binding.type[0] : undefined;
    if (type?.kind !== 'declared' || alias?.type !== 'TSTypeAliasDeclaration') return undefined;
    return this.evaluate(alias.typeAnnotation, type.binding.scope.enter(alias));
  }

  #result(call: CallExpression, scope: Scope): Entity | undefined {
    const { callee, arguments: args } = call;
    if (callee.type === 'Identifier' && callee.name === 'require') return this.#module(args[0], scope);
    if (callee.type === 'MemberExpression' && keyName(callee.property, callee.computed) === 'bind') {
      return args.length === 1 ? this.evaluate(callee.object, scope) : undefined;
    }
    const value = this.evaluate(callee, scope);
    if (ambientIdOf(value) === '#Object.freeze') return args[0] && this.evaluate(args[0], scope);
    const called = signatureOf(value);
    const result = called && this.#returned(called);
    if (!called || result?.kind !== 'declared') return result;
    // A function such as `defineFactory` gives back what it was given.
    const position = positionOfParameter(called.node, result.binding.value[0]);
    const given = position >= 0 && result.binding.isNeverAssigned ? argumentAt(call, position) : undefined;
    return given ? this.evaluate(given, scope) : result;
  }

  #returned(called: Syntax<Signature>): Entity | undefined {
    if ('async' in called.node && (called.node.async || called.node.generator)) return undefined;
    const inner = called.scope.enter(called.node);
    const body = 'body' in called.node ? called.node.body : undefined;
    const declared = called.node.returnType?.typeAnnotation;
    if (!body) return declared && this.evaluate(declared, inner);
    if (body.type !== 'BlockStatement') return this.evaluate(body, inner);
    const last = body.body.at(-1);
    const isOnlyResult = last?.type === 'ReturnStatement' && !body.body.slice(0, -1).some(returns);
    return isOnlyResult && last.argument ? this.evaluate(last.argument, inner.enter(body)) : undefined;
  }

  #classMember(site: Syntax<Class> | undefined, name: string, isStatic: boolean): Entity | undefined {
    for (const { node, scope } of this.lineage(site)) {
      const members = node.body.body.filter(
        (part) => nameOfMember(part) === name && 'static' in part && part.static === isStatic,
      );
      if (members.length > 0) return this.#valueOfMember(members, scope.enter(node));
    }
    return undefined;
  }

  #valueOfMember(overloads: readonly Node[], scope: Scope): Entity | undefined {
    const [first] = overloads;
    if (!first || ('kind' in first && first.kind !== 'method')) return undefined;
    const held = overloads.flatMap(
      (part) => ('key' in part && 'value' in part && part.value) || annotationOf(part) || part,
    );
    return this.evaluate(chooseOverload(held.filter(isSignature)) ?? held[0], scope);
  }

  /** A class and its bases, as far as they can be found. */
  *lineage(site: Syntax<Class> | undefined): Generator<Syntax<Class>> {
    for (const seen = new Set<Node>(); site && !seen.has(site.node);) {
      seen.add(site.node);
      yield site;
      site = site.node.superClass ? classOf(this.evaluate(site.node.superClass, site.scope)) : undefined;
    }
  }
}

export function signatureOf(value: Entity | undefined): Syntax<Signature> | undefined {
  if (value?.kind === 'syntax') return isSignature(value.node) ? syntax(value.node, value.scope) : undefined;
  const overload = value?.kind === 'declared' && chooseOverload(value.binding.value.filter(isSignature));
  return overload ? declarationIn(value.binding, overload) : undefined;
}

/** The class that a `this` stands in, and whether it means the class itself rather than an instance. */
export function classOfThis({ start }: Node, scope: Scope): { site: Syntax<Class>; isStatic: boolean } | undefined {
  const method = scope.closest(({ node }) => isClass(node) || /^Function(Declaration|Expression)$/.test(node.type));
  const inside = method && isClass(method.node) ? method : method?.parent;
  if (!inside || !isClass(inside.node)) return undefined;
  const holder = inside.node.body.body.find((member) => member.start <= start && start < member.end);
  const isStatic = holder !== undefined && (holder.type === 'StaticBlock' || holder.static);
  return { site: syntax(inside.node, inside.parent!), isStatic };
}

export function classOf(entity: Entity | undefined): Syntax<Class> | undefined {
  if (entity?.kind === 'declared') {
    const node = entity.binding.type.find(isClass);
    return node && declarationIn(entity.binding, node);
  }
  return entity?.kind === 'syntax' && isClass(entity.node) ? syntax(entity.node, entity.scope) : undefined;
}

/** In `const make: Factory = (clock) => ...`, the parameters' types are those of the variable's annotation. */
function leavesTypesOut(value: Entity): boolean {
  if (value.kind !== 'syntax' || !isSignature(value.node)) return false;
  return parametersOf(value.node).some(({ annotation, initialiser }) => !annotation && !initialiser);
}

function returns(node: Node): boolean {
  let found = node.type === 'ReturnStatement';
  if (!isSignature(node)) forEachChild(node, (child) => (found ||= returns(child)));
  return found;
}
