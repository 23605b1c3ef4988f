import type { TypeNode } from '../../reflection/descriptor.js';
import type { NormalizedProvider } from '../providers.js';
import type { Lifetime } from '../run/lifetime.js';
import { tokenLabel } from '../tokens.js';
import type { Key } from './keys.js';
import type { Table } from './table.js';

/** One thing that a node asks for: an edge of the plan. */
export interface Need {
  /** `configurer` is a parameter of a `configureProvider` function; `member` is a part of a tag or of `Services`. */
  readonly role: 'parameter' | 'property' | 'configurer' | 'member' | 'alias' | 'get';
  readonly name: string | undefined;
  readonly position: number;
  /** What is asked for: a type, or else `token`. */
  readonly type: TypeNode | undefined;
  readonly token: unknown;
  readonly file: string | undefined;
  readonly line: number | undefined;
  optional: boolean;
  /** What answers it. Undefined for an optional need that nothing answers. */
  target: Node | undefined;
  /** Where to look, if not where the node itself does. */
  table?: Table;
  set?: (instance: object, value: unknown) => void;
}

/** A `configureProvider` function, whose arguments are `needs[from]` up to `needs[to]`. */
export interface Configurer {
  readonly call: Function;
  readonly replace: boolean;
  readonly from: number;
  readonly to: number;
}

/** How a `derived` node gets its value from those of its needs. */
export type Derive = (args: unknown[], holder: Lifetime, consumer: Node | undefined) => unknown;

/** `derived` is whatever the container supplies itself: a tag, an option, a `Lazy`. It is not counted or disposed. */
export type Recipe = 'class' | 'factory' | 'value' | 'alias' | 'derived';

const NO_NEEDS: Need[] = [];

/** A provider in the plan: how its value is made, from which other nodes, and where it is kept. */
export class Node {
  /** A singleton's value, once it has one. */
  value: unknown = undefined;
  /** Generated code that resolves this node, once it is hot. */
  compiled: ((holder: Lifetime, wait: boolean, node: Node) => unknown) | undefined = undefined;
  /** Its place in each scope's values. */
  slot = -1;
  /** Values made. */
  count = 0;
  /** Times interpreted as the target of a `get`. */
  calls = 0;
  /** How many interpreter frames are making it now. */
  active = 0;

  /** The first `arity` are arguments. Properties follow, then the configurers' arguments. */
  needs: Need[] = NO_NEEDS;
  arity = 0;
  configurers: Configurer[] | undefined = undefined;
  linked = false;
  /** A factory whose own lookups must be followed across `await`. See run/hidden-cycles.ts. */
  watched: boolean;
  /** Scratch for `components`. */
  mark = 0;

  // Few nodes have the rest.
  /** The provider that beat or overrode this one. */
  replacement?: Node;
  /** Overrides that took its place as an implementation. */
  displacedBy?: Node[];
  /** Modules to look in before, and after, its own and its ancestors. */
  before?: Table[];
  after?: Table[];
  exportedTo?: Table;
  /** For an alias: the end of its chain. */
  end?: Node;
  /** For a derived node: the provider that asked for it. */
  asker?: Node;
  /** For a `Lazy`: its edge, which no executor follows. */
  deferred?: Need;
  /** It hands out a way to make further lookups. */
  handle?: boolean;
  /** `set` has given it a value, in some scope. */
  wasSet?: boolean;
  /** It is the `TransientInjectionTarget`. */
  isTarget?: boolean;
  /** For a member of a property cycle: its needs as written. */
  written?: Need[];

  constructor(
    readonly id: number,
    /** The declaring module. */
    readonly table: Table,
    readonly provider: NormalizedProvider,
    readonly key: Key,
    public recipe: Recipe,
    /** The class, factory, value, aliased token or `Derive`. */
    public source: unknown,
    /** `''` if it has none. */
    readonly scope: string,
    readonly transient: boolean,
  ) {
    this.watched = recipe === 'factory';
  }

  get label(): string {
    return tokenLabel(this.provider.provide);
  }

  /** It is planned only if something asks for it by name. */
  get dormant(): boolean {
    return this.displacedBy !== undefined;
  }

  /** Every edge, lazy ones too, as its author wrote it. */
  get edges(): Need[] {
    return this.deferred ? [this.deferred] : (this.written ?? this.needs);
  }

  /** The node that serves in this one's place. */
  winner(): Node {
    let node = this as Node;
    while (node.replacement) node = node.replacement;
    return node;
  }

  /** What keeps this node's value, and the transients made for it, when it is made on behalf of `holder`. */
  homeFor(holder: Lifetime): Lifetime {
    return this.transient || this.scope !== '' ? holder : this.table.plan.root;
  }

  /** Whom `child` is made for, when this node is made for `consumer`. Only a real provider is a consumer. */
  consumerOf(child: Node, consumer: Node | undefined): Node | undefined {
    return child.isTarget || this.recipe === 'alias' || this.recipe === 'derived' ? consumer : this;
  }
}

export function need(
  role: Need['role'],
  of: { name?: string; type?: TypeNode; token?: unknown; optional?: boolean; line?: number },
  position = 0,
  place?: { file?: string; line?: number },
): Need {
  const { name, type, token, optional = false, line = place?.line } = of;
  return { role, name, position, type, token, file: place?.file, line, optional, target: undefined };
}

/** A node that the container supplies to `asker`, in the asker's scope. */
export function derived(asker: Node, label: string, derive: Derive, needs: Need[] = NO_NEEDS): Node {
  const node = new Node(-1, asker.table, { provide: label }, asker.key, 'derived', derive, asker.scope, true);
  node.asker = asker.asker ?? asker;
  node.needs = needs;
  return node;
}
