import type { Node, TSEnumDeclaration } from 'oxc-parser';
import type { Scope } from '../source/scope.js';
import { keyName, nameOfMember } from '../source/syntax.js';
import type { Values } from './values.js';

export type Constant = string | number | boolean | bigint | null | Constant[] | { [key: string]: Constant };

const MAX_NESTING = 200;

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
};

/** Computes expressions that are made of literals, constants and enum members. Any other gives undefined. */
export class Constants {
  readonly #enums = new Map<Node, Map<string, Constant | undefined>>();
  readonly #computing = new Set<Node>();

  constructor(private readonly values: Values) {}

  /** Inside an enum, `siblings` are its earlier members. */
  compute(written: Node, scope: Scope, siblings?: Map<string, Constant | undefined>): Constant | undefined {
    if (written.type === 'Identifier' && siblings?.has(written.name)) return siblings.get(written.name);
    const found = this.values.evaluate(written, scope);
    if (found?.kind !== 'syntax' || this.#computing.has(found.node) || this.#computing.size === MAX_NESTING)
      return undefined;
    this.#computing.add(found.node);
    const part = (node: Node): Constant | undefined =>
      this.compute(node, found.scope, found.scope === scope ? siblings : undefined);
    const value = found.node.type === 'TSEnumMember' ? this.member(found.node, found.scope) : fold(found.node, part);
    this.#computing.delete(found.node);
    return value;
  }

  /** The values of an enum's members, by name. */
  enumerate(node: TSEnumDeclaration, scope: Scope): Map<string, Constant | undefined> {
    let members = this.#enums.get(node);
    if (members) return members;
    this.#enums.set(node, (members = new Map()));
    let next: number | undefined = 0;
    for (const { id, initializer } of node.body.members) {
      const value: Constant | undefined = initializer ? this.compute(initializer, scope, members) : next;
      members.set(keyName(id) ?? '', value);
      next = typeof value === 'number' ? value + 1 : undefined;
    }
    return members;
  }

  member(member: Node & { type: 'TSEnumMember' }, scope: Scope): Constant | undefined {
    for (const binding of scope.table.bindings.values()) {
      for (const node of binding.namespace) {
        if (node.type !== 'TSEnumDeclaration' || !node.body.members.includes(member)) continue;
        return this.enumerate(node, scope).get(keyName(member.id) ?? '');
      }
    }
    return undefined;
  }
}

function fold(node: Node, part: (node: Node) => Constant | undefined): Constant | undefined {
  switch (node.type) {
    case 'Literal':
      return 'regex' in node ? undefined : node.value;
    case 'TSLiteralType':
      return part(node.literal);
    case 'TemplateLiteral': {
      const values = node.expressions.map(part);
      if (values.some((value) => value === undefined || typeof value === 'object')) return undefined;
      return node.quasis.map(({ value }, index) => `${value.cooked}${values[index] ?? ''}`).join('');
    }
    case 'UnaryExpression': {
      const value = part(node.argument);
      if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
      return ({ '-': -value, '+': value, '~': ~value } as Record<string, Constant>)[node.operator];
    }
    case 'BinaryExpression': {
      const [left, right] = [part(node.left), part(node.right)];
      if (typeof left === 'number' && typeof right === 'number') return ARITHMETIC[node.operator]?.(left, right);
      return node.operator === '+' && typeof left === 'string' && typeof right === 'string' ? left + right : undefined;
    }
    case 'ArrayExpression': {
      const elements = node.elements.map((element) => (element ? part(element) : undefined));
      return elements.includes(undefined) ? undefined : (elements as Constant[]);
    }
    case 'ObjectExpression': {
      const entries = node.properties.map((entry) => [
        nameOfMember(entry),
        'value' in entry ? part(entry.value) : undefined,
      ]);
      return entries.flat().includes(undefined) ? undefined : Object.fromEntries(entries);
    }
    default:
      return undefined;
  }
}
