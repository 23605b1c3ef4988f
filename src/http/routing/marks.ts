import { SECOND_COPY_FIX } from '../../reflection/errors.js';
import type { MiddlewareRule } from '../middleware/builder.js';

/** A method that a route can be declared for. */
export type RouteMethod = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS' | 'TRACE' | 'ANY';

/** What one decorator, with all that is chained to it, says. */
export interface Mark {
  readonly base?: string;
  readonly route?: { readonly method: RouteMethod; readonly path: string };
  readonly name?: string;
  readonly category?: string;
  readonly groups: readonly string[];
  readonly middleware: readonly MiddlewareRule[];
}

/** A mark, and the method that bears it. A class's own has no `member`. */
export interface PlacedMark extends Mark {
  readonly member: string | undefined;
  /** How many marks were applied before it. */
  readonly sequence: number;
}

// A standard method decorator meets its class only through decorator metadata, which compilers pass only where this
// symbol exists. It must be there before a class's decorators are evaluated. Babel, SWC and esbuild use the same key.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** By a class's metadata object (standard decorators) or prototype (legacy ones). */
const marks = new WeakMap<object, PlacedMark[]>();

let applied = 0;

/** On each of those objects: the map that holds its marks, or `false` if several copies of Mortise have marked it. */
const MARKED = Symbol.for('mortise.http.marked');

/** The marks of this very class and of its methods, in the order that they are written. */
export function ownMarks(type: Function): readonly PlacedMark[] {
  const metadata = Object.getOwnPropertyDescriptor(type, METADATA)?.value as object | undefined;
  // A class may have both: a decorator that is called by hand, with no context, takes the legacy form.
  const own = [metadata, type.prototype as object].flatMap((owner) => {
    if (!owner || !Object.hasOwn(owner, MARKED)) return [];
    if (Reflect.get(owner, MARKED) === marks) return marks.get(owner)!;
    // Passing over another copy's marks would lose routes, and guards, in silence.
    throw new TypeError(`An http decorator on ${type.name} cannot be read. ${SECOND_COPY_FIX}`);
  });
  own.sort((a, b) => a.sequence - b.sequence);
  // The decorators of one member are applied from the bottom up.
  const members = new Set(own.map(({ member }) => member));
  return [...members].flatMap((member) => own.filter((mark) => mark.member === member).reverse());
}

/** Records a mark, given the arguments that a decorator of either style receives. */
export function applyMark(mark: Mark, target: object, context: unknown, descriptor: unknown): void {
  const { owner, member } =
    typeof context === 'object' ? standardPlace(context as DecoratorContext) : legacyPlace(target, context, descriptor);
  if (member === undefined && (mark.route || mark.name !== undefined)) {
    throw new TypeError('A route or its name belongs on a method. On a class, use @http.controller(path).');
  }
  if (member !== undefined && mark.base !== undefined) {
    throw new TypeError(`@http.controller belongs on a class, not on the method ${member}.`);
  }
  marks.set(owner, [...(marks.get(owner) ?? []), { ...mark, member, sequence: applied++ }]);
  const isShared = Object.hasOwn(owner, MARKED) && Reflect.get(owner, MARKED) !== marks;
  Object.defineProperty(owner, MARKED, { value: !isShared && marks, configurable: true });
}

interface Place {
  readonly owner: object;
  readonly member?: string;
}

function standardPlace(context: DecoratorContext): Place {
  const owner = context.metadata as object | undefined;
  if (!owner) throw new TypeError('The http decorators need decorator metadata. Compile with TypeScript 5.2 or later.');
  if (context.kind === 'class') return { owner };
  return { owner, member: actionName(context.name, context.kind === 'method' && !context.static && !context.private) };
}

function legacyPlace(target: object, key: unknown, descriptor: unknown): Place {
  if (key === undefined) return { owner: (target as Function).prototype };
  const isMethod = typeof (descriptor as PropertyDescriptor | undefined)?.value === 'function';
  return { owner: target, member: actionName(key, isMethod && typeof target !== 'function') };
}

function actionName(key: unknown, isPublicMethod: boolean): string {
  if (isPublicMethod && typeof key === 'string') return key;
  throw new TypeError(`${String(key)} cannot be an action. The http decorators go on named, public instance methods.`);
}
