import type { Descriptor, TypeNode } from '../../reflection/descriptor.js';
import { typeText } from '../../reflection/nodes.js';
import { descriptorOf, foreignTypesOf, nodeOf } from '../../reflection/read.js';
import { isType } from '../../reflection/type.js';
import { isTagProvider } from '../providers.js';
import { tokenInType } from '../tokens.js';
import { Identities } from './identities.js';

/** A token in the form in which the plan compares it. */
export interface Key {
  /** A class's or a type's id, with its type arguments; a quoted string; any other token itself. */
  readonly key: unknown;
  /** The class, if the token is one. Classes made from one declaration share `key` and differ here. */
  readonly owner?: Function;
  readonly descriptor?: Descriptor;
  /** The type, if the token is one. */
  readonly type?: TypeNode;
  /** The token, if it is not a type. */
  readonly value?: unknown;
}

/** Stands in a key for a type parameter that has no argument. */
export const OPEN = '\0';

export function sameToken(a: Key, b: Key): boolean {
  // Types that can be no token have no key, and that does not make them the same.
  if (a.key === undefined) return false;
  return (a.key === b.key || Object.is(a.key, b.key)) && (!a.owner || !b.owner || a.owner === b.owner);
}

/** Turns tokens and types into keys, for one plan. */
export class Keys {
  /** A class's key is fixed when it is first seen, even if its id becomes known later. */
  private readonly classes = new Map<Function, Key>();
  private readonly numbered = new Map<unknown, number>();

  constructor(
    readonly identities: Identities = new Identities(),
    private readonly parent?: Keys,
  ) {}

  of(token: unknown): Key {
    if (typeof token === 'function') return this.ofClass(token);
    if (isType(token)) return this.ofType(nodeOf(token));
    if (isTagProvider(token)) return this.of(token.provider.provide);
    return { key: typeof token === 'string' ? `'${token}` : token, value: token };
  }

  /** The key is undefined for a type that can be no token. */
  ofType(type: TypeNode): Key {
    if (type.kind !== 'ref') {
      const token = tokenInType(type);
      return token === undefined ? { key: undefined, type } : this.of(token);
    }
    if (type.id === 'mortise#Inject') return this.ofType(type.args!.at(-1)!);
    return { key: type.args ? this.text(type) : this.identities.of(type.id), type };
  }

  /** The key of a generic type without its type arguments. Any other key is its own. */
  bare(key: Key): Key {
    return key.type?.kind === 'ref' ? { key: this.identities.of(key.type.id) } : key;
  }

  /** The type arguments of an instantiation, as texts. Undefined for any other token. */
  argumentsOf({ type }: Key): string[] | undefined {
    return type?.kind === 'ref' ? type.args?.map((arg) => this.text(arg)) : undefined;
  }

  /** A text that is equal for the same type. One that the compiler could not follow equals no other. */
  text(type: TypeNode): string {
    return typeText(type, (node) => {
      if (node.kind === 'ref') return this.identities.of(node.id);
      return node.kind === 'parameter' ? OPEN : `$${this.numberOf(node.kind === 'typeof' ? node.value() : node)}`;
    });
  }

  private numberOf(value: unknown): number {
    if (this.parent) return this.parent.numberOf(value);
    if (!this.numbered.has(value)) this.numbered.set(value, this.numbered.size);
    return this.numbered.get(value)!;
  }

  private known(owner: Function): Key | undefined {
    return this.classes.get(owner) ?? this.parent?.known(owner);
  }

  private ofClass(owner: Function): Key {
    let key = this.known(owner);
    if (!key) {
      const descriptor = descriptorOf(owner);
      const id = descriptor?.id ?? foreignTypesOf(owner)[0]?.id;
      key = { key: id ? this.identities.of(id) : owner, owner, descriptor, value: owner };
      this.classes.set(owner, key);
    }
    return key;
  }
}
