import type { Opaque, Reference, TypeNode, TypeParameter, ValueQuery } from './descriptor.js';
import { nameOfId } from './identity.js';

/** Puts type arguments in place of type parameters. A parameter with no argument stays. */
export function substitute<T extends TypeNode>(type: T, args: readonly TypeNode[] | undefined): T {
  if (!args) return type;
  const visit = (node: TypeNode): TypeNode => {
    const within = <P extends { type: TypeNode }>(part: P): P => ({ ...part, type: visit(part.type) });
    switch (node.kind) {
      case 'parameter':
        return args[node.position] ?? node;
      case 'ref':
        return node.args ? { ...node, args: node.args.map(visit) } : node;
      case 'array':
        return { ...node, element: visit(node.element) };
      case 'tuple':
        return { ...node, elements: node.elements.map(within) };
      case 'union':
      case 'intersection':
        return { ...node, types: node.types.map(visit) };
      case 'object':
        return { ...node, members: node.members.map(within), index: node.index && visit(node.index) };
      case 'index':
        return { ...node, object: visit(node.object), key: visit(node.key) };
      default:
        return node;
    }
  };
  return visit(type) as T;
}

/** What an alias stands for, one step on. Undefined for any other type. */
export function aliasTarget(node: TypeNode): TypeNode | undefined {
  if (node.kind !== 'ref') return undefined;
  const declaration = node.declaration?.();
  return declaration?.kind === 'alias' ? substitute(declaration.type!, node.args) : undefined;
}

/** Aliases that name one another do not type-check, but they do run. */
export const MAX_ALIASES = 100;

/** The type at the end of a chain of aliases. */
export function unaliased(type: TypeNode): TypeNode {
  for (let next, depth = 0; depth < MAX_ALIASES && (next = aliasTarget(type)); depth++) type = next;
  return type;
}

export function isInject(type: TypeNode | undefined): type is Reference & { readonly id: 'mortise#Inject' } {
  return type?.kind === 'ref' && type.id === 'mortise#Inject';
}

type Named = Reference | ValueQuery | TypeParameter | Opaque;

function writtenName(node: Named): string {
  if (node.kind === 'ref') return nameOfId(node.id);
  return node.kind === 'opaque' ? node.text : node.kind === 'typeof' ? `typeof ${node.name}` : node.name;
}

/** A type as it would be written. `name` decides how the parts that have a name appear. */
export function typeText(type: TypeNode, name: (node: Named) => string = writtenName): string {
  const part = (of: { type: TypeNode; optional?: true; rest?: true }): string =>
    (of.rest ? '...' : '') + text(of.type) + (of.optional ? '?' : '');
  const operand = (node: TypeNode): string => ('types' in node ? `(${text(node)})` : text(node));
  const text = (node: TypeNode): string => {
    switch (node.kind) {
      case 'ref':
        return name(node) + (node.args?.length ? `<${node.args.map(text).join(', ')}>` : '');
      case 'typeof':
      case 'parameter':
      case 'opaque':
        return name(node);
      case 'literal':
        return typeof node.value === 'string' ? JSON.stringify(node.value) : String(node.value);
      case 'array':
        return `${operand(node.element)}[]`;
      case 'tuple':
        return `[${node.elements.map(part).join(', ')}]`;
      case 'union':
      case 'intersection':
        return node.types.map(operand).join(node.kind === 'union' ? ' | ' : ' & ');
      case 'object': {
        const members = node.members.map((member) => `${member.name}: ${part(member)}`);
        if (node.index) members.push(`[key]: ${text(node.index)}`);
        return `{ ${members.join('; ')} }`;
      }
      case 'index':
        return `${operand(node.object)}[${text(node.key)}]`;
      default:
        return node.kind;
    }
  };
  return text(type);
}
