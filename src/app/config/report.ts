import type { InjectorModule } from '../../container/module.js';
import { typeText } from '../../reflection/nodes.js';
import type { Loading } from './loading.js';
import { optionsOf } from './options.js';

/** One option, as `mortise config` shows it. */
export interface OptionReport {
  /** The module's label. */
  readonly module: string;
  readonly path: string;
  readonly type: string;
  readonly variable: string | undefined;
  readonly required: boolean;
  /** A variable, a file, `configure()` or `default`. Undefined if the option has no value. */
  readonly source: string | undefined;
  /** It may be a secret. */
  readonly value: unknown;
}

export function reportOptions(module: InjectorModule, loading: Loading): OptionReport[] {
  const { configuration } = module;
  return optionsOf(configuration.definition)
    .filter((option) => !option.group)
    .map((option) => {
      const path = option.path.join('.');
      const value = option.path.reduce((outer: unknown, key) => Object(outer)[key], configuration.values);
      return {
        module: module.label,
        path,
        type: typeText(option.type),
        variable: loading.variableOf(module, option),
        required: option.required,
        source: value === undefined ? undefined : (configuration.sourceOf(path) ?? 'default'),
        value,
      };
    });
}
