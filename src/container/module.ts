import { TYPE_SLOTS } from '../reflection/descriptor.js';
import { InjectorError, SECOND_COPY_FIX } from '../reflection/errors.js';
import type { Problem } from '../reflection/errors.js';
import { describe, descriptorOf } from '../reflection/read.js';
import { missingTypeArgument, typeFromNode } from '../reflection/type.js';
import type { ClassType, ReceiveType, Type } from '../reflection/type.js';
import { BuildContext } from './build-context.js';
import { ModuleConfig } from './config/module-config.js';
import { ConfigurationProviderRegistry } from './configure-provider.js';
import type { ConfigureProviderOptions } from './configure-provider.js';
import { Injector } from './injector.js';
import type { Table } from './plan/table.js';
import { preparedProvider, preparedProviders } from './prepared-providers.js';
import type { PreparedProvider } from './prepared-providers.js';
import { isProvided } from './provider-helpers.js';
import type { ProviderWithScope } from './providers.js';
import { tokenLabel } from './tokens.js';
import type { Token } from './tokens.js';

/** What a module can export: a token, a provider, or an imported module (instance or class). */
export type ExportType = Token | ProviderWithScope | InjectorModule;

/** The shape of a module's configuration. */
export type InjectorModuleConfig = { [name: string]: any } | undefined;

/** Some of the options of `C`, at any depth. */
export type DeepPartial<C> = C extends Function | Date | readonly unknown[]
  ? C
  : C extends object
    ? { [K in keyof C]?: DeepPartial<C[K]> }
    : C;

let nextId = 0;

/** A group of providers, which are private unless exported, with its configuration and the modules that it imports. */
export class InjectorModule<C extends InjectorModuleConfig = any> {
  id: number = nextId++;
  /** Whether everything is exported to the root module. See `forRoot`. */
  root = false;
  /** The module's injector, once one has been made. */
  injector?: Injector;
  parent?: InjectorModule;
  imports: InjectorModule[] = [];
  configurationProviderRegistry: ConfigurationProviderRegistry = new ConfigurationProviderRegistry();
  globalConfigurationProviderRegistry: ConfigurationProviderRegistry = new ConfigurationProviderRegistry();

  /** @internal */
  readonly configuration: ModuleConfig;
  /** @internal */
  readonly overrides: ProviderWithScope[] = [];
  /** @internal */
  exportsDisabled = false;
  /** @internal The module that this one was made like. Whatever names that instance means this one too. */
  declare model?: InjectorModule;
  /** @internal Set by a build that succeeded. The module cannot change after that. */
  table?: Table;
  private readonly children = new Set<InjectorModule>();

  /** A `parent` that is built already stays as it is: this module sees its providers, and is built apart. */
  constructor(
    public providers: ProviderWithScope[] = [],
    parent?: InjectorModule,
    config?: Partial<C> | DeepPartial<C>,
    public exports: ExportType[] = [],
  ) {
    // The lists may be shared with other modules, and this one adds to them.
    this.providers = [...providers];
    this.exports = [...exports];
    this.configuration = new ModuleConfig(config as object | undefined);
    if (parent && !(parent instanceof InjectorModule)) throw notAModule(parent, 'The parent of a module');
    if (parent?.table) this.parent = parent;
    else if (parent) this.setParent(parent);
  }

  /** The options: defaults, and what was configured. After the build they are converted and validated. */
  get config(): C {
    return this.configuration.values as C;
  }

  /** Assigning replaces all that code has configured. */
  set config(config: C) {
    this.checkOpen().configuration.coded.length = 0;
    this.configure(config);
  }

  /** The class that declares the options. */
  get configDefinition(): ClassType | undefined {
    return this.configuration.definition;
  }

  /** The same as `setConfigDefinition`. */
  set configDefinition(config: ClassType) {
    this.setConfigDefinition(config);
  }

  /** @internal How messages name the module. */
  get label(): string {
    const className = tokenLabel(this.constructor);
    const named = !/^(InjectorModule|AppModule|anonymous)$/.test(className);
    return (this as { name?: string }).name || (named ? className : this.parent ? `#${this.id}` : 'root');
  }

  /** @internal Faults that only this module can see, to report with those of the graph. */
  buildProblems(): Problem[] {
    return [];
  }

  /** Adds providers. For a token and a scope, the last one wins. */
  addProvider(...providers: (ProviderWithScope | ProviderWithScope[])[]): this {
    return this.append(this.providers, providers.flat());
  }

  /** The providers as they were registered. */
  getProviders(): ProviderWithScope[] {
    return this.providers;
  }

  /** Whether this module itself has a provider for exactly this token. */
  isProvided<T>(token?: Token<T>, type?: ReceiveType<T>): boolean {
    return isProvided(this.providers, token ?? type);
  }

  /** For tests: replaces these tokens throughout this module's tree, private providers too. */
  override(...providers: ProviderWithScope[]): this {
    return this.append(this.overrides, providers);
  }

  /**
   * Runs a function on each new instance of a provider that satisfies `T`, which may also come from the annotation of
   * its first parameter. Its other parameters are injected. Without the transform, pass a token as `type`.
   */
  configureProvider<T>(
    configure: (instance: T, ...args: any[]) => any,
    { order = 0, replace = false, global = false }: Partial<ConfigureProviderOptions> = {},
    type?: ReceiveType<T> | Token<T>,
  ): this {
    const annotation = descriptorOf(configure)?.parameters?.[0]?.type;
    type ??= annotation && annotation.kind !== 'any' ? typeFromNode<T>(annotation) : undefined;
    this.checkOpen();
    const registry = global ? this.globalConfigurationProviderRegistry : this.configurationProviderRegistry;
    registry.add((type ?? missingTypeArgument('configureProvider')) as Type, configure, { order, replace, global });
    return this;
  }

  /** Offers tokens, or what an imported module exports, to the parent. */
  addExport(...types: (ExportType | ExportType[])[]): this {
    return this.append(this.exports, types.flat());
  }

  /** The exports as they were registered. */
  getExports(): ExportType[] {
    return this.exports;
  }

  /** Whether the exports name exactly this token. */
  isExported(token: Token): boolean {
    const named = this.exports.map((entry) => (isProviderObject(entry) ? entry : { provide: entry as Token }));
    return !this.exportsDisabled && isProvided(named, token);
  }

  /** Cancels the exports and `forRoot`. */
  disableExports(): this {
    this.checkOpen().exportsDisabled = true;
    return this;
  }

  /** Exports everything to the root module. */
  forRoot(): this {
    this.checkOpen().root = true;
    return this;
  }

  /** Undoes `forRoot`. */
  notForRoot(): this {
    this.checkOpen().root = false;
    return this;
  }

  /** Declares the options as a class. `new config()` gives their defaults. */
  setConfigDefinition(config: ClassType): this {
    this.checkOpen().configuration.define(config);
    return this;
  }

  /** Merges values into the options. */
  configure(config: Partial<C> | DeepPartial<C>): this {
    this.checkOpen().configuration.configure(config as object);
    return this;
  }

  /** The same as `config`. */
  getConfig(): C {
    return this.config;
  }

  /** Imports modules, last. Among imports that export one token, the last wins. */
  addImport(...modules: InjectorModule[]): this {
    for (const module of modules) this.adopt(module).imports.push(module);
    return this;
  }

  /** Imports modules, first, so that the other imports' exports beat theirs. */
  addImportAtBeginning(...modules: InjectorModule[]): this {
    for (const module of [...modules].reverse()) this.adopt(module).imports.unshift(module);
    return this;
  }

  /** The imported modules, in order. */
  getImports(): InjectorModule[] {
    return this.imports;
  }

  /** The imports that are instances of a class. */
  getImportedModulesByClass<T extends InjectorModule>(classType: ClassType<T>): T[] {
    return this.imports.filter((module): module is T => module instanceof classType);
  }

  /** The first import that is an instance of a class. It throws if there is none. */
  getImportedModuleByClass<T extends InjectorModule>(classType: ClassType<T>): T {
    return this.getImportedModulesByClass(classType)[0] ?? this.notImported(tokenLabel(classType));
  }

  /** The given module, if it is imported. It throws if not. */
  getImportedModule<T extends InjectorModule>(module: T): T {
    return this.imports.includes(module) ? module : this.notImported(module.label);
  }

  /** Whether an instance of a class is imported. */
  hasImport<T extends InjectorModule>(moduleClass: ClassType<T>): boolean {
    return this.imports.some((module) => module instanceof moduleClass);
  }

  /** Moves this module under another. */
  setParent(parent: InjectorModule): this {
    if (this.parent !== parent) parent.registerAsChildren(this);
    return this;
  }

  /** The module above this one. */
  getParent(): InjectorModule | undefined {
    return this.parent;
  }

  /** The top of the tree. */
  findRoot(): InjectorModule {
    let root = this as InjectorModule;
    while (root.parent) root = root.parent;
    return root;
  }

  /** Moves a module under this one, without listing it in `imports`. */
  registerAsChildren(child: InjectorModule): void {
    this.adopt(child);
  }

  /** Takes a module out of this one's tree. */
  unregisterAsChildren(child: InjectorModule): void {
    if (!this.checkOpen().children.delete(child)) return;
    this.imports = this.imports.filter((module) => module !== child);
    child.parent = undefined;
  }

  /** The imports, then any other module whose parent this is. */
  getChildren(): InjectorModule[] {
    return [...new Set([...this.imports, ...this.children])];
  }

  /** This module's injector. The first call builds the whole tree. */
  getOrCreateInjector(buildContext?: BuildContext): Injector {
    return this.injector ?? new Injector(this, buildContext);
  }

  /** A read-only snapshot of each token that is declared in this module or exported to it. It builds nothing. */
  getPreparedProviders(buildContext: BuildContext = new BuildContext()): PreparedProvider[] {
    return preparedProviders(this, buildContext);
  }

  /** The same as `getPreparedProviders` once the module is built, and undefined before. */
  getBuiltPreparedProviders(): PreparedProvider[] | undefined {
    return this.table && this.getPreparedProviders();
  }

  /** The snapshot of this module's best match for a token, else `candidate`. */
  getPreparedProvider(token: Token, candidate?: PreparedProvider): PreparedProvider | undefined {
    return preparedProvider(this, token) ?? candidate;
  }

  /** The same as `getPreparedProvider`: `configureProvider` matches providers as lookups do. */
  getSetupProvider(token: Token, candidate?: PreparedProvider): PreparedProvider | undefined {
    return this.getPreparedProvider(token, candidate);
  }

  /** The nearest module, from this one up, in which a token can be had. */
  resolveToken(token: Token): InjectorModule | undefined {
    for (let module = this as InjectorModule | undefined; module; module = module.parent) {
      const found = module.getPreparedProvider(token);
      if (found) return found.resolveFrom ?? module;
    }
    return undefined;
  }

  /** @internal */
  checkOpen(): this {
    if (!this.table) return this;
    throw new InjectorError(`Module "${this.label}" is built and cannot change. Change it before its first use.`);
  }

  private append<T>(list: T[], items: readonly T[]): this {
    this.checkOpen();
    for (const item of items) list.push(item);
    return this;
  }

  private adopt(child: InjectorModule): this {
    if (!(child instanceof InjectorModule)) throw notAModule(child, `An import of module "${this.label}"`);
    const path = [child];
    for (let above: InjectorModule | undefined = this.checkOpen(); above; above = above.parent) {
      path.push(above);
      if (above !== child) continue;
      const cycle = path.reverse().map(({ label }) => label);
      throw new InjectorError(`Import cycle: ${cycle.join(' -> ')}. Move what they share to a module above them.`);
    }
    if (!child.checkOpen().parent?.table) child.parent?.unregisterAsChildren(child);
    this.children.add(child);
    child.parent = this;
    return this;
  }

  private notImported(label: string): never {
    throw new InjectorError(`Module "${this.label}" does not import ${label}.`);
  }
}
describe(InjectorModule, { id: 'mortise#InjectorModule' });
Object.assign(InjectorModule.prototype, { [TYPE_SLOTS]: { isProvided: 1, configureProvider: 2 } });

function isProviderObject(entry: ExportType): entry is ProviderWithScope & object {
  return typeof entry === 'object' && ('provide' in entry || 'tag' in entry);
}

function notAModule(value: unknown, subject: string): InjectorError {
  const fix =
    typeof value === 'function'
      ? `Import an instance: new ${value.name}().`
      : (value as InjectorModule | undefined)?.getChildren
        ? SECOND_COPY_FIX
        : 'If it is undefined, suspect an import cycle between files.';
  return new InjectorError(`${subject} is not a module. ${fix}`);
}
