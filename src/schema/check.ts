import type { TypeNode } from '../reflection/descriptor.js';

/** One way in which an input misses its type. */
export interface Issue {
  /** Keys and indexes joined by dots. Empty for the input as a whole. */
  readonly path: string;
  /** `type`, `required`, `unknown`, `depth`, `unchecked`, or a constraint's name, such as `minLength`. */
  readonly code: string;
  /** Completes "`path` ...", as in "must be a number". It never holds the value, which may be a secret. */
  readonly message: string;
}

/** How many arrays and objects may lie inside one another. */
export const MAX_DEPTH = 64;

/** Checking stops at this many issues. */
export const MAX_ISSUES = 100;

/** The state of one validation. */
export interface Run {
  issues: Issue[];
  depth: number;
  /** Set where a comma in text does not separate items. */
  unsplit?: boolean;
  /** Set while a union tries several alternatives on one object, so that nothing inside it is checked twice. */
  outcomes?: Map<Check, Map<unknown, Outcome>>;
}

export interface Outcome {
  readonly value: unknown;
  readonly issues: Issue[];
}

/**
 * Converts one value, and adds its issues to the run with paths relative to that value. With `text`, strings stand for
 * values of other types. What it cannot convert, it returns as it came.
 */
export type Check = (input: unknown, run: Run, text: boolean) => unknown;

/** Gives the check for a type. The checks of containers call it on first use, so that types may be recursive. */
export interface Compiler {
  (type: TypeNode): Check;
  readonly options: SchemaOptions;
}

export interface SchemaOptions {
  /** The input is text, as in a URL or a form: `'80'` stands for a number and `''` for no value. */
  readonly text?: boolean;
  readonly unknownKeys: 'drop' | 'report';
  /**
   * The input is configuration, not a stranger's. Functions and instances pass as they are, a property answers to its
   * own name beside its `MapName`, and a string is converted wherever a string does not fit.
   */
  readonly trusted?: boolean;
}

/** Marks one string as text, in an input that is otherwise typed. It stands as the value of a property. */
export class Text {
  constructor(readonly text: string) {}
}

export function report(run: Run, code: string, message: string, path = ''): void {
  if (run.issues.length < MAX_ISSUES) run.issues.push({ path, code, message });
}

/** Runs a check apart from the issues found so far. */
export function attempt(check: Check, input: unknown, run: Run, text: boolean): Outcome {
  const outer = run.issues;
  const issues = (run.issues = []);
  const value = check(input, run, text);
  run.issues = outer;
  return { value, issues };
}

export function joinPath(outer: string, inner: string): string {
  return outer && inner ? `${outer}.${inner}` : outer || inner;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return isObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** Whether only code can have made a value: no parser gives a function or an instance of a class. */
export function isFromCode(value: unknown): boolean {
  return typeof value === 'function' || typeof value === 'symbol' || (isObject(value) && !isPlainObject(value));
}
