import type { Reference, TypeNode } from '../reflection/descriptor.js';
import { report, type Check } from './check.js';
import { customCheck } from './custom.js';

/** What a value must be, with `$0` and `$1` for the constraint's arguments, and the test of it. */
type Rule = readonly [expected: string, test: (value: never, ...args: never[]) => boolean];
type Sized = { readonly length: number };

const matches = (pattern: RegExp) => (value: string) => pattern.test(value);

// No expression here can match one stretch of text in two ways, so each takes time linear in its input.
const RULES: Record<string, Rule> = {
  MinLength: ['have a length of at least $0', (value: Sized, limit: number) => value.length >= limit],
  MaxLength: ['have a length of at most $0', (value: Sized, limit: number) => value.length <= limit],
  // Unlike `test`, `search` keeps no position between calls, whatever the flags.
  Pattern: ['match $0', (value: string, pattern: RegExp) => `${value}`.search(pattern) >= 0],
  Email: [
    'be an email address',
    (value: string) => value.length < 255 && /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(value),
  ],
  UUID: ['be a UUID', matches(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i)],
  integer: ['be an integer', Number.isSafeInteger],
  Minimum: ['be at least $0', (value: number, limit: number) => value >= limit],
  Maximum: ['be at most $0', (value: number, limit: number) => value <= limit],
  ExclusiveMinimum: ['be above $0', (value: number, limit: number) => value > limit],
  ExclusiveMaximum: ['be below $0', (value: number, limit: number) => value < limit],
  MultipleOf: ['be a multiple of $0', isMultiple],
  Positive: ['be at least 0', (value: number) => value >= 0],
  Negative: ['be at most 0', (value: number) => value <= 0],
  PositiveNoZero: ['be above 0', (value: number) => value > 0],
  NegativeNoZero: ['be below 0', (value: number) => value < 0],
  Alpha: ['be letters only', matches(/^[a-z]+$/i)],
  Alphanumeric: ['be letters and digits only', matches(/^[a-z\d]+$/i)],
  Ascii: ['be ASCII only', (value: string) => !/[\x80-\uffff]/.test(value)],
  Includes: ['include "$0"', (value: string, part: string) => value.includes(part)],
  Excludes: ['not include "$0"', (value: string, part: string) => !value.includes(part)],
  Decimal: ['be a decimal with $0 to $1 digits after the point', isDecimal],
  BeforeDate: ['be before $0', (value: Date, limit: string) => value < new Date(limit)],
  AfterDate: ['be after $0', (value: Date, limit: string) => value > new Date(limit)],
  BeforeNow: ['be in the past', (value: Date) => value < new Date()],
  AfterNow: ['be in the future', (value: Date) => value > new Date()],
};

/** The name of the constraint type that a reference names, if it names one. */
export function constraintName({ id }: Reference): string | undefined {
  const name = /^mortise#(\w+)$/.exec(id)?.[1];
  return name && isConstraintName(name) ? name : undefined;
}

/** Whether a type stands for a constraint that cannot work, such as one that was not imported from Mortise. */
export function isStray(type: TypeNode): boolean {
  return type.kind === 'opaque' && isConstraintName(type.text);
}

function isConstraintName(name: string): boolean {
  return Object.hasOwn(RULES, name) || ['Validate', 'MapName', 'Env'].includes(name);
}

/** Checks a value that already has its base type. `argument` gives the value that a type argument stands for. */
export function constraintCheck(constraint: Reference, argument: (type: TypeNode) => unknown): Check | undefined {
  const name = constraintName(constraint)!;
  const args = constraint.args?.map(argument) ?? [];
  if (name === 'Validate') return customCheck(args[0]);
  if (!(name in RULES)) return undefined;
  if (name === 'Decimal') args.push(...[1, 100].slice(args.length));

  const [expected, test] = RULES[name];
  const code = name.replace(/^UUID|^./, (start) => start.toLowerCase());
  const message = `must ${expected.replace(/\$(\d)/g, (_, position: number) => String(args[position]))}`;
  return (value, run) => {
    let holds = false;
    try {
      holds = test(value as never, args[0] as never, args[1] as never);
    } catch {
      // The constraint does not apply to this value, as with `Includes` on a number. So it does not hold.
    }
    if (!holds) report(run, code, message);
    return value;
  };
}

function isMultiple(value: number | bigint, step: number | bigint): boolean {
  if (typeof value === 'bigint') return value % BigInt(step) === 0n;
  if (Number.isInteger(Number(step))) return value % Number(step) === 0;
  // 0.3 / 0.1 is 2.9999999999999996, so a fraction gets the slack of its rounding.
  const times = value / Number(step);
  return Math.abs(times - Math.round(times)) <= Math.abs(times) * 4 * Number.EPSILON;
}

function isDecimal(value: string, least: number, most: number): boolean {
  const match = /^-?\d+(?:\.(\d+))?$/.exec(value);
  const digits = match?.[1]?.length ?? 0;
  return !!match && digits >= least && digits <= most;
}
