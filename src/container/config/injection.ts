import type { TypeNode } from '../../reflection/descriptor.js';
import { aliasTarget, typeText } from '../../reflection/nodes.js';
import { descriptorOf, foreignTypesOf } from '../../reflection/read.js';
import type { ClassType } from '../../reflection/type.js';
import { typeOfClass, typeOfValue } from '../../schema/infer.js';
import { nearestName } from '../../schema/nearest-name.js';
import { alternativesOf, literalsOf, shapeOf, shapesOf } from '../../schema/shapes.js';
import { typeKey } from '../../schema/type-key.js';
import type { ModuleConfig } from './module-config.js';

type Reading = { value: unknown } | { error: string };
type FindConfig = (matches: (config: ModuleConfig) => boolean) => ModuleConfig | undefined;

/** A config class, or one of its bases, and where its instance lies within a module's options. */
interface Place {
  readonly class?: Function;
  readonly ids: readonly (string | undefined)[];
  readonly path: readonly string[];
}

const placesByDefinition = new WeakMap<ClassType, Place[]>();

/** What to inject for a config class or a part of one. Undefined if the request is not for config. */
export function configReader(
  request: TypeNode | Function,
  find: FindConfig,
  idsEqual: (a: string, b: string) => boolean,
): Reading | undefined {
  if (typeof request === 'function') return readClass((place) => place.class === request, find);
  const target = aliasTarget(request);
  if (target) return configReader(target, find, idsEqual);

  const [whole, keys] = selectionOf(request);
  if (!whole) {
    if (request.kind !== 'ref') return undefined;
    return readClass(({ ids }) => ids.some((id) => id && idsEqual(id, request.id)), find);
  }

  const outer = configReader(whole, find, idsEqual);
  if (!outer || 'error' in outer || !keys) return outer;
  const names = literalsOf(keys).map(String);
  if (names.length < alternativesOf(keys).length || (request.kind === 'index' && names.length !== 1)) {
    return { error: `${typeText(request)} does not name its options. Write them as string literals.` };
  }
  const options = outer.value as Record<string, unknown> | undefined;
  if (options === undefined || options === null) return { value: undefined };
  const omits = request.kind === 'ref' && request.id === '#Omit';
  const picked = omits ? omit(options, names) : names;
  // An absent name is an optional option that is not set, or a slip that no type checker has seen.
  const absent = picked.filter((name) => !(name in Object(options)));
  const shape = absent.length ? shapesOf(typeOfValue(options))[0] : undefined;
  const known = shape?.members.map(({ name }) => name) ?? [];
  const unknown = shape?.class && absent.find((name) => !known.includes(name));
  if (unknown) {
    const nearest = nearestName(unknown, known);
    return { error: `${typeText(whole)} has no option "${unknown}".${nearest ? ` Did you mean "${nearest}"?` : ''}` };
  }
  if (request.kind === 'index') return { value: options[names[0]] };
  return { value: Object.fromEntries(picked.filter((name) => name in options).map((name) => [name, options[name]])) };
}

/** `''` if a module's options are an instance of `target`, else the dotted path of the option that is. */
export function pathOfConfigClass(config: ModuleConfig, target: ClassType): string | undefined {
  return placesOf(config)
    .find((place) => place.class === target)
    ?.path.join('.');
}

/** For `C['a']`, `Pick<C, 'a'>` and their kin: the type that is selected from, and the keys if there are any. */
function selectionOf(type: TypeNode): readonly (TypeNode | undefined)[] {
  if (type.kind === 'index') return [type.object, type.key];
  return type.kind === 'ref' && /^#(Pick|Omit|Partial|Required|Readonly|NonNullable)$/.test(type.id) ? type.args! : [];
}

function readClass(matches: (place: Place) => boolean, find: FindConfig): Reading | undefined {
  const config = find((candidate) => placesOf(candidate).some(matches));
  if (!config) return undefined;
  const [first, second] = placesOf(config).filter(matches);
  if (second && first.path.length) {
    const [a, b] = [first, second].map(({ path }) => `${config.definition!.name}['${path.join("']['")}']`);
    return { error: `Both ${a} and ${b} are of that class. Ask for one of them.` };
  }
  return { value: first.path.reduce((outer: unknown, key) => Object(outer)[key], config.values) };
}

/** Getters count, since the type that `Omit` leaves has them. */
function omit(options: object, names: readonly string[]): string[] {
  const keys = Object.keys(options);
  for (let at = options; (at = Object.getPrototypeOf(at)) && at !== Object.prototype;) {
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(at))) if (get) keys.push(key);
  }
  return keys.filter((key) => !names.includes(key));
}

function placesOf({ definition }: ModuleConfig): Place[] {
  if (!definition) return [];
  if (!placesByDefinition.has(definition))
    placesByDefinition.set(definition, placesIn(typeOfClass(definition), [], []));
  return placesByDefinition.get(definition)!;
}

function placesIn(type: TypeNode, path: readonly string[], enclosing: readonly string[]): Place[] {
  const text = typeKey(type);
  if (enclosing.includes(text)) return [];
  return alternativesOf(type).flatMap(({ base }) => {
    // Only classes and inline types are searched: a library's interfaces can reach thousands of types.
    const isClass = base.kind === 'ref' && base.declaration?.().kind === 'class';
    const shape = isClass || base.kind === 'object' ? shapeOf(base) : undefined;
    if (!shape) return [];
    // A class that was imported as a type is known by its id alone.
    const places: Place[] = isClass && !shape.class ? [{ path, ids: [base.id] }] : [];
    for (let at: Function | undefined = shape.class; at?.prototype; at = Object.getPrototypeOf(at)) {
      places.push({ class: at, path, ids: [descriptorOf(at)?.id, ...foreignTypesOf(at).map(({ id }) => id)] });
    }
    return places.concat(
      shape.members.flatMap(({ name, type }) => placesIn(type, [...path, name], [...enclosing, text])),
    );
  });
}
