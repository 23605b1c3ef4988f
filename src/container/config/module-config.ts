import type { Problem } from '../../reflection/errors.js';
import { descriptorOf } from '../../reflection/read.js';
import type { ClassType } from '../../reflection/type.js';
import type { Issue } from '../../schema/check.js';
import { typeOfClass } from '../../schema/infer.js';
import { compileSchema } from '../../schema/schema.js';
import { ANY_OPTIONS, merge } from './merge.js';

/** Values from one source. */
export interface Layer {
  readonly values: object;
  /** Completes "It came from ...". */
  readonly source: string;
}

/** What an application's loaders found for a module. Each list has its lowest layer first. */
interface Loaded {
  readonly belowCode: readonly Layer[];
  readonly aboveCode: readonly Layer[];
  /** Says how to set an option that is missing. */
  fix(path: string): string | undefined;
  /** Says where an unknown option belongs. */
  redirect(path: string, source: string): string | undefined;
}

interface Resolved {
  readonly values: object;
  readonly issues: readonly Issue[];
  /** Each path that a layer set, lowest layer first. */
  readonly sources: readonly (readonly [path: string, source: string])[];
}

/** One module's options: its class's defaults, then what code set, then what an application's loaders found. */
export class ModuleConfig {
  definition?: ClassType;
  readonly coded: Layer[] = [];
  private loaded?: Loaded;
  private resolved?: Resolved;

  constructor(initial?: object) {
    if (initial) this.configure(initial);
  }

  /** An instance of the definition. It has the definition's types only if `validate` finds nothing. */
  get values(): object {
    return this.resolve().values;
  }

  define(definition: ClassType): void {
    this.definition = definition;
    this.resolved = undefined;
  }

  configure(partial: object): void {
    this.coded.push({ values: { ...partial }, source: 'configure()' });
    this.resolved = undefined;
  }

  load(loaded: Loaded): void {
    this.loaded = loaded;
    this.resolved = undefined;
  }

  /** The source of the value at a path. Undefined for a default. */
  sourceOf(path: string): string | undefined {
    return this.resolve().sources.findLast(
      ([set]) => `${path}.`.startsWith(`${set}.`) || set.startsWith(`${path}.`),
    )?.[1];
  }

  validate(moduleLabel: string): Problem[] {
    if (this.definition && descriptorOf(this.definition)?.parameters?.some((one) => !one.optional && !one.rest)) {
      const message = `The config class of module "${moduleLabel}" has a constructor that needs arguments.`;
      return [{ kind: 'config', module: moduleLabel, message, fix: 'Declare them as properties: `port!: number`.' }];
    }
    return (this.definition ? this.resolve().issues : []).map(({ path, code, message }) => {
      const source = this.sourceOf(path) ?? (code === 'required' ? undefined : 'its default');
      const sentence = `Option ${JSON.stringify(path)} of module "${moduleLabel}" ${message}${/[.?]$/.test(message) ? '' : '.'}`;
      const problem = { kind: 'config', module: moduleLabel, path } as const;
      if (!source) {
        const fix = this.loaded?.fix(path) ?? 'Set it with configure(), or give it a default.';
        return { ...problem, message: sentence, fix };
      }
      // The fault is then in the option's type, and there may be no default at all.
      const origin = code === 'unchecked' && source === 'its default' ? '' : ` It came from ${source}.`;
      const fix = code === 'unknown' && this.loaded?.redirect(path, source);
      return { ...problem, source, message: sentence + origin, ...(fix && { fix }) };
    });
  }

  private resolve(): Resolved {
    if (this.resolved) return this.resolved;
    const type = this.definition ? typeOfClass(this.definition) : ANY_OPTIONS;
    const sources: [string, string][] = [];
    const issues: Issue[] = [];
    const { belowCode = [], aboveCode = [] } = this.loaded ?? {};
    let merged: unknown;
    for (const { values, source } of [...belowCode, ...this.coded, ...aboveCode]) {
      merged = merge(merged, values, type, (path) => sources.push([path, source]));
    }
    const values = compileSchema(type, { unknownKeys: 'report', trusted: true })(merged ?? {}, issues) as object;
    return (this.resolved = { values, issues, sources });
  }
}
