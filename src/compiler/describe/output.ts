import MagicString from 'magic-string';
import type { Node, Span } from 'oxc-parser';
import type { Scope } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';
import { print, printName } from './print.js';

/** Starts every name that the transform adds. */
export const PREFIX = '__mortise_';

/**
 * The edits to one file. None adds or removes a line within the source. What is shared becomes a function declaration,
 * since that is usable before its module has run, costs nothing until called, and is dropped by bundlers if unused.
 */
export class Output {
  readonly #text: MagicString;
  readonly #shared = new Map<Scope, Map<string, string>>();
  readonly #declarations = new Map<Scope, string[]>();
  readonly #imports = new Map<string, string>();
  #count = 0;

  constructor(private readonly file: SourceFile) {
    this.#text = new MagicString(file.text);
  }

  /** Edit outer nodes before inner ones: each edit goes inside the earlier ones at the same place. */
  wrap({ start, end }: Span, before: string, after: string): void {
    // As in `return(a).get<T>()`, a keyword may end just where the node starts.
    const gap = /\w/.test(this.file.text.charAt(start - 1)) ? ' ' : '';
    this.#text.appendRight(start, gap + before).prependLeft(end, after);
  }

  insert(position: number, text: string): void {
    this.#text.prependLeft(position, text);
  }

  replace(start: number, end: number, text: string): void {
    this.#text.update(start, end, text);
  }

  newName(label: string): string {
    return `${PREFIX}${label}${this.#count++}`;
  }

  declare(scope: Scope, declaration: string): void {
    const declarations = this.#declarations.get(scope) ?? [];
    this.#declarations.set(scope, declarations);
    declarations.push(declaration);
  }

  /** The name of a declaration that is written once for each key and scope. */
  share(label: string, key: string, write: (name: string) => string, scope = this.file.scope): string {
    const shared = this.#shared.get(scope) ?? new Map<string, string>();
    this.#shared.set(scope, shared);
    let name = shared.get(label + key);
    if (name === undefined) {
      shared.set(label + key, (name = this.newName(label)));
      this.declare(scope, write(name));
    }
    return name;
  }

  /** The local name of an added import: of one export, or of the whole module. */
  import(specifier: string, exported: string | undefined): string {
    const clause = exported === undefined ? '* as \0' : `{${printName(exported)} as \0}`;
    const statement = `import ${clause} from ${print(specifier)};`;
    if (!this.#imports.has(statement)) this.#imports.set(statement, this.newName('import'));
    return this.#imports.get(statement)!;
  }

  /** A global, by a name that the file does not hide in that scope. */
  global(name: string, scope = this.file.scope): string {
    return scope.find(name, 'value') ? `globalThis.${name}` : name;
  }

  symbol(key: symbol, scope = this.file.scope): string {
    return `${this.global('Symbol', scope)}.for(${print(key.description)})`;
  }

  /** Undefined if nothing was edited. */
  finish(): MagicString | undefined {
    const { program, scope: top } = this.file;
    const imports = Array.from(this.#imports, ([statement, name]) => statement.replace('\0', () => name)).join('');
    // After the file's own imports, so that those load in the order that they did.
    const lastImport = program.body.findLast(({ type }) => type === 'ImportDeclaration');
    if (imports) this.#text.appendLeft(lastImport?.end ?? startOfCode(program.body), `;${imports}`);
    for (const [scope, declarations] of this.#declarations) {
      if (scope === top) this.#text.append(`\n${declarations.join('\n')}\n`);
      else this.#text.appendLeft(startOfCode(scope.statements!), declarations.join(''));
    }
    return this.#text.hasChanged() ? this.#text : undefined;
  }
}

/** Directives such as 'use strict' must stay first. */
function startOfCode(statements: readonly Node[]): number {
  const first = statements.find((node) => !('directive' in node && node.directive))!;
  const declaration = ('declaration' in first && first.declaration) || first;
  return Math.min(first.start, ('decorators' in declaration && declaration.decorators?.[0]?.start) || first.start);
}
