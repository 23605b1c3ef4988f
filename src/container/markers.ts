import { describe } from '../reflection/read.js';
import type { Token } from './tokens.js';

/**
 * On a property, has it injected after the constructor. With `K`, looks up `K` in place of `T`: a string literal type,
 * a class, or `typeof` a constant that holds any token. To the type checker it is just `T`.
 */
export type Inject<T, _K = T> = T;

/** Injects a function that resolves `T` on its first call. It is checked at build, and it breaks a cycle. */
export type Lazy<T> = () => T;

/**
 * Injects a function that makes a new `C`. Its argument supplies constructor parameters and properties by name; the
 * container resolves the rest.
 */
export type PartialFactory<C> = (args: Partial<{ [K in keyof C]: C[K] }>) => C;

/** Tells a transient provider whom it is being made for. */
export class TransientInjectionTarget {
  constructor(
    /** The consumer's token. */
    readonly token: Token,
  ) {}
}
describe(TransientInjectionTarget, { id: 'mortise#TransientInjectionTarget' });

/** Names a method that `start()` calls once every singleton exists, dependencies first. It may be async. */
export const onStart: unique symbol = Symbol.for('mortise.onStart');
