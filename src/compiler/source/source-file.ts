import { parseSync } from 'oxc-parser';
import type { OxcError, ParserOptions, Program, Span } from 'oxc-parser';
import { assignedNames } from './assignments.js';
import { Scope } from './scope.js';

const LONGEST_EXCERPT = 80;

/** One text, parsed. It holds nothing that it learnt from another file, so it is valid for as long as its text is. */
export class SourceFile {
  readonly program: Program;
  readonly scope: Scope;
  readonly isDeclaration: boolean;
  /** Whether the transform rewrites files of this kind. Classes in any other carry no descriptor of ours. */
  readonly isCompiled: boolean;
  readonly #error: OxcError | undefined;
  #lineStarts: number[] | undefined;
  #assigned: Set<string> | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    const lang = languageOf(path);
    const sourceType = /\.c[jt]s$/.test(path) ? 'unambiguous' : 'module';
    const { program, errors } = parseSync(path, text, { lang, sourceType, astType: 'ts' });
    this.program = program;
    this.scope = new Scope(this, program, undefined);
    this.isDeclaration = lang === 'dts';
    this.isCompiled = lang === 'ts' || lang === 'tsx';
    this.#error = errors.find(({ severity }) => (severity as string) === 'Error');
  }

  checkSyntax(): void {
    if (!this.#error) return;
    const { message, labels, helpMessage } = this.#error;
    const offset = labels[0]?.start ?? 0;
    const line = this.lineAt(offset);
    const column = offset - this.#lineStarts![line - 1] + 1;
    const error = new SyntaxError(`${this.path}:${line}:${column}: ${message}${helpMessage ? `\n${helpMessage}` : ''}`);
    throw Object.assign(error, { file: this.path, line, column });
  }

  /** Whether any variable of this name is assigned to after its declaration. */
  assigns(name: string): boolean {
    return (this.#assigned ??= assignedNames(this.program)).has(name);
  }

  /** Counts from 1. */
  lineAt(offset: number): number {
    const starts = (this.#lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (match) => match.index + match[0].length),
    ]);
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  /** Source text for a message: on one line, and short. */
  excerpt({ start, end }: Span): string {
    const text = this.text.slice(start, end).replace(/\s+/g, ' ').trim();
    return text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT - 3)}...` : text;
  }
}

function languageOf(path: string): ParserOptions['lang'] {
  if (/\.d\.[cm]?ts$/.test(path)) return 'dts';
  if (/\.([cm]?js|jsx)$/.test(path)) return 'jsx';
  return path.endsWith('.tsx') ? 'tsx' : 'ts';
}
