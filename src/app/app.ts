import { BuildContext } from '../container/build-context.js';
import { InjectorContext } from '../container/context.js';
import { AsyncProviderError, problemsError } from '../container/errors.js';
import type { DeepPartial, InjectorModule } from '../container/module.js';
import { Plan } from '../container/plan/plan.js';
import type { ProviderWithScope } from '../container/providers.js';
import { asyncDispose } from '../container/run/disposal.js';
import type { Token } from '../container/tokens.js';
import { TYPE_SLOTS } from '../reflection/descriptor.js';
import { InjectorError } from '../reflection/errors.js';
import { describe } from '../reflection/read.js';
import { checkEnvOptions, type EnvOptions } from './config/environment.js';
import { Loading, type ConfigLoader, type Sources } from './config/loading.js';
import { reportOptions, type OptionReport } from './config/report.js';
import type { ModuleDefinition } from './definition.js';
import { Hooks, unservedProblems } from './hooks.js';
import { Logger } from './logger.js';
import { AppModule } from './module.js';
import { ProcessRun } from './run.js';
import { appModulesOf, modulesOf } from './tree.js';

/** On `globalThis`: a function that takes the application from `run`. The command line sets it. */
const INSPECT = Symbol.for('mortise.inspect');

/** A module tree as a program: it loads config, runs the modules' hooks, builds on first use, starts and stops. */
export class App<C extends object = any> {
  /** The root module. */
  readonly appModule: AppModule<C>;
  private readonly context: InjectorContext;
  private readonly hooks: Hooks;
  private readonly sources: Sources = { structured: [], environments: [] };
  /** Set once the config is loaded and the hooks have run. */
  private loading?: Loading;
  private warnings: string[] = [];
  /** The modules whose `afterStart` has run. */
  private readonly serving: AppModule[] = [];
  private starting?: Promise<void>;
  private stopping?: Promise<void>;
  private processRun?: ProcessRun;

  constructor(definition?: ModuleDefinition<C>);
  /** @internal In one signature with the definition, a module's `config` would spoil the inference of `C`. */
  constructor(module: AppModule<C>);
  constructor(definition: ModuleDefinition<C> | AppModule<C> = {}) {
    this.appModule = definition instanceof AppModule ? definition : new AppModule(definition);
    this.context = new InjectorContext(this.appModule);
    this.hooks = new Hooks(this.appModule);
  }

  /** An application whose root is this module. */
  static fromModule<C extends object>(module: AppModule<C>): App<C> {
    if (module instanceof AppModule) return new App(module);
    throw new InjectorError('App.fromModule takes an instance of AppModule. Any other module goes in `imports`.');
  }

  /** Merges values into the root's options. Files and variables beat them. */
  configure(config: DeepPartial<C>): this {
    this.appModule.configure(config);
    return this;
  }

  /** For tests: replaces these tokens in every module, private providers too. */
  override(...providers: ProviderWithScope[]): this {
    this.appModule.override(...providers);
    return this;
  }

  /** Reads options from the environment and from an env file. They beat every other source. */
  loadConfigFromEnv(options: EnvOptions = {}): this {
    checkEnvOptions(options);
    this.unreadSources().environments.push(options);
    return this;
  }

  /** Reads options from a JSON file, which must exist: the root's at the top, and each module's under its name. */
  loadConfigFromFile(path: string | URL): this {
    this.unreadSources().structured.push({ file: path });
    return this;
  }

  /** Like `loadConfigFromFile`, for JSON in a variable. It may be unset. */
  loadConfigFromEnvVariable(name: string): this {
    this.unreadSources().structured.push({ variable: name });
    return this;
  }

  /** Reads options from a source of your own. It ranks with the JSON sources, in call order. */
  addConfigLoader(loader: ConfigLoader): this {
    this.unreadSources().structured.push({ loader });
    return this;
  }

  /** The value of a token, or of the type argument, as the root module or `module` sees it. */
  get<T = unknown>(token?: Token<T>, module?: InjectorModule): NoInfer<T> {
    return this.getInjectorContext().get(token, module);
  }

  /** Like `get`, but waits for the async factories that the value needs. */
  async getAsync<T = unknown>(token?: Token<T>, module?: InjectorModule): Promise<NoInfer<T>> {
    return this.getInjectorContext().getAsync(token, module);
  }

  /** The root context, from which scopes are made. The first call builds the application. */
  getInjectorContext(): InjectorContext {
    if (!this.loading) this.prepare(false);
    if (this.warnings.length > 0) this.logWarnings();
    return this.context;
  }

  /** Makes every singleton, runs the start hooks, and only then serves. On failure it disposes what was made. */
  async start(): Promise<void> {
    if (this.stopping) throw new InjectorError('This application has been stopped. Make a new one.');
    // A build that fails has made nothing, so it stays outside `starting`, and may be tried again.
    this.getInjectorContext().getRootInjector();
    return (this.starting ??= this.startAll());
  }

  /** Stops serving, then disposes the services, consumers first. A start that is under way finishes before that. */
  stop(): Promise<void> {
    return (this.stopping ??= Promise.allSettled([this.starting])
      .then(() => this.stopAll())
      .finally(() => this.processRun?.release()));
  }

  /** The same as `stop`, for `await using`. */
  declare [Symbol.asyncDispose]: () => Promise<void>;

  /**
   * Starts, and resolves once all has started. On SIGINT or SIGTERM, or when nothing is left to do, it stops and the
   * process exits with 0. A failure is printed, and the process exits with 1.
   */
  async run(): Promise<void> {
    const inspect = (globalThis as { [INSPECT]?: unknown })[INSPECT];
    if (typeof inspect === 'function') return new Promise(() => inspect(this));
    if (this.processRun) return this.start();
    this.processRun = new ProcessRun(this, this.context);
    return this.processRun.start();
  }

  /**
   * @internal For tools: loads config and runs the hooks even if options are bad, and builds nothing. `inspect` of
   * `appModule` then gives every problem. It still throws for a file that cannot be read, and for a hook that throws.
   */
  prepareForInspection(): void {
    if (!this.loading) this.prepare(true);
  }

  /** @internal Every module's options, parent first. */
  listOptions(): OptionReport[] {
    this.prepareForInspection();
    return [...modulesOf(this.appModule)].flatMap((module) => reportOptions(module, this.loading!));
  }

  /** @internal The warnings that have not been logged. */
  listWarnings(): readonly string[] {
    this.prepareForInspection();
    return this.warnings;
  }

  private unreadSources(): Sources {
    if (!this.loading) return this.sources;
    throw new InjectorError('This application has read its configuration. Add sources before its first use.');
  }

  private prepare(regardless: boolean): void {
    const root = this.appModule;
    const loading = new Loading(this.sources, root);
    const problems = this.hooks.run(loading, regardless);
    if (problems.length > 0) throw problemsError(problems);

    root.addProvider({ provide: this.constructor, useValue: this });
    if (!seesLogger(root)) root.addProvider(Logger);
    root.applicationProblems = [...loading.problems(true), ...unservedProblems(root)];
    this.warnings = loading.warnings();
    this.loading = loading;
  }

  private logWarnings(): void {
    // Taken first, since making the logger may come back here.
    const warnings = this.warnings.splice(0);
    try {
      const logger = this.context.get(Logger);
      for (const warning of warnings) logger.warn(warning);
    } catch (error) {
      this.warnings = warnings;
      // A logger that is made asynchronously gets them once it exists.
      if (!(error instanceof AsyncProviderError)) throw error;
    }
  }

  private async startAll(): Promise<void> {
    await this.context.start();
    try {
      if (this.warnings.length > 0) this.logWarnings();
      for (const module of appModulesOf(this.appModule)) {
        await module.afterStart(this.context);
        this.serving.push(module);
      }
    } catch (error) {
      // The first error is the one that explains; a failure to clean up after it must not hide it.
      await this.stopAll().catch(() => undefined);
      throw error;
    }
  }

  private async stopAll(): Promise<void> {
    const errors: unknown[] = [];
    for (let module = this.serving.pop(); module; module = this.serving.pop()) {
      try {
        await module.beforeStop(this.context);
      } catch (error) {
        errors.push(error);
      }
    }
    await this.context.dispose().catch((error: AggregateError) => {
      if (errors.length === 0) throw error;
      errors.push(...error.errors);
    });
    if (errors.length > 0) throw new AggregateError(errors, 'The application did not stop cleanly.');
  }
}

describe(App, { id: 'mortise/app#App', parameters: [] });
Object.defineProperties(App.prototype, {
  [asyncDispose]: Object.getOwnPropertyDescriptor(App.prototype, 'stop')!,
  [TYPE_SLOTS]: { value: { get: 0, getAsync: 0 } },
});

/** Only the container's own index knows of exports and of classes that implement `Logger`. */
function seesLogger(root: AppModule): boolean {
  const plan = new Plan(root, new BuildContext());
  const matches = plan.tables.get(root)!.matches(plan.keys.of(Logger));
  return matches.some(({ node }) => node.scope === '');
}
