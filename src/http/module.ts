import { Logger } from '../app/logger.js';
import { AppModule } from '../app/module.js';
import { appModulesOf } from '../app/tree.js';
import { InjectorContext } from '../container/context.js';
import type { DeepPartial } from '../container/module.js';
import { InjectorError, type Problem } from '../reflection/errors.js';
import { describe } from '../reflection/read.js';
import type { ClassType } from '../reflection/type.js';
import { FrameworkConfig, HttpConfig } from './config.js';
import { Host } from './host.js';
import { inputAdvice } from './input/unmarked.js';
import { HttpKernel } from './kernel.js';
import { HttpRequest } from './messages/request.js';
import { HttpResponse } from './messages/response.js';
import { unprovided } from './provided-classes.js';
import { HttpServer } from './server.js';
import { RouteTable } from './table.js';

/** Provides `HttpKernel`, which runs the controllers and middleware of every module. It opens no port. */
export class HttpModule<C extends HttpConfig = HttpConfig> extends AppModule<C> {
  /** @internal Set by `postProcess`. */
  routes: RouteTable | undefined;
  #entries = 0;

  constructor(config: DeepPartial<NoInfer<C>> = {} as DeepPartial<C>) {
    super({ name: 'http', forRoot: true });
    this.setConfigDefinition(this.optionsClass).configure(config);
    this.addProvider(
      { provide: HttpRequest, scope: 'http', useValue: undefined },
      { provide: HttpResponse, scope: 'http', useValue: undefined },
      { provide: HttpKernel, inject: [InjectorContext, Logger], useFactory: this.#createKernel.bind(this) },
    );
  }

  /** @internal */
  protected get optionsClass(): ClassType {
    return HttpConfig;
  }

  /** Gives a controller to the request's scope, unless its module provides it. */
  override processController(module: AppModule, controller: ClassType): void {
    if (!module.isProvided(controller)) module.addProvider({ provide: controller, scope: 'http' });
  }

  /** Works out the routes, and provides what they need. */
  override postProcess(): void {
    const modules = appModulesOf(this.findRoot());
    if (modules.find((module) => module instanceof HttpModule) !== this) return;
    for (const module of modules)
      for (const controller of module.controllers) this.processController(module, controller);
    const routes = (this.routes = new RouteTable(modules));
    this.#entries = countEntries(modules);
    for (const [module, handler] of unprovided(routes.middleware)) module.addProvider(handler as ClassType);
    for (const [{ module }, { injected }] of routes.actions) {
      if (injected) module.addProvider({ provide: injected, scope: 'http', useFactory: injected, advise: inputAdvice });
    }
  }

  /** @internal */
  override buildProblems(): Problem[] {
    const problems = [...super.buildProblems(), ...(this.routes?.problems() ?? [])];
    const modules = appModulesOf(this.findRoot());
    if (modules.find((module) => module instanceof HttpModule) !== this) {
      const message = `An app takes one HttpModule or FrameworkModule, but ${this.parent?.label} imports a second.`;
      problems.push({ kind: 'invalid', message, fix: 'Keep one. It serves the controllers of every module.' });
    } else if (this.routes && countEntries(modules) !== this.#entries) {
      const message = 'A controller or middleware was added after the routes were worked out.';
      problems.push({ kind: 'invalid', message, fix: 'Add it in process(), not in postProcess().' });
    }
    return problems;
  }

  /** @internal */
  override beforeStop(context: InjectorContext): Promise<void> {
    return context.get(HttpKernel, this).host.drain();
  }

  #createKernel(context: InjectorContext, logger: Logger): HttpKernel {
    if (!this.routes) {
      throw new InjectorError('HttpModule works only inside an App, and a subclass must call super.postProcess().');
    }
    for (const warning of this.routes.warnings()) logger.warn(warning);
    return new HttpKernel(this.routes.router, new Host(this.routes, context, this.config, logger));
  }
}

describe(HttpModule, { id: 'mortise/http#HttpModule' });

/** `HttpModule`, and an `HttpServer` that listens while the app runs. */
export class FrameworkModule extends HttpModule<FrameworkConfig> {
  constructor(config: DeepPartial<FrameworkConfig> = {}) {
    super(config);
    const useFactory = (kernel: HttpKernel): HttpServer => new HttpServer(kernel, this.config);
    this.rename('framework').addProvider({ provide: HttpServer, inject: [HttpKernel], useFactory });
  }

  /** @internal */
  protected override get optionsClass(): ClassType {
    return FrameworkConfig;
  }

  /** @internal */
  override afterStart(context: InjectorContext): Promise<void> {
    return context.get(HttpServer, this).listen();
  }

  /** @internal */
  override beforeStop(context: InjectorContext): Promise<void> {
    return context.get(HttpServer, this).close();
  }
}

describe(FrameworkModule, { id: 'mortise/http#FrameworkModule' });

function countEntries(modules: readonly AppModule[]): number {
  return modules.reduce((count, module) => count + module.controllers.length + module.middlewares.length, 0);
}
