import type { Layer } from '../../container/config/module-config.js';
import type { InjectorModule } from '../../container/module.js';
import { InjectorError, type Problem } from '../../reflection/errors.js';
import type { ClassType } from '../../reflection/type.js';
import { isPlainObject } from '../../schema/check.js';
import { nearestName } from '../../schema/nearest-name.js';
import { givenName } from '../../schema/shapes.js';
import { modulesOf } from '../tree.js';
import { readFileDocument, readVariableDocument, type Document } from './documents.js';
import type { Variable } from './env-file.js';
import { layersOf, openEnvironment, processVariable, type Environment, type EnvOptions } from './environment.js';
import { optionsOf, type Option } from './options.js';

/** A source of configuration of your own, for `app.addConfigLoader`. */
export interface ConfigLoader {
  /** Names the source in error messages. The default is the loader's class name. */
  readonly name?: string;
  /** Called once for each module that has a config class. It returns the options to set, or writes them to `config`. */
  load(module: InjectorModule & { readonly name?: string }, config: Record<string, any>): object | undefined | void;
}

/** What an application was asked to load, each list in call order. */
export interface Sources {
  readonly structured: ({ file: string | URL } | { variable: string } | { loader: ConfigLoader })[];
  readonly environments: EnvOptions[];
}

const HOW_TO_CONFIGURE = "Pass the options to that module's constructor, or to its own configure().";

type Names = Map<Option, string>;

/** What reads a variable: an option of a config class, or `loadConfigFromEnvVariable`. */
interface Reader {
  readonly label: string;
  readonly option?: Option;
  readonly definition?: ClassType;
}

/** One reading of an application's sources. It serves modules one at a time, since `process()` may add more. */
export class Loading {
  private readonly environments: Environment[];
  private readonly structured: (Document | { loader: ConfigLoader })[];
  /** For each variable, what reads it. */
  private readonly readers = new Map<string, Reader>();
  /** For each option that `Env` renames: the variable that it would have had, and the one that it has. */
  private readonly renamed = new Map<string, string>();
  /** The keys that may stand at the top of a document. */
  private readonly topKeys = new Set(['$schema']);
  private readonly found: Problem[] = [];

  constructor(
    sources: Sources,
    private readonly root: InjectorModule,
  ) {
    this.environments = sources.environments.map(openEnvironment);
    const inEnvFile = (name: string): string | undefined =>
      this.environments
        .findLast(({ file }) => file.has(name))
        ?.file.get(name)!
        .read();
    this.structured = sources.structured.map((source) => {
      if ('variable' in source) return readVariableDocument(source.variable, () => inEnvFile(source.variable));
      return 'file' in source ? readFileDocument(source.file) : source;
    });
    for (const source of sources.structured)
      if ('variable' in source) this.readers.set(source.variable, { label: 'loadConfigFromEnvVariable' });
  }

  load(module: InjectorModule): void {
    const { configuration } = module;
    if (!configuration.definition) return;
    this.refuseSectionAbove(module);
    const options = optionsOf(configuration.definition);
    const structured = this.structuredLayers(module, options);
    const naming = this.environments.map((environment) => ({
      environment,
      names: this.claim(module, options, environment),
    }));
    const from = (names: Names, find: (name: string) => Variable | undefined): Layer[] =>
      layersOf([...names.keys()], (option) => find(names.get(option)!));

    configuration.load({
      // With no loader for it, the environment fills only the options that name a variable, and yields to all else.
      belowCode: naming.length
        ? []
        : layersOf(options, ({ variable }) => (variable ? processVariable(variable) : undefined)),
      aboveCode: [
        ...structured,
        ...naming.flatMap(({ environment, names }) => from(names, (name) => environment.file.get(name))),
        ...naming.flatMap(({ names }) => from(names, processVariable)),
      ],
      fix: (path) => this.howToSet(module, options, path),
      redirect: (path, source) => this.whereToSet(module, path, source),
    });
  }

  variableOf(module: InjectorModule, option: Option): string | undefined {
    return this.environments.at(-1)?.variableOf(option, this.ownerOf(module)) ?? option.variable;
  }

  /** The faults that belong to no one option. Stray keys are known only if every module has been loaded: `complete`. */
  problems(complete: boolean): Problem[] {
    const strays = this.structured.flatMap((document) => {
      const keys = complete && 'values' in document ? Object.keys(document.values) : [];
      return keys.filter((key) => !this.topKeys.has(key)).map((key) => this.stray(key, (document as Document).source));
    });
    return [...this.found, ...strays];
  }

  /** One for each variable that has the application's prefix and that no option reads. */
  warnings(): string[] {
    return this.unknownVariables().map((name) => {
      const nearest = this.renamed.get(name) ?? nearestName(name, this.readers.keys());
      return `The variable ${name} sets no option.${nearest ? ` Did you mean ${nearest}?` : ''}`;
    });
  }

  private ownerOf(module: InjectorModule): string | undefined {
    return module === this.root ? '' : (module as { name?: string }).name || undefined;
  }

  /** A module with no config class takes any key, so `configure({ framework: { port } })` would be lost in silence. */
  private refuseSectionAbove(module: InjectorModule): void {
    const path = this.ownerOf(module);
    for (let above = module.getParent(); path && above; above = above.getParent()) {
      if (above.configDefinition || !Object.hasOwn(above.config, path)) continue;
      const subject = above === this.root ? 'the root' : `module "${above.label}"`;
      const message = `configure() on ${subject} sets "${path}", but does not reach the module of that name.`;
      const fix = HOW_TO_CONFIGURE;
      this.found.push({ kind: 'config', module: above.label, path, source: 'configure()', message, fix });
    }
  }

  /** For an unknown option of `module` that is the name of a module below it. */
  private whereToSet(module: InjectorModule, key: string, source: string): string | undefined {
    const meant = [...modulesOf(module)].find((one) => key && one !== module && this.ownerOf(one) === key);
    if (!meant) return undefined;
    const isJson = this.structured.some((document) => 'source' in document && document.source === source);
    const fix = isJson ? 'Its options stand at the top of the JSON, under its name.' : HOW_TO_CONFIGURE;
    return `"${key}" is an imported module. ${meant.configDefinition ? fix : 'It has no options.'}`;
  }

  private structuredLayers(module: InjectorModule, options: readonly Option[]): Layer[] {
    const owner = this.ownerOf(module);
    const own = options.filter(({ path }) => path.length === 1);
    const rootKeys = own.flatMap(({ path: [name], type }) => [name, givenName({ name, type }, 'MapName') ?? name]);
    if (owner === '') for (const key of rootKeys) this.topKeys.add(key);
    const taken = !!owner && this.topKeys.has(owner);
    if (owner) this.topKeys.add(owner);

    return this.structured.flatMap((document): Layer | [] => {
      if ('loader' in document) return loaderLayer(document.loader, module);
      const { values, source } = document;
      if (owner === '') {
        return { source, values: Object.fromEntries(Object.entries(values).filter(([key]) => rootKeys.includes(key))) };
      }
      if (!owner || !Object.hasOwn(values, owner)) return [];
      const section = values[owner];
      if (!taken && isPlainObject(section)) return { source, values: section };
      const fault = taken
        ? `could mean module "${module.label}", or a root option or another module of that name. Rename one of them`
        : `must be an object, with the options of module "${module.label}"`;
      this.found.push({ kind: 'config', module: module.label, source, message: `"${owner}" in ${source} ${fault}.` });
      return [];
    });
  }

  /** Names each option's variable, and notes any that another option already has. */
  private claim(module: InjectorModule, options: readonly Option[], environment: Environment): Names {
    const names: Names = new Map();
    for (const option of options) {
      const name = environment.variableOf(option, this.ownerOf(module));
      if (name === undefined) continue;
      names.set(option, name);
      const usual = option.variable && environment.variableOf({ ...option, variable: undefined }, this.ownerOf(module));
      if (usual) this.renamed.set(usual, name);
      const path = option.path.join('.');
      const reader = {
        option,
        definition: module.configDefinition,
        label: `option "${path}" of module "${module.label}"`,
      };
      const earlier = this.readers.get(name);
      this.readers.set(name, reader);
      if (!earlier || earlier.option === option) continue;
      // Two instances of one module share a variable that `Env` names. Any other is in doubt only once it is set.
      const twins = earlier.definition === reader.definition && earlier.option?.path.join('.') === path;
      if (twins && (option.variable !== undefined || !(environment.file.has(name) || processVariable(name)))) continue;
      const message = `Both ${earlier.label} and ${reader.label} would be read from ${name}.`;
      const fix = twins
        ? "Give one of the two modules another name, with rename('other')."
        : "Rename an option or a module, or give one option another variable with Env<'NAME'>.";
      this.found.push({ kind: 'config', module: module.label, path, source: name, message, fix });
    }
    return names;
  }

  private stray(key: string, source: string): Problem {
    const nearest = nearestName(key, this.topKeys);
    const message = `${JSON.stringify(key)} in ${source} is neither a root option nor a module that has options.`;
    const fix = nearest && `Did you mean "${nearest}"?`;
    return { kind: 'config', module: this.root.label, path: key, source, message, fix };
  }

  private unknownVariables(): string[] {
    const prefixed = this.environments.flatMap(({ prefix, file }) =>
      [...file.keys(), ...Object.keys(process.env)].filter((name) => prefix && name.startsWith(prefix)),
    );
    return [...new Set(prefixed)].filter((name) => !this.readers.has(name));
  }

  private howToSet(module: InjectorModule, options: readonly Option[], path: string): string | undefined {
    const exact = options.filter((option) => option.path.join('.') === path);
    const inside = options.filter(
      (option) => option.required && !option.group && option.path.join('.').startsWith(`${path}.`),
    );
    const names = (inside.length ? inside : exact).flatMap((option) => this.variableOf(module, option) ?? []);
    const readsEnvironment = this.environments.length > 0;
    if (!names.length) {
      if (readsEnvironment || this.ownerOf(module) === undefined) return undefined;
      return 'Set it with configure(), or give it a default. To read the environment, call loadConfigFromEnv().';
    }
    const fix = `Set ${names.join(' and ')}, or give it a value in code.`;
    if (!readsEnvironment) return `${fix} To read an env file, call loadConfigFromEnv().`;
    const slip = nearestName(names[0], this.unknownVariables());
    return slip ? `${fix} ${slip} is set, but nothing reads it.` : fix;
  }
}

function loaderLayer(loader: ConfigLoader, module: InjectorModule): Layer {
  const source = loader.name ?? (isPlainObject(loader) ? 'a config loader' : loader.constructor.name);
  const written = {};
  const returned = loader.load(module, written);
  if (returned instanceof Promise) {
    returned.catch(() => {});
    throw new InjectorError(
      `load() of ${source} returned a promise. Await the values first, then add a loader that returns them.`,
    );
  }
  return { source, values: { ...written, ...(returned as object | undefined) } };
}
