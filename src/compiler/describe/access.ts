import { publicName } from '../names/ids.js';
import { isInert } from '../names/inert.js';
import type { Ambient } from '../names/entity.js';
import { isRelative } from '../source/disk.js';
import { relativeSpecifier } from '../source/project.js';
import type { Binding, Link } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';
import type { Context, Unit } from './context.js';
import { printAccess } from './print.js';

/** What naming a value may cost: nothing, an import that nobody can observe, or any import. */
export type Cost = 'free' | 'unobservable' | 'import';

/** An expression for a declared value, valid where the description will stand. Undefined if there is none at that cost. */
export function accessValue(binding: Binding, context: Context, cost: Cost): string | undefined {
  const { unit } = context;
  const { file } = binding.scope;
  if (file === unit.file) return binding.ambient && cost !== 'import' ? undefined : accessLocal(binding, context);
  const [local, ...rest] = unit.routes.get(binding) ?? [binding.name];
  const imported = unit.file.scope.table.bindings.get(local);
  const link = imported?.link;
  const isRoute = link?.specifier !== undefined && delivers(unit, { ...link, typeOnly: false }, rest, binding);
  if (isRoute && !link.typeOnly && (cost === 'import' || unit.liveImports.has(imported!))) {
    return accessLocal(imported!, context) + printAccess(rest);
  }
  if (cost === 'free' || (cost === 'unobservable' && !isInert(file, unit.file, unit.project))) return undefined;
  const isOwn = unit.project.packageOf(file).root === unit.project.packageOf(unit.file).root;
  // Within a package the declaring file is imported, because a barrel would load more than is needed.
  const direct = isOwn ? importFromFile(binding, unit) : undefined;
  if (direct || cost === 'unobservable') return direct;
  if (isRoute) return addImport(unit, link.specifier!, [...link.path, ...rest]);
  return importFromPackage(binding, unit) ?? (file.isCompiled ? importFromFile(binding, unit) : undefined);
}

export function accessAmbient({ specifier, path }: Ambient, { unit, placement }: Context): string {
  if (specifier) return addImport(unit, specifier, path);
  return unit.output.global(path[0], placement.scope) + printAccess(path.slice(1));
}

/** Completes "`name` ...", for a value that `accessValue` could not reach at any cost. */
export function whyUnreachable(binding: Binding, { project }: Unit): string {
  const path = project.pathOf(binding.scope.file);
  return publicName(binding) === undefined
    ? `is local to a function or namespace in ${path}. Move it to the top of that file and export it`
    : `is not exported from ${path}. Export it`;
}

/** A binding of the file being transformed. */
export function accessLocal(binding: Binding, { unit, placement }: Context): string | undefined {
  if (binding.name === 'default') return undefined;
  if (placement.scope.find(binding.name, 'value') === binding) {
    placement.mention(binding.scope);
    return binding.name;
  }
  // An inner name hides it, or it is in a namespace. From the top of the file it can still be reached.
  const name = publicName(binding);
  return name && `${unit.output.share('value', name, (getter) => `function ${getter}(){return ${name}}`)}()`;
}

function delivers(unit: Unit, link: Link, rest: readonly string[], binding: Binding): boolean {
  const found = unit.names.follow(link, unit.file.scope, rest, 'runtime');
  return found?.kind === 'declared' && found.binding === binding;
}

/** The paths by which a binding's own file exports it. */
function exportedPaths(binding: Binding): string[][] {
  const [top, ...rest] = publicName(binding)?.split('.') ?? [];
  return [...binding.scope.file.scope.table.exports]
    .filter(([, links]) => links.some((link) => !link.specifier && !link.typeOnly && link.path.join('.') === top))
    .map(([name]) => [name === '=' ? 'default' : name, ...rest]);
}

function importFromFile(binding: Binding, unit: Unit): string | undefined {
  const [path] = exportedPaths(binding);
  return path && addImport(unit, specifierFor(binding.scope.file, unit), path);
}

/** Tries the package's entries that this file uses, then its main one. */
function importFromPackage(binding: Binding, unit: Unit): string | undefined {
  const { name } = unit.project.packageOf(binding.scope.file);
  const used = [...unit.project.importsOf(unit.file).keys()].filter((specifier) => specifier.startsWith(`${name}/`));
  for (const specifier of name ? [...used, name] : []) {
    for (const path of [[binding.name], ...exportedPaths(binding)]) {
      if (delivers(unit, { specifier, path, typeOnly: false }, [], binding)) return addImport(unit, specifier, path);
    }
  }
  return undefined;
}

/** Toolchains differ in the endings that they resolve, so this writes one as the file's own imports do. */
function specifierFor(target: SourceFile, { file, project }: Unit): string {
  const imports = [...project.importsOf(file)];
  const written = imports.find(([, found]) => found === target);
  if (written) return written[0];
  const own = imports.filter(([, found]) => found && project.packageOf(found).root === project.packageOf(file).root);
  const [model = '.js'] = own.find(([specifier]) => isRelative(specifier)) ?? own[0] ?? [];
  const specifier = relativeSpecifier(file.path, target.path);
  if (/\.([cm]?ts|tsx)$/.test(model) && !target.isDeclaration) return specifier;
  const hasEnding = /\.[cm]?[jt]sx?$/.test(model);
  return specifier.replace(/(?:\.d)?\.([cm]?)tsx?$/, (_, format: string) =>
    hasEnding || format ? `.${format}js` : '',
  );
}

function addImport({ output }: Unit, specifier: string, [exported, ...rest]: readonly string[]): string {
  return output.import(specifier, exported) + printAccess(rest);
}
