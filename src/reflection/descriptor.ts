/**
 * The descriptor format: all that the compiler tells the runtime.
 *
 * Libraries publish descriptors inside their JavaScript, so this is stored data. A change that an older runtime would
 * misread needs a new FORMAT, and every runtime goes on reading every earlier one.
 *
 * Mortise's own types (`Inject`, `Lazy`, `MinLength`, `HttpBody`, ...) have no node kinds. They are references like any
 * other, with ids such as `mortise#Inject`, and the runtime gives them their meaning.
 */
export const FORMAT = 1;

/** A class's or function's own, non-enumerable property: a function that returns its `Descriptor`. */
export const DESCRIPTOR: unique symbol = Symbol.for('mortise.descriptor');

/**
 * The same, as the name of a static method, which is how the transform writes it on a class. A symbol would need a
 * computed key, and esbuild and webpack never drop an unused class that has one.
 */
export const DESCRIPTOR_METHOD = 'mortise.descriptor';

/** Marks a `StoredType`, and holds its format. */
export const TYPE: unique symbol = Symbol.for('mortise.type');

/**
 * On objects whose methods take a type argument: maps a method's name to the position of its `ReceiveType` parameter.
 * Compiled code fills that position only if the object has this key, by `in`, with a number for the method,
 * and the argument is undefined, so other people's objects receive exactly what was written.
 */
export const TYPE_SLOTS: unique symbol = Symbol.for('mortise.typeSlots');

/**
 * On `globalThis`: a `ForeignClasses`. A class that was built without the transform cannot carry its id, so compiled
 * code records the id wherever it passes such a class as a value.
 */
export const FOREIGN_CLASSES: unique symbol = Symbol.for('mortise.classes');

/** For each class, the types that it was passed as, by id. Each type's node is a `Reference`. */
export type ForeignClasses = WeakMap<object, Map<string, StoredType>>;

/** A type as a value: what a type argument compiles to. */
export interface StoredType {
  readonly [TYPE]: number;
  readonly node: TypeNode;
}

/** What is known of a class or a function. */
export interface Descriptor {
  readonly format: number;
  /** Relative to the package root, with forward slashes. */
  readonly file?: string;
  readonly line?: number;
  /** Absent on a class that has no constructor of its own. */
  readonly parameters?: readonly Parameter[];

  // The rest is for classes.
  readonly id?: string;
  /** Declared inside a function, so that several classes may share the id. */
  readonly local?: true;
  /** Absent where the base is an expression, such as a mixin call. The prototype chain has the base itself. */
  readonly extends?: Reference;
  readonly implements?: readonly Reference[];
  /** Its own `Inject<T>` properties, of any visibility. Constructor parameter properties are not among them. */
  readonly injects?: readonly InjectedProperty[];
  /** Its own public data properties. Only a class that `new C()` can make has them, since only it can be config. */
  readonly members?: readonly Member[];
  /** The parameters of its decorated methods, and of methods that override one. */
  readonly methods?: readonly Method[];
}

export interface Parameter {
  /** A destructured parameter has its source text here. */
  readonly name: string;
  /** With no annotation: the type of a literal or `new` default, else `any`. */
  readonly type: TypeNode;
  /** It has `?` or a default. `| undefined` stays in the type. */
  readonly optional?: true;
  readonly rest?: true;
  /** Absent when it is the descriptor's own line. */
  readonly line?: number;
}

export interface InjectedProperty extends Parameter {
  /** Writes a `#private` field, or one with a computed key, which its name cannot reach. */
  readonly set?: (instance: object, value: unknown) => void;
}

export interface Method {
  readonly name: string;
  readonly line?: number;
  readonly parameters: readonly Parameter[];
}

export interface Member {
  readonly name: string;
  /** With no annotation: the widened type of the initialiser, or `inferred` where syntax does not tell. */
  readonly type: TypeNode;
  /** It has `?`. */
  readonly optional?: true;
  /** It has an initialiser. */
  readonly initialised?: true;
  /** Repeats a constant initialiser, in a class `Declaration` that has no `value` to take defaults from. */
  readonly initial?: () => unknown;
}

export type TypeNode =
  | Keyword
  | Literal
  | ArrayType
  | TupleType
  | Combination
  | ObjectType
  | IndexedAccess
  | ValueQuery
  | TypeParameter
  | Reference
  | Opaque;

/**
 * `void` is written as `undefined`, `object` as `unknown`, a template literal type as `string`, and any function or
 * constructor type as `function`. `inferred` stands for "the type of the default value".
 */
export interface Keyword {
  readonly kind:
    | 'string'
    | 'number'
    | 'boolean'
    | 'bigint'
    | 'symbol'
    | 'null'
    | 'undefined'
    | 'any'
    | 'unknown'
    | 'never'
    | 'function'
    | 'inferred';
}

export interface Literal {
  readonly kind: 'literal';
  readonly value: string | number | boolean | bigint;
}

/** `T[]`, `readonly T[]`, `Array<T>` and `ReadonlyArray<T>`. */
export interface ArrayType {
  readonly kind: 'array';
  readonly element: TypeNode;
}

export interface TupleType {
  readonly kind: 'tuple';
  /** The `type` of a rest element is the array that is spread. */
  readonly elements: readonly { readonly type: TypeNode; readonly optional?: true; readonly rest?: true }[];
}

export interface Combination {
  readonly kind: 'union' | 'intersection';
  readonly types: readonly TypeNode[];
}

/** An object literal type. A method is a member of kind `function`. */
export interface ObjectType {
  readonly kind: 'object';
  readonly members: readonly Member[];
  /** The value type of an index signature. */
  readonly index?: TypeNode;
}

/** `T['key']`. */
export interface IndexedAccess {
  readonly kind: 'index';
  readonly object: TypeNode;
  readonly key: TypeNode;
}

/** `typeof name`. */
export interface ValueQuery {
  readonly kind: 'typeof';
  readonly name: string;
  readonly value: () => unknown;
}

/** A type parameter of the enclosing descriptor or declaration. That of a function or an outer scope is `Opaque`. */
export interface TypeParameter {
  readonly kind: 'parameter';
  readonly name: string;
  readonly position: number;
}

/** A named type. Globals such as `Date`, `Record` and `Pick` are references too. */
export interface Reference {
  readonly kind: 'ref';
  /** See identity.ts. */
  readonly id: string;
  /** Complete: the compiler fills in defaults. */
  readonly args?: readonly TypeNode[];
  /** Absent where the id says all that this use needs, as for a class or interface that a constructor asks for. */
  readonly declaration?: () => Declaration;
}

/** A type that the compiler could not follow. It is an error only where something must inject or validate it. */
export interface Opaque {
  readonly kind: 'opaque';
  readonly text: string;
  /** Completes "`text` ...", with the fix if there is one: "is not exported from src/a.ts. Export it". */
  readonly reason: string;
}

/** What a `Reference` names. Its nodes may hold `TypeParameter`s, which stand for the reference's `args`. */
export interface Declaration {
  readonly kind: 'class' | 'interface' | 'alias' | 'enum';
  /** What an alias stands for. For an enum, the union of its values. */
  readonly type?: TypeNode;
  /** What it directly extends. */
  readonly extends?: readonly Reference[];
  readonly implements?: readonly Reference[];
  /**
   * Its own members, where data may be checked against it. A foreign class never has them, and a class with a `value`
   * may leave them to its own descriptor.
   */
  readonly members?: readonly Member[];
  readonly index?: TypeNode;
  /** The class itself, where it is needed or costs nothing to name. */
  readonly value?: () => unknown;
  /** Why a class that is needed has no `value`. Worded like `Opaque.reason`. */
  readonly unreachable?: string;
}
