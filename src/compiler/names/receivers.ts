import type { Class, Node } from 'oxc-parser';
import type { Scope } from '../source/scope.js';
import { annotationOf, chooseOverload, constructorOf, dottedName, keyName } from '../source/syntax.js';
import { nameOfMember, plainParameter, unwrap } from '../source/syntax.js';
import type { Signature } from '../source/syntax.js';
import { ambientIdOf, syntax } from './entity.js';
import type { Syntax } from './entity.js';
import type { Names } from './names.js';
import { classOf, classOfThis, signatureOf } from './values.js';
import type { Values } from './values.js';

/**
 * Finds a method by the annotation of its receiver, as in `this.settings.read<T>()`. That tells how to call it, but not
 * which function will be there at run time, so a factory is never described from it.
 */
export class Receivers {
  constructor(
    private readonly names: Names,
    private readonly values: Values,
  ) {}

  methodOf(callee: Node, scope: Scope): Syntax<Signature> | undefined {
    const overloads = this.#declarationsOf(callee, scope).flatMap(({ node, scope: at }) => {
      const held = ('key' in node && 'value' in node && node.value) || annotationOf(node) || node;
      return signatureOf(this.values.evaluate(held, at)) ?? [];
    });
    const chosen = chooseOverload(overloads.map(({ node }) => node));
    return overloads.find(({ node }) => node === chosen);
  }

  /** What declares a variable, a parameter or a member. */
  #declarationsOf(written: Node, scope: Scope): Syntax[] {
    const node = unwrap(written);
    if (node.type === 'Identifier') {
      const found = this.names.resolve(scope, [node.name], 'value');
      return found?.kind === 'declared' ? found.binding.value.map((part) => syntax(part, found.binding.scope)) : [];
    }
    if (node.type !== 'MemberExpression') return [];
    const name = keyName(node.property, node.computed);
    return name === undefined ? [] : this.#membersOf(unwrap(node.object), scope).filter(isNamed(name));
  }

  #membersOf(receiver: Node, scope: Scope): Syntax[] {
    if (receiver.type === 'ThisExpression') return this.#classMembers(classOfThis(receiver, scope)?.site);
    const [declaration] = this.#declarationsOf(receiver, scope);
    const annotation = declaration && annotationOf(declaration.node);
    if (annotation) return this.#typeMembers(annotation, declaration.scope, new Set());
    const value = this.values.evaluate(receiver, scope);
    if (value?.kind !== 'syntax' || value.node.type !== 'NewExpression') return [];
    return this.#classMembers(classOf(this.values.evaluate(value.node.callee, value.scope)));
  }

  #typeMembers(written: Node, scope: Scope, seen: Set<Node>): Syntax[] {
    const node = unwrap(written);
    if (seen.has(node)) return [];
    seen.add(node);
    const within = (parts: readonly Node[], at: Scope): Syntax[] =>
      parts.flatMap((part) => this.#typeMembers(part, at, seen));
    switch (node.type) {
      case 'TSUnionType':
      case 'TSIntersectionType':
        return within(node.types, scope);
      case 'TSTypeLiteral':
        return node.members.map((member) => syntax(member, scope));
      case 'TSTypeAliasDeclaration':
        return within([node.typeAnnotation], scope.enter(node));
      case 'TSInterfaceDeclaration':
        return [...node.body.body.map((member) => syntax(member, scope.enter(node))), ...within(node.extends, scope)];
      case 'ClassDeclaration':
        return this.#classMembers(syntax(node, scope));
      case 'TSTypeReference':
      case 'TSInterfaceHeritage': {
        const path = dottedName(node.type === 'TSTypeReference' ? node.typeName : node.expression);
        const found = path && this.names.resolve(scope, path, 'type');
        if (found?.kind === 'declared') return within(found.binding.type, found.binding.scope);
        const isInject = ambientIdOf(found) === 'mortise#Inject';
        return isInject ? within(node.typeArguments?.params.slice(0, 1) ?? [], scope) : [];
      }
      default:
        return [];
    }
  }

  /** Those of the class come before those of its bases. */
  #classMembers(site: Syntax<Class> | undefined): Syntax[] {
    return [...this.values.lineage(site)].flatMap(({ node, scope }) => {
      const properties = (constructorOf(node)?.params ?? []).filter(({ type }) => type === 'TSParameterProperty');
      const members = [...node.body.body, ...properties.map((parameter) => plainParameter(parameter).pattern)];
      return members.map((member) => syntax(member, scope.enter(node)));
    });
  }
}

function isNamed(name: string): (member: Syntax) => boolean {
  return ({ node }) => (node.type === 'Identifier' ? node.name : nameOfMember(node)) === name;
}
