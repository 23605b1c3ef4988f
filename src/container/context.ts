import { TYPE_SLOTS } from '../reflection/descriptor.js';
import { InjectorError } from '../reflection/errors.js';
import { describe } from '../reflection/read.js';
import { missingTypeArgument } from '../reflection/type.js';
import type { Injector } from './injector.js';
import { InjectorModule } from './module.js';
import type { Table } from './plan/table.js';
import type { View } from './plan/view.js';
import type { ProviderWithScope } from './providers.js';
import { assign, obtain, resolverFor, setterFor } from './resolvers.js';
import type { Resolver, Scope, Setter } from './resolvers.js';
import { asyncDispose, close } from './run/disposal.js';
import { disposedError, Lifetime } from './run/lifetime.js';
import { awaited, Pending } from './run/pending.js';
import { start } from './run/start.js';
import type { Token } from './tokens.js';

/** The container of a module tree, or one scope of it. It builds the tree on first use. */
export class InjectorContext {
  /** What the root module sees from this scope. Undefined, like `holder`, until first use. */
  private view: View | undefined = undefined;
  /** Keeps what is made for this context. */
  private holder: Lifetime | undefined = undefined;
  /** That of the last scope made from here. Only a context that makes scopes has it. */
  private lastScopeView?: View;

  constructor(
    public rootModule: InjectorModule,
    /** The scope to pass to resolvers and setters. Undefined at the root. */
    public scope?: Scope,
  ) {}

  /** A container over a list of providers. */
  static forProviders(providers: ProviderWithScope[]): InjectorContext {
    return new InjectorContext(new InjectorModule(providers));
  }

  /** The value of a token, or of the type argument, as the root module or `module` sees it. */
  get<T = unknown>(token?: Token<T>, module?: InjectorModule): NoInfer<T> {
    const view = this.viewFrom(module);
    const value = obtain(view, token, this.holder!, false);
    return (value !== undefined ? value : view.notFound(token)) as T;
  }

  /** Like `get`, but undefined for a token that is unknown or has no value. Every other error is thrown. */
  getOrUndefined<T = unknown>(token?: Token<T>, module?: InjectorModule): NoInfer<T> | undefined {
    return obtain(this.viewFrom(module), token, this.holder!, false) as T | undefined;
  }

  /** Like `get`, but waits for the async factories that the value needs. */
  async getAsync<T = unknown>(token?: Token<T>, module?: InjectorModule): Promise<NoInfer<T>> {
    const view = this.viewFrom(module);
    const result = obtain(view, token, this.holder!, true);
    const value = result instanceof Pending ? await awaited(result) : result;
    return (value !== undefined ? value : view.notFound(token)) as T;
  }

  /** Sets a provider's value: in this scope alone if it is scoped, and for everyone if it is not. */
  set<T>(token: T, value: any, module?: InjectorModule): void {
    assign(this.viewFrom(module), token, value, this.holder!);
  }

  /** A new scope, with its own instances of the providers of that name. Scopes do not nest. */
  createChildScope(scope: string): InjectorContext {
    const last = this.lastScopeView;
    const view = last !== undefined && last.scope === scope ? last : this.findScopeView(scope);
    const holder = new Lifetime(scope, view.plan, view.size);
    const child = new InjectorContext(this.rootModule, holder);
    child.view = view;
    child.holder = holder;
    holder.context = child;
    return child;
  }

  /** A function that resolves a token in whichever scope it is given. */
  resolve<T = unknown>(module?: InjectorModule, type?: Token<T>): Resolver<T> {
    return resolverFor(this.tableOf(module), type ?? missingTypeArgument('resolve')) as Resolver<T>;
  }

  /** A function that sets a token's value in whichever scope it is given. */
  setter<T = unknown>(module?: InjectorModule, type?: Token<T>): Setter<T> {
    return setterFor(this.tableOf(module), type ?? missingTypeArgument('setter'));
  }

  /** How many values have been made for a token, over all scopes of that name. An unknown token counts 0. */
  instantiationCount(token: Token, module?: InjectorModule, scope: string = this.scope?.name ?? ''): number {
    return this.tableOf(module).view(scope).find(token)?.count ?? 0;
  }

  /** A module's injector. */
  getInjector(module: InjectorModule): Injector {
    this.viewFrom(undefined);
    if (!module.table && module.findRoot() !== this.rootModule.findRoot()) {
      throw new InjectorError('That module is not part of this container. Pass the very instance that was imported.');
    }
    return module.getOrCreateInjector();
  }

  /** The root module's injector. */
  getRootInjector(): Injector {
    return this.getInjector(this.rootModule);
  }

  /**
   * Makes every singleton, then runs the start hooks, dependencies first. If anything fails, it disposes what was made
   * and throws that first error.
   */
  async start(): Promise<void> {
    const { plan } = this.tableOf(undefined);
    this.holder!.checkOpen();
    return (plan.started ??= start(plan));
  }

  /**
   * Disposes what this scope or container made, consumers first, and at the root any open scopes before that. It goes
   * on past failures, and then throws them as one `AggregateError`.
   */
  async dispose(): Promise<void> {
    // A tree that was never built has made nothing, and its faults are no reason to fail here.
    if (this.rootModule.table && !this.disposedUnbuilt) await this.close();
    else this.disposedUnbuilt = true;
  }

  /** The same as `dispose`, for `await using`. */
  declare [Symbol.asyncDispose]: () => Promise<void>;

  /** @internal `dispose`, with no promise when there is nothing to wait for. */
  close(): Promise<void> | undefined {
    const { plan } = this.tableOf(undefined);
    return close(this.scope ? this.holder! : plan.root);
  }

  /** @internal What disposal is waiting for. */
  get disposing(): string | undefined {
    return this.rootModule.table?.plan.waitingFor?.label;
  }

  /** @internal Like `resolve`, but where async work is needed the function returns a `Pending`. */
  eagerResolver(module: InjectorModule | undefined, token: Token): (scope?: Scope) => unknown {
    return resolverFor(this.tableOf(module), token, undefined, undefined, true);
  }

  declare private disposedUnbuilt?: true;

  private tableOf(module: InjectorModule | undefined): Table {
    return this.viewFrom(module).table;
  }

  private viewFrom(module: InjectorModule | undefined): View {
    return (module === undefined && this.view) || this.findView(module);
  }

  private findView(module: InjectorModule | undefined): View {
    const view = this.view ?? this.open();
    return module === undefined ? view : this.getInjector(module).table.view(this.holder!.name);
  }

  private findScopeView(scope: string): View {
    return (this.lastScopeView = this.tableOf(undefined).view(scope));
  }

  private open(): View {
    if (this.disposedUnbuilt) throw disposedError();
    const { table } = this.rootModule.getOrCreateInjector();
    const holder = table.plan.holderOf(this.scope);
    holder.context ??= this;
    this.holder = holder;
    return (this.view = table.view(holder.name));
  }
}
describe(InjectorContext, { id: 'mortise#InjectorContext' });
Object.defineProperties(InjectorContext.prototype, {
  [asyncDispose]: Object.getOwnPropertyDescriptor(InjectorContext.prototype, 'dispose')!,
  [TYPE_SLOTS]: { value: { get: 0, getAsync: 0, getOrUndefined: 0, resolve: 1, setter: 1 } },
});
