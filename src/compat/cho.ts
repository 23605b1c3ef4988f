import { OpenContainer } from '../container/open/open-container.js';
import { CYCLE_FIX } from '../container/plan/faults.js';
import type { NormalizedProvider } from '../container/providers.js';
import { bindToFactory } from '../container/run/hidden-cycles.js';
import { tokenLabel } from '../container/tokens.js';
import type { Token } from '../container/tokens.js';
import { TYPE_SLOTS } from '../reflection/descriptor.js';
import { InjectorError } from '../reflection/errors.js';
import { missingTypeArgument } from '../reflection/type.js';
import type { ClassType } from '../reflection/type.js';
import { constructorTokens } from './constructor-tokens.js';
import { providerObjects } from './entries.js';

interface Provider {
  provide: Token;
  /** It runs once, and gets the injector of the module that lists it. */
  factory?: (injector: Injector) => unknown;
}

interface InjectableOptions {
  /** The tokens to pass to the constructor. Without them, its parameters are injected by type. */
  deps?: readonly Token[];
}

interface ModuleOptions extends InjectableOptions {
  providers?: readonly (ClassType | Provider)[];
  /** The modules to look in, depth first, for what this one lacks. */
  imports?: readonly ClassType[];
}

type Decorator = (target: Function, context?: unknown) => void;

const dependencies = new WeakMap<Function, ReadonlyMap<number, Token>>();
const modules = new WeakMap<Function, ModuleOptions>();
const injectors = new WeakMap<Function, Injector>();

/** Marks a class as a service, and may list its constructor's tokens. */
export function Injectable({ deps }: InjectableOptions = {}): Decorator {
  return (target) => void (deps && dependencies.set(target, new Map(deps.entries())));
}

/** Makes a class a module. */
export function Module(options: ModuleOptions = {}): Decorator {
  return (target) => {
    Injectable(options)(target);
    modules.set(target, options);
  };
}

/** Resolves tokens as one module sees them. */
export class Injector {
  private readonly engine: OpenContainer;

  private constructor(
    private readonly module: Function,
    private readonly imports: readonly Injector[],
  ) {
    const sources = imports.map(({ engine }) => engine);
    const providers = providerObjects<Provider>(modules.get(module)!.providers ?? [], 'provide');
    this.engine = new OpenContainer(tokenLabel(module), sources, 'await');
    // In the container the last provider of a token wins, and here the first does.
    this.engine.register([...providers, { provide: module }].reverse().map((provider) => this.translate(provider)));
  }

  /** The one injector of a module class, once that class and those that it imports have been constructed. */
  static async get(module: ClassType): Promise<Injector> {
    const injector = Injector.of(module, []);
    const seen = new Set<Injector>();
    const construct = async (own: Injector): Promise<void> => {
      seen.add(own);
      for (const other of own.imports) if (!seen.has(other)) await construct(other);
      await own.engine.getAsync(own.module);
    };
    await construct(injector);
    return injector;
  }

  private static of(module: Function, importers: readonly Function[]): Injector {
    const path = [...importers, module];
    const options = modules.get(module);
    if (!options) throw notAModule(module, importers.at(-1));
    if (importers.includes(module)) {
      throw new InjectorError(`Import cycle: ${path.map(tokenLabel).join(' -> ')}. Move what they share to a module.`);
    }
    if (!injectors.has(module)) {
      const imports = Array.from(options.imports ?? [], (other) => Injector.of(other, path));
      injectors.set(module, new Injector(module, imports));
    }
    return injectors.get(module)!;
  }

  /** The value of a token, or of the type argument: from this module, else from its imports. */
  async resolve<T = any>(token: Token<T> = missingTypeArgument('resolve')): Promise<T> {
    return this.engine.getAsync(token) as Promise<T>;
  }

  private translate(provider: Provider): NormalizedProvider {
    const { provide, factory } = provider;
    if (typeof factory !== 'function' && Object.keys(provider).length > 1) {
      throw new InjectorError(`The provider of ${tokenLabel(provide)} needs a \`factory\` function.`);
    }
    if (factory) return { provide, useFactory: async () => factory(bindToFactory<Injector>(this, 'resolve')) };
    const fix = 'List the tokens with @Injectable({ deps: [...] })';
    return { provide, inject: constructorTokens(provide, (owner) => dependencies.get(owner), fix) };
  }
}
Object.defineProperty(Injector.prototype, TYPE_SLOTS, { value: { resolve: 0 } });

function notAModule(value: Function | undefined, importer: Function | undefined): InjectorError {
  const place = importer ? `, which ${tokenLabel(importer)} imports,` : '';
  const fix = value === undefined ? CYCLE_FIX : 'Give a class that has @Module({ ... }).';
  return new InjectorError(`${tokenLabel(value!)}${place} is not a module. ${fix}`);
}
