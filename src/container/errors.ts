import { InjectorError } from '../reflection/errors.js';
import type { Problem } from '../reflection/errors.js';

/** A dependency is missing, ambiguous or out of scope, or a required one has no value. */
export class DependenciesUnmetError extends InjectorError {
  override name = 'DependenciesUnmetError';
}

/** A provider needs itself, directly or through others. */
export class CircularDependencyError extends InjectorError {
  override name = 'CircularDependencyError';
}

/** The token given to `get` or `set` is unknown, out of scope or has no value. */
export class ServiceNotFoundError extends InjectorError {
  override name = 'ServiceNotFoundError';
}

/** `get` needs an async factory that has not finished. */
export class AsyncProviderError extends InjectorError {
  override name = 'AsyncProviderError';
}

/** Options are missing or invalid. `problems` lists them, and never holds a value. */
export class ConfigurationInvalidError extends InjectorError {
  override name = 'ConfigurationInvalidError';
}

const errorClasses: { [Kind in Problem['kind']]?: typeof InjectorError } = {
  cycle: CircularDependencyError,
  config: ConfigurationInvalidError,
  invalid: InjectorError,
};

/** One error for all that a build found. Its class is that of the first problem. */
export function problemsError(problems: readonly Problem[]): InjectorError {
  const subject = problems.every(({ kind }) => kind === 'config') ? 'configuration' : 'dependency graph';
  const title = `${problems.length} problem${problems.length > 1 ? 's' : ''} in the ${subject}`;
  const items = problems.map((problem, index) => `${index + 1}. ${problemText(problem)}`);
  return new (errorClasses[problems[0].kind] ?? DependenciesUnmetError)([title, ...items].join('\n\n'), problems);
}

export function problemText({ message, at, chain, fix }: Problem): string {
  return (
    message +
    (at ? `\n     at ${at}` : '') +
    (chain && chain.length > 1 ? `\n     needed by ${chain.join(' -> ')}` : '') +
    (fix ? `\n   ${fix}` : '')
  );
}
