import { TYPE_SLOTS } from '../reflection/descriptor.js';
import { describe } from '../reflection/read.js';
import { missingTypeArgument } from '../reflection/type.js';
import type { BuildContext } from './build-context.js';
import { InjectorContext } from './context.js';
import { InjectorModule } from './module.js';
import { build } from './plan/build.js';
import type { Table } from './plan/table.js';
import type { ProviderWithScope } from './providers.js';
import { assign, resolveIn, resolverFor, setterFor } from './resolvers.js';
import type { Resolver, Scope, Setter } from './resolvers.js';
import type { Token } from './tokens.js';

/** Resolves tokens as one module sees them. For scopes, async factories and disposal, use `InjectorContext`. */
export class Injector {
  /** @internal */
  readonly table: Table;

  /** Builds the module's whole tree, unless it is built already. */
  constructor(
    readonly module: InjectorModule,
    buildContext?: BuildContext,
  ) {
    this.table = module.table ?? build(module, buildContext);
    module.injector ??= this;
  }

  /** Builds an injector over a list of providers. It also sees those of `parent`, which it leaves unchanged. */
  static from(providers: ProviderWithScope[], parent?: Injector): Injector {
    return new Injector(new InjectorModule(providers, parent?.module));
  }

  /** Builds a module's tree, and gives the module's injector. */
  static fromModule(module: InjectorModule): Injector {
    return module.getOrCreateInjector();
  }

  /** The value of a token, or of the type argument. With `optional`, undefined if there is none. */
  get<T = unknown>(token?: Token<T>, scope?: Scope, optional = false): NoInfer<T> {
    return resolveIn(this.table, token, scope, optional) as T;
  }

  /** Sets a provider's value: in `scope` alone if it is scoped, and for everyone if it is not. */
  set<T>(token: Token<T>, value: any, scope?: Scope): void {
    const holder = this.table.plan.holderOf(scope);
    assign(this.table.view(holder.name), token, value, holder);
  }

  /** How many values have been made for a token, over all scopes of that name. */
  instantiationCount(token: any, scope?: Scope): number {
    return this.table.view(scope?.name ?? '').find(token)?.count ?? 0;
  }

  /** Forgets the singletons of this module and its imports. They are still disposed with the container. */
  clear(): void {
    this.table.plan.forget(this.table);
  }

  /** A function that resolves a token. `label` names the asker in errors. */
  getResolver<T = unknown>(token?: Token<T>, label?: string): Resolver<T> {
    return this.createResolver(token, undefined, label);
  }

  /** Like `getResolver`, with a scope for calls that pass none. */
  createResolver<T = unknown>(token?: Token<T>, scope?: Scope, label?: string): Resolver<T> {
    return resolverFor(this.table, token ?? missingTypeArgument('createResolver'), scope, label) as Resolver<T>;
  }

  /** A function that sets a token's value. */
  getSetter<T = unknown>(token?: Token<T>): Setter<T> {
    return this.createSetter(token);
  }

  /** Like `getSetter`, with a scope for calls that pass none. `label` names the caller in errors. */
  createSetter<T = unknown>(token?: Token<T>, scope?: Scope, label?: string): Setter<T> {
    return setterFor(this.table, token ?? missingTypeArgument('createSetter'), scope, label);
  }

  /** @internal A context over this module, for a consumer that asks for one where the user has made none. */
  createContext(scope?: Scope): InjectorContext {
    return new InjectorContext(this.module, scope);
  }
}
describe(Injector, { id: 'mortise#Injector' });
Object.assign(Injector.prototype, {
  [TYPE_SLOTS]: { get: 0, getResolver: 0, createResolver: 0, getSetter: 0, createSetter: 0 },
});
