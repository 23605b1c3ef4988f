import { isBuiltin } from 'node:module';
import type { Node } from 'oxc-parser';
import { isRelative } from '../source/disk.js';
import type { Project } from '../source/project.js';
import type { Binding, Link, Meaning, Scope } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';
import { dottedName, keyName, specifierOfBlock } from '../source/syntax.js';
import { isMortise, syntax } from './entity.js';
import type { Entity, Module } from './entity.js';
import { indexStars } from './star-index.js';
import type { StarIndex } from './star-index.js';

/** `runtime` is a value that an import really delivers, so that no step on the way to it may be type-only. */
type Want = Meaning | 'runtime';

/** A longer chain of imports and re-exports is not followed, so that it cannot overflow the stack. */
const MAX_LINKS = 500;

const starIndexes = new WeakMap<SourceFile, StarIndex>();

/** Follows names through scopes, namespaces, imports and re-exports, to their declarations. */
export class Names {
  /** The links being followed, each with what is wanted of it. Meeting one again is a cycle. */
  readonly #following = new Map<Link, Set<string>>();
  /** Barrels whose index was made during this call, with the files that were read for it. */
  readonly #indexed = new Map<SourceFile, Project>();
  #depth = 0;

  constructor(private readonly project: Project) {}

  /** What a dotted name stands for in a scope. A name that nothing declares is a global. */
  resolve(scope: Scope, path: readonly string[], want: Want): Entity | undefined {
    const [first, ...rest] = path;
    const head = rest.length > 0 && want === 'type' ? 'namespace' : want;
    const binding = this.#find(scope, first, head === 'runtime' ? 'value' : head);
    // What a `declare global` or `declare module` block declares has the same identity inside the block as outside.
    const home = binding ? specifierOfBlock(binding.scope.node) : '';
    if (!binding || home === '') return { kind: 'ambient', specifier: '', path };
    if (home !== undefined && !binding.link) return this.resolveImport(scope.file, home, path, want);
    return this.#fromBinding(binding, rest, want);
  }

  /** The path in a type such as `a.B` or `import('a').B`, and what it stands for. Undefined for any other type. */
  resolveType(node: Node, scope: Scope): { path: readonly string[]; entity: Entity | undefined } | undefined {
    if (node.type === 'TSTypeReference') {
      const path = dottedName(node.typeName);
      return path && { path, entity: this.resolve(scope, path, 'type') };
    }
    if (node.type !== 'TSImportType') return undefined;
    const path = dottedName(node.qualifier ?? node);
    return path && { path, entity: this.resolveImport(scope.file, node.source.value, path, 'type') };
  }

  /** What a path within an imported module stands for. An empty path is the module itself. */
  resolveImport(importer: SourceFile, specifier: string, path: readonly string[], want: Want): Entity | undefined {
    const file = openModule(specifier, importer, this.project);
    const found = file && this.within({ kind: 'module', file, specifier }, path, want);
    // A package's declaration file may hold `declare module` blocks instead of exports.
    const isAmbient = !isRelative(specifier) && (!file || !isModule(file));
    return found ?? (isAmbient ? { kind: 'ambient', specifier, path } : undefined);
  }

  /** What a path within a module or namespace stands for. */
  within(entity: Entity, path: readonly string[], want: Want): Entity | undefined {
    switch (entity.kind) {
      case 'ambient':
        return { ...entity, path: [...entity.path, ...path] };
      case 'module':
        return this.#inModule(entity, path, want);
      case 'declared':
        return this.#fromBinding(entity.binding, path, want);
      default:
        return path.length === 0 ? entity : undefined;
    }
  }

  /** Follows an import or export, and then a path within what it leads to. */
  follow(link: Link, scope: Scope, rest: readonly string[], want: Want): Entity | undefined {
    if ((link.typeOnly && want === 'runtime') || this.#depth === MAX_LINKS) return undefined;
    const path = [...link.path, ...rest];
    const following = this.#following.get(link) ?? new Set();
    // A cycle may lengthen the path on each round, so only its first step counts.
    const key = `${want} ${rest[0]}`;
    if (following.has(key)) return undefined;
    this.#following.set(link, following.add(key));
    this.#depth++;
    const found =
      link.specifier === undefined
        ? this.#local(scope, path, want)
        : this.resolveImport(scope.file, link.specifier, path, want);
    this.#depth--;
    following.delete(key);
    return found;
  }

  /** An export of a local name means that name alone, never a global of the same name that has the wanted meaning. */
  #local(scope: Scope, path: readonly string[], want: Want): Entity | undefined {
    const binding = scope.table.bindings.get(path[0]);
    return binding ? this.#fromBinding(binding, path.slice(1), want) : this.resolve(scope, path, want);
  }

  /** Like `Scope.find`, but a namespace also sees what its other blocks export. */
  #find(scope: Scope | undefined, name: string, meaning: Meaning): Binding | undefined {
    for (; scope; scope = scope.parent) {
      for (const block of scope.node.type === 'TSModuleDeclaration' ? blocksOf(scope) : [scope]) {
        const binding = block.table.bindings.get(name);
        const isVisible = block === scope || isExported(block, name);
        if (binding && isVisible && (binding.link || binding[meaning].length > 0)) return binding;
      }
    }
    return undefined;
  }

  #fromBinding(binding: Binding, path: readonly string[], want: Want): Entity | undefined {
    if (path.length === 0) {
      if (binding[want === 'runtime' ? 'value' : want].length > 0) return { kind: 'declared', binding };
    } else {
      for (const node of binding.namespace) {
        const found = this.#inNamespace(node, binding.scope, path, want);
        if (found) return found;
      }
    }
    return binding.link && this.follow(binding.link, binding.scope, path, want);
  }

  #inNamespace(node: Node, outer: Scope, path: readonly string[], want: Want): Entity | undefined {
    if (node.type === 'TSEnumDeclaration') {
      const member = node.body.members.find(({ id }) => keyName(id) === path[0]);
      return member && path.length === 1 ? syntax(member, outer) : undefined;
    }
    if (node.type !== 'TSModuleDeclaration') return undefined;
    // `namespace a.b.c {}` is bound as `a`.
    const inner = dottedName(node.id)!.slice(1);
    if (path.length <= inner.length || inner.some((step, index) => step !== path[index])) return undefined;
    return this.#exported(outer.enter(node), path.slice(inner.length), want);
  }

  #inModule(module: Module, path: readonly string[], want: Want): Entity | undefined {
    const { scope } = module.file;
    const [name, ...rest] = path;
    const assigned = scope.table.exports.get('=')?.[0];
    if (assigned) {
      const found = this.follow(assigned, scope, path, want);
      return found ?? (name === 'default' ? this.follow(assigned, scope, rest, want) : undefined);
    }
    if (name === undefined) return module;
    if (name !== 'default') {
      const own = scope.table.exports.has(name);
      return (own ? undefined : this.#throughStars(module.file, path, want)) ?? this.#exported(scope, path, want);
    }
    if (scope.table.exports.has(name)) return this.#exported(scope, path, want);
    // The default import of a CommonJS module is the module.
    return module.file.isDeclaration ? this.#inModule(module, rest, want) : undefined;
  }

  #exported(scope: Scope, [name, ...rest]: readonly string[], want: Want): Entity | undefined {
    for (const link of scope.table.exports.get(name) ?? []) {
      const found = this.follow(link, scope, rest, want);
      if (found) return found;
    }
    const binding = scope.table.bindings.get(name);
    const isImplied = binding && !binding.link && want !== 'runtime' && isAmbientScope(scope);
    return isImplied ? this.#fromBinding(binding, rest, want) : undefined;
  }

  /**
   * A hit depends on the barrel and the file that has the name, and on nothing else: were another to export it too,
   * the program would not compile. Only a miss depends on every file behind the barrel.
   */
  #throughStars(barrel: SourceFile, path: readonly string[], want: Want): Entity | undefined {
    const { stars } = barrel.scope.table;
    if (stars.length === 0) return undefined;
    const first = (links: readonly Link[] | undefined, steps: readonly string[], as: Want): Entity | undefined => {
      for (const link of links ?? []) {
        const found = this.follow(link, barrel.scope, steps, as);
        if (found) return found;
      }
      return undefined;
    };
    const [name] = path;
    const hints = starIndexes.get(barrel)?.get(name);
    const hinted = first(hints, path, want);
    if (hinted || first(hints, [name], 'value') || first(hints, [name], 'type')) return hinted;
    let aside = this.#indexed.get(barrel);
    if (!aside) {
      this.#indexed.set(barrel, (aside = this.project.aside()));
      starIndexes.set(barrel, indexStars(barrel, aside));
    }
    const links = starIndexes.get(barrel)!.get(name);
    if (links) return first(links, path, want);
    this.project.adopt(aside);
    // What is left are modules whose names are not known: Node's, an untyped one, or one with `export =`.
    return first(stars, path, want);
  }
}

/** Mortise's and Node's types are known by specifier, so their declarations are never read. */
export function openModule(specifier: string, importer: SourceFile, project: Project): SourceFile | undefined {
  const isKnown = isMortise(specifier) || specifier.startsWith('node:') || isBuiltin(specifier);
  return isKnown ? undefined : project.import(specifier, importer);
}

/** In a declaration file or a `declare namespace`, everything is exported without saying so. */
function isAmbientScope(scope: Scope): boolean {
  return (
    scope.file.isDeclaration || scope.closest(({ node }) => 'declare' in node && node.declare === true) !== undefined
  );
}

export function isExported(scope: Scope, name: string): boolean {
  return scope.table.exports.has(name) || isAmbientScope(scope);
}

function isModule({ scope }: SourceFile): boolean {
  return scope.table.exports.size > 0 || scope.table.stars.length > 0;
}

/** The blocks of a namespace that is declared in several, this one first. */
function blocksOf(block: Scope): Scope[] {
  const nameOf = (node: Node): string | undefined =>
    node.type === 'TSModuleDeclaration' ? dottedName(node.id)?.join('.') : undefined;
  const name = nameOf(block.node);
  const merged = (name && block.parent!.table.bindings.get(name.split('.')[0])?.namespace) || [];
  const others = merged.filter((node) => node !== block.node && nameOf(node) === name);
  return [block, ...others.map((node) => block.parent!.enter(node))];
}
