import type { InjectorModule } from '../container/module.js';
import { resolveToken } from '../container/provider-helpers.js';
import { InjectorError, type Problem } from '../reflection/errors.js';
import type { Loading } from './config/loading.js';
import { AppModule } from './module.js';
import { appModulesOf, modulesOf } from './tree.js';

type Hook = 'process' | 'processProvider' | 'processController' | 'postProcess';
const HOOKS: readonly Hook[] = ['process', 'processProvider', 'processController', 'postProcess'];

/** Loads each module's config and runs the hooks. No hook runs twice, so it can be tried again with better config. */
export class Hooks {
  private readonly processed = new Set<AppModule>();
  private failure?: { error: unknown };

  constructor(private readonly root: AppModule) {}

  /**
   * No hook may see invalid config. If that stops the hooks, it returns the config problems; otherwise nothing, and the
   * build reports them with all others. With `regardless`, for tools, the hooks run on whatever config there is.
   */
  run(loading: Loading, regardless: boolean): Problem[] {
    if (this.failure) throw this.failure.error;
    const problems: Problem[] = [];
    const loaded = new Set<InjectorModule>();
    /** The modules whose `process` could not run, and all below them. */
    const unprocessed = new Set<InjectorModule | undefined>();
    let stopped = false;

    // A `process` may add an import to a module that the walk has left, so it walks until it meets nothing new.
    for (let before = -1; before < loaded.size;) {
      before = loaded.size;
      for (const module of modulesOf(this.root)) {
        if (loaded.has(module)) continue;
        loaded.add(module);
        loading.load(module);
        const own = module.configuration.validate(module.label);
        const orphaned = unprocessed.has(module.getParent());
        // What is missing here may be what the parent's `process` would have set.
        problems.push(...own.filter((problem) => problem.source || !orphaned));
        if (orphaned) unprocessed.add(module);
        if (!(module instanceof AppModule)) continue;

        const held = !regardless && (own.length > 0 || orphaned);
        stopped ||= held && HOOKS.some((hook) => overrides(module, hook));
        if (held && overrides(module, 'process')) unprocessed.add(module);
        else if (!this.processed.has(module)) this.process(module, own.length > 0);
      }
    }
    if (stopped) return [...problems, ...loading.problems(unprocessed.size === 0)];

    try {
      this.processEntries([...modulesOf(this.root)]);
    } catch (error) {
      this.fail(error);
    }
    return [];
  }

  private process(module: AppModule, misconfigured: boolean): void {
    this.processed.add(module);
    try {
      refusePromise(module, 'process', module.process());
    } catch (error) {
      // The config is the likely cause, and the build reports that.
      if (!misconfigured) this.fail(error);
    }
  }

  private processEntries(modules: readonly InjectorModule[]): void {
    const hosts = modules.filter((module) => module instanceof AppModule);
    const providerHosts = hosts.filter((host) => overrides(host, 'processProvider'));
    const controllerHosts = hosts.filter((host) => overrides(host, 'processController'));
    // The lists are copied first: what a hook adds to them is not offered to the hooks.
    const entries = modules.map((module) => ({
      module: module as AppModule,
      providers: [...module.getProviders()],
      controllers: module instanceof AppModule ? [...module.controllers] : [],
    }));
    for (const { module, providers, controllers } of entries) {
      for (const provider of providers.filter((entry) => Object(entry) === entry)) {
        for (const host of providerHosts) {
          refusePromise(host, 'processProvider', host.processProvider(module, resolveToken(provider), provider));
        }
      }
      for (const controller of controllers) {
        for (const host of controllerHosts)
          refusePromise(host, 'processController', host.processController(module, controller));
      }
    }
    for (const host of hosts) refusePromise(host, 'postProcess', host.postProcess());

    const known = new Set(modules);
    const late = [...modulesOf(this.root)].find((module) => !known.has(module));
    if (late)
      throw new InjectorError(`Module "${late.label}" was imported too late to be configured. Import it in process().`);
  }

  /** A hook that threw has done part of its work, so neither running it again nor going on without it is safe. */
  private fail(error: unknown): never {
    this.failure = { error };
    throw error;
  }
}

/** Controllers and middleware do nothing unless some module reads them. */
export function unservedProblems(root: AppModule): Problem[] {
  const hosts = appModulesOf(root);
  const idle = hosts.find((host) => host.controllers.length + host.middlewares.length > 0);
  if (!idle || hosts.some((host) => overrides(host, 'processController'))) return [];
  const message = `Module "${idle.label}" has ${idle.controllers.length ? 'controllers' : 'middleware'}, but no module serves HTTP.`;
  return [{ kind: 'invalid', module: idle.label, message, fix: "Import `new FrameworkModule()` from 'mortise/http'." }];
}

function overrides(module: AppModule, hook: Hook): boolean {
  return module[hook] !== AppModule.prototype[hook];
}

function refusePromise(module: AppModule, hook: Hook, result: unknown): void {
  if (!(result instanceof Promise)) return;
  result.catch(() => {});
  throw new InjectorError(
    `${hook}() of module "${module.label}" returned a promise. Hooks are synchronous: use an async factory.`,
  );
}
