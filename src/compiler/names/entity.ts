import type { Node } from 'oxc-parser';
import { ambientId } from '../../reflection/identity.js';
import type { Binding, Scope } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';

/** What a name turns out to stand for, once imports have been followed. */
export type Entity = Declared | Module | Ambient | Syntax;

export interface Declared {
  readonly kind: 'declared';
  readonly binding: Binding;
}

export interface Module {
  readonly kind: 'module';
  readonly file: SourceFile;
  readonly specifier: string;
}

/** Something whose declaration is not read: of Mortise, Node or an untyped module, or a global (no specifier). */
export interface Ambient {
  readonly kind: 'ambient';
  readonly specifier: string;
  readonly path: readonly string[];
}

/** Something with no binding of its own, such as an expression, a method or an enum member. */
export interface Syntax<T extends Node = Node> {
  readonly kind: 'syntax';
  readonly node: T;
  /** The scope that the node stands in. */
  readonly scope: Scope;
}

export function syntax<T extends Node>(node: T, scope: Scope): Syntax<T> {
  return { kind: 'syntax', node, scope };
}

/** One of a binding's declarations. The own name of a class or function expression is bound inside it. */
export function declarationIn<T extends Node>({ scope }: Binding, node: T): Syntax<T> {
  return syntax(node, scope.node === node ? scope.parent! : scope);
}

export function isMortise(specifier: string): boolean {
  return specifier === 'mortise' || specifier.startsWith('mortise/');
}

/** Node's modules that are themselves a class, and the name that they also export it by. */
const CLASS_MODULES = new Map([
  ['events', 'EventEmitter'],
  ['stream', 'Stream'],
  ['module', 'Module'],
]);

export function idOfAmbient({ specifier, path }: Ambient): string {
  const own = CLASS_MODULES.get(specifier.replace(/^node:/, ''));
  // A default import stands for the module, and so does a class that is the module.
  const steps = path.filter(
    (step, index) => index > 1 || (step !== (specifier ? 'default' : 'globalThis') && step !== own),
  );
  return ambientId(specifier, steps.join('.') || (own ?? 'default'));
}

export function ambientIdOf(entity: Entity | undefined): string | undefined {
  return entity?.kind === 'ambient' ? idOfAmbient(entity) : undefined;
}
