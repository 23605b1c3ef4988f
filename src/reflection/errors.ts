/** The base of every error that Mortise throws about wiring, types or configuration. */
export class InjectorError extends Error {
  override name = 'InjectorError';

  constructor(
    message?: string,
    /** Each fault that a build found, as data. Empty for an error that did not come from a build. */
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}

/** One fault that a build found. */
export interface Problem {
  /** What sort of fault it is. */
  readonly kind: 'missing' | 'scope' | 'cycle' | 'ambiguous' | 'untyped' | 'invalid' | 'config';
  /** What is wrong, in a sentence. */
  readonly message: string;
  /** The likely fix. */
  readonly fix?: string;
  /** The `file:line` to look at. */
  readonly at?: string;
  /** The providers that lead to the fault, outermost first. */
  readonly chain?: readonly string[];
  /** The module that holds the fault. */
  readonly module?: string;
  /** For a config problem: the option's path. */
  readonly path?: string;
  /** For a config problem: the variable or file that the value came from. Absent if no value was given. */
  readonly source?: string;
}

export const SECOND_COPY_FIX =
  'It comes from a second copy of Mortise. Keep one: see `npm ls mortise`, then `npm dedupe`.';

export const TRANSFORM_FIX =
  'Turn the transform on (`mortise run`, `node --import mortise/register`, or a bundler plugin such as `mortise/vite`)';
