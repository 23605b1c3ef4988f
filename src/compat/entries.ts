import { CYCLE_FIX } from '../container/plan/faults.js';
import { InjectorError } from '../reflection/errors.js';

/** Checks that each entry of a provider list is a class, or an object with a token under `key`, and gives it as an object. */
export function providerObjects<P extends object>(entries: readonly (P | Function)[], key: keyof P & string): P[] {
  if (!Array.isArray(entries)) throw new InjectorError('The providers must be an array.');
  return Array.from(entries, (entry: P | Function | undefined, index) => {
    if (typeof entry === 'function') return { [key]: entry } as P;
    if ((entry?.[key] ?? undefined) !== undefined) return entry!;
    const isUndefined = entry === undefined || key in Object(entry);
    const fix = isUndefined ? CYCLE_FIX : `Give a class, or an object with \`${key}\`.`;
    throw new InjectorError(`Provider ${index + 1} has no token. ${fix}`);
  });
}

const RECIPES = ['useFactory', 'useClass', 'useValue'] as const;
type Recipe = (typeof RECIPES)[number];

/**
 * Which of its recipes a provider means: the first that is defined. Failing that, an `undefined` value, or else an
 * `undefined` class or factory, for the container to report.
 */
export function recipeIn(provider: Partial<Record<Recipe, unknown>>): Recipe | undefined {
  return RECIPES.find((key) => provider[key] !== undefined) ?? RECIPES.findLast((key) => key in provider);
}
