// Each constraint is `unknown`, the neutral element of `&`. So the type checker sees `string & MinLength<4>` as plain
// `string`, while the transform, which reads syntax, sees the constraint.

/** A string or an array of at least this length. */
export type MinLength<_Length extends number> = unknown;

/** A string or an array of at most this length. */
export type MaxLength<_Length extends number> = unknown;

/** A string that matches a regular expression: `string & Pattern<typeof slug>`. */
export type Pattern<_Expression extends RegExp> = unknown;

/** A string of the form `name@host.tld`, of at most 254 characters. It stands alone, or after `string &`. */
export type Email = string;

/** A UUID of any version, with its hyphens. It stands alone, or after `string &`. */
export type UUID = string;

/** A whole number that a `number` holds exactly. */
export type integer = number;

/** A number that is at least the limit. */
export type Minimum<_Limit extends number | bigint> = unknown;

/** A number that is at most the limit. */
export type Maximum<_Limit extends number | bigint> = unknown;

/** A number above the limit. */
export type ExclusiveMinimum<_Limit extends number | bigint> = unknown;

/** A number below the limit. */
export type ExclusiveMaximum<_Limit extends number | bigint> = unknown;

/** A multiple of the step, which may be a fraction. */
export type MultipleOf<_Step extends number | bigint> = unknown;

/** A number that is 0 or more. */
export type Positive = unknown;

/** A number that is 0 or less. */
export type Negative = unknown;

/** A number above 0. */
export type PositiveNoZero = unknown;

/** A number below 0. */
export type NegativeNoZero = unknown;

/** A string of one or more ASCII letters. */
export type Alpha = unknown;

/** A string of one or more ASCII letters and digits. */
export type Alphanumeric = unknown;

/** A string with no character outside ASCII. */
export type Ascii = unknown;

/** A string that contains this text, or an array that contains this item. */
export type Includes<_Part extends string | number | boolean> = unknown;

/** A string that lacks this text, or an array that lacks this item. */
export type Excludes<_Part extends string | number | boolean> = unknown;

/** A string such as `-12.50`, with this many digits after the point. */
export type Decimal<_MinDigits extends number = 1, _MaxDigits extends number = 100> = unknown;

/** A date before the limit, which is ISO 8601 text or milliseconds since 1970. */
export type BeforeDate<_Limit extends string | number> = unknown;

/** A date after the limit, which is ISO 8601 text or milliseconds since 1970. */
export type AfterDate<_Limit extends string | number> = unknown;

/** A date in the past. */
export type BeforeNow = unknown;

/** A date in the future. */
export type AfterNow = unknown;

/**
 * A check of your own: `Validate<typeof x>`. `x` is a function that returns a message or nothing, or a Standard Schema
 * (Zod, Valibot, ArkType), whose output becomes the value. It must be synchronous.
 */
export type Validate<_Validator extends ((value: never) => string | undefined | void) | { '~standard': object }> =
  unknown;

/** The name of this property in JSON files and in requests. */
export type MapName<_Name extends string> = unknown;

/** The environment variable that sets this option. No prefix is added to it. */
export type Env<_Variable extends string> = unknown;
