import type { InjectorContext } from '../container/context.js';
import { InjectorModule, type DeepPartial } from '../container/module.js';
import type { ProviderWithScope } from '../container/providers.js';
import type { Token } from '../container/tokens.js';
import type { Problem } from '../reflection/errors.js';
import { describe } from '../reflection/read.js';
import type { ClassType } from '../reflection/type.js';
import { checkDefinition, checkEntry, type ModuleDefinition, type ModuleMiddleware } from './definition.js';

/** A module of an application: an `InjectorModule` with a name, controllers, middleware and hooks. */
export class AppModule<C extends object = any> extends InjectorModule<C> {
  /** Names the module in messages, in variables and in JSON files. Empty if it has none. */
  name = '';
  /** Its classes with routes. */
  controllers: ClassType[] = [];
  /** Its middleware, in running order. */
  middlewares: ModuleMiddleware[] = [];
  /** @internal What the application found wrong, to be reported with the problems of the build. */
  applicationProblems: Problem[] = [];

  constructor(definition?: ModuleDefinition<C>);
  constructor(config: DeepPartial<NoInfer<C>>, definition: ModuleDefinition<C>);
  constructor(first: object = {}, second?: ModuleDefinition<C>) {
    super();
    const definition: ModuleDefinition<C> = second ?? first;
    checkDefinition(definition);
    const {
      name = '',
      config,
      providers = [],
      exports = [],
      imports = [],
      controllers = [],
      middlewares = [],
    } = definition;
    this.name = name;
    if (config) this.setConfigDefinition(config);
    if (second) this.configure(first as DeepPartial<C>);
    if (definition.forRoot) this.forRoot();
    this.addProvider([...providers]).addExport([...exports]);
    this.addController(...controllers).addMiddleware(...middlewares);
    this.addImport(...(typeof imports === 'function' ? imports() : imports));
  }

  /** Changes the name, so that two instances of one module class read different variables. */
  rename(name: string): this {
    this.checkOpen();
    this.name = name;
    return this;
  }

  /** Adds classes with routes. */
  addController(...controllers: ClassType[]): this {
    this.checkOpen();
    for (const controller of controllers) {
      checkEntry(typeof controller === 'function', controller, 'controllers', this.controllers.length, 'a class');
      this.controllers.push(controller);
    }
    return this;
  }

  /** Adds middleware, after what the module already has. */
  addMiddleware(...middlewares: ModuleMiddleware[]): this {
    this.checkOpen();
    for (const middleware of middlewares) {
      const valid = typeof middleware === 'function' || middleware?.kind === 'middleware';
      checkEntry(
        valid,
        middleware,
        'middlewares',
        this.middlewares.length,
        'a function, a class or httpMiddleware.for()',
      );
      this.middlewares.push(middleware);
    }
    return this;
  }

  /** A hook: this module's config is valid, and its imports' is not yet loaded. Add providers or configure imports. */
  process(): void {}

  /** A hook: called for each provider of each module, once every `process` has run. */
  processProvider(_module: AppModule, _token: Token, _provider: ProviderWithScope): void {}

  /** A hook: called for each controller of each module, once every `process` has run. */
  processController(_module: AppModule, _controller: ClassType): void {}

  /** A hook: the last chance to change a module before the build. */
  postProcess(): void {}

  /** @internal Runs once every service has started. */
  afterStart(_context: InjectorContext): Promise<void> | void {}

  /** @internal Runs before any service is disposed, if `afterStart` succeeded. */
  beforeStop(_context: InjectorContext): Promise<void> | void {}

  /** @internal */
  override buildProblems(): Problem[] {
    return [...super.buildProblems(), ...this.applicationProblems];
  }
}

describe(AppModule, { id: 'mortise/app#AppModule', parameters: [] });
