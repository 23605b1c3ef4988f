import { InjectorModule } from '../container/module.js';
import { overlay } from '../container/plan/overlay.js';
import type { ProviderWithScope } from '../container/providers.js';
import { InjectorError } from '../reflection/errors.js';
import type { ClassType } from '../reflection/type.js';

/** What a `ServiceContainer` holds. */
export interface Contents {
  /** The subtree's own providers. */
  providers?: ProviderWithScope[];
  /** A function that makes a module for each mount, or an instance, which is shared and never disposed. */
  module?: InjectorModule | (() => InjectorModule);
  /** A config class. Each mount has its own instance. */
  state?: ClassType;
}

/** An unbuilt module that belongs to one mount, below whatever that mount only borrows. */
export function moduleFor({ providers = [], module, state }: Contents, enclosing?: InjectorModule): InjectorModule {
  const own = typeof module === 'function' ? fresh(module) : new InjectorModule();
  const borrowed = module === undefined || typeof module === 'function' ? enclosing : shared(module, enclosing);
  if (state && typeof state !== 'function') {
    throw new InjectorError('The `state` of a ServiceContainer must be a class, whose properties hold the defaults.');
  }
  // The state goes above `own`, which may have a config class of its own.
  if (state) own.setParent(new InjectorModule([], borrowed).setConfigDefinition(state));
  else own.parent = borrowed;
  return own.addProvider(providers);
}

function fresh(make: () => InjectorModule): InjectorModule {
  const isClass = make.prototype instanceof InjectorModule;
  if (isClass)
    throw new InjectorError(`The \`module\` of a ServiceContainer is a class. Write () => new ${make.name}().`);
  const module = checked(make());
  if (!module.table && !module.parent) return module;
  throw new InjectorError(
    `The \`module\` function of a ServiceContainer gave "${module.label}", which is in use. Make a new module in each call, or pass the instance itself to share it.`,
  );
}

function shared(module: InjectorModule, enclosing: InjectorModule | undefined): InjectorModule {
  checked(module).getOrCreateInjector().table.plan.root.checkOpen();
  return enclosing ? overlay(module, enclosing) : module;
}

function checked(module: unknown): InjectorModule {
  if (module instanceof InjectorModule) return module;
  throw new InjectorError(
    'The `module` of a ServiceContainer must be an InjectorModule, or a function that returns one.',
  );
}
