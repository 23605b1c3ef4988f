import { describe } from '../reflection/read.js';
import type { ClassType } from '../reflection/type.js';
import type { InjectorModule } from './module.js';
import { normalize } from './providers.js';
import type { NormalizedProvider } from './providers.js';

/** A provider with a tag on it. `Tag.provide` makes one. */
export class TagProvider<T> {
  constructor(
    public provider: NormalizedProvider<T>,
    public tag: Tag<T>,
  ) {}
}

/**
 * A named collection of services. Declare `class Plugins extends Tag<Plugin> {}`, register members with
 * `Plugins.provide(provider)` in any module, and inject `Plugins` to get them all.
 */
export class Tag<T, TP extends TagProvider<T> = TagProvider<T>> {
  /** Carries `T` for the type checker; it does not exist at run time. */
  declare _: () => T;
  /** Carries `TP` for the type checker; it does not exist at run time. */
  declare _2: () => TP;

  constructor(
    /** The members: those of imports first, then in the order of declaration. */
    readonly services: T[] = [],
  ) {}

  /** Tags a provider, and registers it unless its token is in the module already. */
  static provide<B extends Tag<any, any>>(
    this: ClassType<B>,
    provider: ClassType<B['services'][number]> | NormalizedProvider<B['services'][number]>,
  ): ReturnType<B['_2']> {
    // An undefined provider is left for the build, which can say where it stands.
    return new TagProvider(provider && normalize(provider), new this()) as ReturnType<B['_2']>;
  }
}
describe(Tag, { id: 'mortise#Tag' });

/** A tagged provider and the module that declares it. */
export interface TagRegistryEntry<T> {
  tagProvider: TagProvider<T>;
  module: InjectorModule;
}

/** Every tagged provider of a module tree, in the order in which tags give them. */
export class TagRegistry {
  constructor(public tags: TagRegistryEntry<any>[] = []) {}

  /** Adds a member. */
  register(tagProvider: TagProvider<any>, module: InjectorModule): void {
    this.tags.push({ tagProvider, module });
  }

  /** The members of a tag and of its subclasses. */
  resolve<T extends ClassType<Tag<any>>>(tag: T): TagRegistryEntry<InstanceType<T>>[] {
    return this.tags.filter(({ tagProvider }) => tagProvider.tag instanceof tag);
  }
}
