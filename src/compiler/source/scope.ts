import type { Node } from 'oxc-parser';
import { bind } from './bind.js';
import type { SourceFile } from './source-file.js';
import { isClass, isSignature } from './syntax.js';

/** One name can stand for a type, a value and a namespace at once. */
export type Meaning = 'type' | 'value' | 'namespace';

/** Where an import or a re-export leads: to `path` within a module, or within this scope if there is no specifier. */
export interface Link {
  readonly specifier: string | undefined;
  readonly path: readonly string[];
  readonly typeOnly: boolean;
}

/** What a variable starts as: an expression, and the properties that a destructuring pattern takes from that. */
export interface Initialiser {
  readonly node: Node;
  readonly path: readonly string[];
  readonly isConst: boolean;
}

/** All that one scope declares under one name. */
export class Binding {
  /** Classes, interfaces, aliases, enums and type parameters. Several, where declarations merge. */
  readonly type: Node[] = [];
  /** Classes, functions, enums, namespaces, declarators and parameters. */
  readonly value: Node[] = [];
  /** Namespaces and enums. */
  readonly namespace: Node[] = [];
  link: Link | undefined;
  initialiser: Initialiser | undefined;
  /** It is declared with `declare`, so this file makes no value for it. */
  ambient = false;

  constructor(
    readonly name: string,
    readonly scope: Scope,
  ) {}

  /** The initialiser of a `const`, or of a `let` or `var` that keeps its first value. */
  get constant(): Initialiser | undefined {
    return this.initialiser && (this.initialiser.isConst || this.isNeverAssigned) ? this.initialiser : undefined;
  }

  get isNeverAssigned(): boolean {
    return this.value.every((node) => node === this.value[0]) && !this.scope.file.assigns(this.name);
  }
}

/** The names of one scope. */
export interface Table {
  readonly bindings: Map<string, Binding>;
  /** A name has two entries where its type and its value are exported separately. `=` stands for `export =`. */
  readonly exports: Map<string, Link[]>;
  /** `export * from`. */
  readonly stars: Link[];
}

/** A lexical scope. Its names are gathered on first use, since most scopes are never asked for one. */
export class Scope {
  readonly depth: number;
  #table: Table | undefined;
  #children: Map<Node, Scope> | undefined;

  constructor(
    readonly file: SourceFile,
    readonly node: Node,
    readonly parent: Scope | undefined,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get table(): Table {
    // The cases of a `switch` share their names.
    return this.node.type === 'SwitchCase' ? this.parent!.table : (this.#table ??= bind(this));
  }

  /** The scope inside a node that stands in this one. */
  enter(node: Node): Scope {
    if (!opensScope(node)) return this;
    let child = (this.#children ??= new Map()).get(node);
    if (!child) this.#children.set(node, (child = new Scope(this.file, node, this)));
    return child;
  }

  /** The nearest binding of this file that may have that meaning. An import may have any. */
  find(name: string, meaning: Meaning): Binding | undefined {
    const binding = this.table.bindings.get(name);
    if (binding && (binding.link || binding[meaning].length > 0)) return binding;
    return this.parent?.find(name, meaning);
  }

  /** This scope, or the nearest one round it, that passes the test. */
  closest(test: (scope: Scope) => boolean): Scope | undefined {
    return test(this) ? this : this.parent?.closest(test);
  }

  contains(inner: Scope): boolean {
    return inner.closest((scope) => scope === this) !== undefined;
  }

  /** The outermost scope that can hold a function declaration, from this one out to `limit`. */
  outermostBlock(limit: Scope): Scope | undefined {
    const outer = this.depth > limit.depth ? this.parent!.outermostBlock(limit) : undefined;
    // Lowering turns a function in a `switch` into a variable of one case, so each case has to hold its own.
    return outer ?? (this.statements?.length && this.node.type !== 'SwitchStatement' ? this : undefined);
  }

  get statements(): readonly Node[] | undefined {
    const { node } = this;
    switch (node.type) {
      case 'Program':
      case 'BlockStatement':
      case 'StaticBlock':
        return node.body;
      case 'TSModuleDeclaration':
        return node.body?.body;
      case 'SwitchCase':
        return node.consequent;
      case 'SwitchStatement':
        return node.cases.flatMap(({ consequent }) => consequent);
      default:
        return undefined;
    }
  }
}

function opensScope(node: Node): boolean {
  switch (node.type) {
    case 'BlockStatement':
    case 'StaticBlock':
    case 'SwitchStatement':
    case 'SwitchCase':
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'CatchClause':
    case 'TSModuleDeclaration':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return true;
    default:
      return isClass(node) || isSignature(node);
  }
}
