import { InjectorError } from '../../reflection/errors.js';
import { isPlainObject, Text } from '../../schema/check.js';
import { jsonIn } from '../../schema/containers.js';
import { isLeftToValidator } from '../../schema/schema.js';
import { shapesOf, takesEmptyText } from '../../schema/shapes.js';
import type { Layer } from '../../container/config/module-config.js';
import { parseEnvFile, type Variable } from './env-file.js';
import type { Option } from './options.js';
import { pathOf, readTextFile } from './text-file.js';

/** How a module's or an option's name is spelled in a variable: `MAX_SIZE`, `max_size`, `maxSize`, or your own way. */
export type NamingStrategy = 'upper' | 'lower' | 'same' | ((name: string) => string);

/** The settings of `app.loadConfigFromEnv`. */
export interface EnvOptions {
  /** Put before each variable's name, as it is. The default is `APP_`. */
  prefix?: string;
  /** The env file, or a list of which the first that exists is read. The default is `.env`; `[]` reads none. */
  envFilePath?: string | URL | readonly (string | URL)[];
  /** The default is `'upper'`. */
  namingStrategy?: NamingStrategy;
}

/** The variables of one `loadConfigFromEnv` call, and its way of naming them. */
export interface Environment {
  readonly prefix: string;
  readonly file: ReadonlyMap<string, Variable>;
  /** `owner` is the module's name, `''` for the root, and undefined for an import with no name. */
  variableOf(option: Option, owner: string | undefined): string | undefined;
}

const SPELLINGS: Record<string, (name: string) => string> = {
  upper: (name) => snakeCase(name).toUpperCase(),
  lower: (name) => snakeCase(name).toLowerCase(),
  same: (name) => name,
};

export function checkEnvOptions(options: EnvOptions): void {
  const { namingStrategy = 'upper' } = options;
  const unknown = Object.keys(options).find((key) => !['prefix', 'envFilePath', 'namingStrategy'].includes(key));
  if (unknown) {
    throw new InjectorError(
      `loadConfigFromEnv has no setting "${unknown}". It takes prefix, envFilePath and namingStrategy.`,
    );
  }
  if (typeof namingStrategy !== 'function' && !Object.hasOwn(SPELLINGS, namingStrategy)) {
    throw new InjectorError("namingStrategy must be 'upper', 'lower', 'same' or a function.");
  }
}

export function openEnvironment({
  prefix = 'APP_',
  envFilePath = '.env',
  namingStrategy = 'upper',
}: EnvOptions): Environment {
  const spell = typeof namingStrategy === 'function' ? namingStrategy : SPELLINGS[namingStrategy];
  return {
    prefix,
    file: readFirst([envFilePath].flat().map(pathOf)),
    variableOf({ variable, path }, owner) {
      if (variable !== undefined || owner === undefined) return variable;
      return prefix + (owner ? [owner, ...path] : path).map((name) => spell(name)).join('_');
    },
  };
}

export function processVariable(name: string): Variable | undefined {
  const text = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  return text === undefined ? undefined : { read: () => text, source: name };
}

/** A layer for each of these options whose variable is set. `options` has each group before its members. */
export function layersOf(options: readonly Option[], variableOf: (option: Option) => Variable | undefined): Layer[] {
  const layers: Layer[] = [];
  const last: Layer[] = [];
  for (const option of options) {
    const variable = variableOf(option);
    const text = variable?.read();
    if (text === undefined || (text === '' && !takesEmptyText(option.type))) continue;
    // A JSON object is parsed early, so that it merges with the layers below.
    const json = (shapesOf(option.type).length > 0 || isLeftToValidator(option.type)) && jsonIn(text);
    const value = isPlainObject(json) ? json : new Text(text);
    const values = option.path.reduceRight((inner: object, key) => ({ [key]: inner }), value);
    // Any other text for a group, whether `false` or malformed JSON, is not to be hidden by its members' variables.
    (option.group && value !== json ? last : layers).push({ values, source: variable!.source });
  }
  return [...layers, ...last];
}

function readFirst(paths: readonly string[]): Map<string, Variable> {
  for (const path of paths) {
    const text = readTextFile(path);
    if (text !== undefined) return parseEnvFile(text, path);
  }
  return new Map();
}

/** `apiURL`, `HTTPServer` and `s3-bucket` are two words each. */
function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|[^\p{L}\d_]+/gu, '_');
}
