import type { ExportType, InjectorModule } from '../container/module.js';
import type { ProviderWithScope } from '../container/providers.js';
import { InjectorError } from '../reflection/errors.js';
import type { AbstractClassType, ClassType } from '../reflection/type.js';
import { isPlainObject } from '../schema/check.js';
import { nearestName } from '../schema/nearest-name.js';

/** An entry of `middlewares`: `httpMiddleware.for(...)` from `mortise/http`, or a bare function or class. */
export type ModuleMiddleware = { readonly kind: 'middleware' } | ((...args: any[]) => unknown) | AbstractClassType;

/** What a module or an application is made of. `C` is its config class. */
export interface ModuleDefinition<C extends object = any> {
  /** Names the module in messages, in variables (`APP_<NAME>_...`) and in JSON files. */
  name?: string;
  /** The class that declares the module's options. */
  config?: ClassType<C>;
  /** What the module makes. It is private unless it is exported. */
  providers?: readonly ProviderWithScope[];
  /** What the importing module may inject. */
  exports?: readonly ExportType[];
  /** The modules that it uses, or a function that makes them. Each instance of a module class has its own. */
  imports?: readonly InjectorModule[] | (() => readonly InjectorModule[]);
  /** Classes with routes, for `mortise/http`. */
  controllers?: readonly ClassType[];
  /** Middleware, for `mortise/http`. */
  middlewares?: readonly ModuleMiddleware[];
  /** Exports everything to the root. */
  forRoot?: boolean;
}

const LISTS = ['providers', 'exports', 'imports', 'controllers', 'middlewares'] as const;
const KEYS = ['name', 'config', ...LISTS, 'forRoot'];

export function checkDefinition(definition: ModuleDefinition): void {
  if (!isPlainObject(definition as unknown)) {
    throw new InjectorError('A module definition must be an object, such as { providers: [...] }.');
  }
  for (const key of Object.keys(definition)) {
    if (!KEYS.includes(key)) {
      const nearest = nearestName(key, KEYS);
      const fix = nearest ? `Did you mean "${nearest}"?` : `Its keys are ${KEYS.join(', ')}.`;
      throw new InjectorError(`A module definition has no key "${key}". ${fix}`);
    }
  }
  if ('config' in definition && typeof definition.config !== 'function') {
    throw new InjectorError(
      '"config" in a module definition must be a class; values go to configure(). If it is one, look for an import cycle.',
    );
  }
  for (const key of LISTS) {
    const list = definition[key] ?? [];
    if (!Array.isArray(list) && !(key === 'imports' && typeof list === 'function')) {
      throw new InjectorError(`"${key}" in a module definition must be an array.`);
    }
  }
}

/** Refuses an entry that cannot be what its list holds. A class is undefined while an import cycle is being loaded. */
export function checkEntry(valid: boolean, entry: unknown, list: string, position: number, expected: string): void {
  if (valid) return;
  const suspicion = entry === undefined ? ' It is undefined, which suggests an import cycle.' : '';
  throw new InjectorError(`Entry ${position + 1} of ${list} must be ${expected}.${suspicion}`);
}
