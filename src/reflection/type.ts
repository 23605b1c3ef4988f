import { FORMAT, TYPE } from './descriptor.js';
import type { StoredType, TypeNode } from './descriptor.js';
import { InjectorError, TRANSFORM_FIX } from './errors.js';

declare const described: unique symbol;

/** A TypeScript type as a value, from `typeOf<T>()`. It is opaque, and serves as a token. */
export interface Type<T = unknown> {
  readonly [described]: T;
}

/** A parameter that the transform fills with the call's type argument `T`. */
export type ReceiveType<T> = Type<T>;

/** A class that `new` can make. */
export type ClassType<T = any> = new (...args: any[]) => T;

/** A class, abstract or not. */
export type AbstractClassType<T = any> = abstract new (...args: any[]) => T;

/** Whether a value is a `Type`. */
export function isType(value: unknown): value is Type {
  return typeof value === 'object' && value !== null && typeof (value as StoredType)[TYPE] === 'number';
}

/** The type `T` as a value, to use as a token. It needs the transform. */
export function typeOf<T>(type?: ReceiveType<T>): Type<T> {
  return type ?? missingTypeArgument('typeOf');
}

export function typeFromNode<T = unknown>(node: TypeNode): Type<T> {
  return { [TYPE]: FORMAT, node } satisfies StoredType as unknown as Type<T>;
}

export function missingTypeArgument(call: string): never {
  throw new InjectorError(
    `${call}<T>() received no token and no type. Write out the type argument, which is never inferred. ${TRANSFORM_FIX}, or pass a token. A bound or detached method receives no type: call it on its object.`,
  );
}
