import type { TypeNode } from '../reflection/descriptor.js';
import { typeText } from '../reflection/nodes.js';
import { report, type Check } from './check.js';

interface Scalar {
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
  /** Gives undefined for text that is not strictly of this type. */
  readonly parse?: (text: string) => unknown;
  /** JSON has no form for it, so it comes as a string even in typed input. */
  readonly quoted?: true;
}

const ISO_DATE = /^((?:\d{4}|[+-]\d{6})-\d\d-(\d\d))(T\d\d:\d\d(:\d\d(\.\d{1,9})?)?(Z|[+-]\d\d:?\d\d)?)?$/;

const SCALARS: Record<string, Scalar> = {
  string: { expected: 'a string', accepts: (value) => typeof value === 'string' },
  number: {
    expected: 'a number',
    accepts: Number.isFinite,
    parse: (text) => (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined),
  },
  boolean: {
    expected: 'true or false',
    accepts: (value) => typeof value === 'boolean',
    parse: (text) => (/^(true|1|yes|on)$/i.test(text) ? true : /^(false|0|no|off)$/i.test(text) ? false : undefined),
  },
  bigint: {
    expected: 'an integer',
    accepts: (value) => typeof value === 'bigint',
    // The length is bounded because BigInt takes more than linear time.
    parse: (text) => (/^[+-]?\d{1,1000}$/.test(text) ? BigInt(text) : undefined),
    quoted: true,
  },
  null: { expected: 'null', accepts: (value) => value === null, parse: (text) => (text === 'null' ? null : undefined) },
  '#Date': {
    expected: 'an ISO 8601 date (YYYY-MM-DD, with or without a time)',
    accepts: (value) => value instanceof Date && !Number.isNaN(+value),
    parse(text) {
      const [, date, day] = ISO_DATE.exec(text) ?? [];
      // Date would read 30 February as a day in March.
      return date && new Date(date).getUTCDate() === +day ? new Date(text) : undefined;
    },
    quoted: true,
  },
};

/** The check for a primitive, a literal or a date. Undefined for any other type. */
export function scalarCheck(base: TypeNode, trusted: boolean | undefined): Check | undefined {
  const literal = base.kind === 'literal';
  const kind = literal ? typeof base.value : base.kind === 'ref' ? base.id : base.kind;
  if (!Object.hasOwn(SCALARS, kind)) return undefined;

  const { expected, accepts, parse, quoted } = SCALARS[kind];
  const message = `must be ${literal ? typeText(base) : expected}`;
  return (input, run, text) => {
    let value = input;
    if (typeof input === 'string') {
      if (parse && (text || trusted || quoted)) value = parse(input);
    } else if (kind === 'bigint' && Number.isSafeInteger(input)) value = BigInt(input as number);
    // `Infinity` is how code says "no limit".
    else if (trusted && base.kind === 'number' && (input === Infinity || input === -Infinity)) return input;

    if (literal ? value === base.value : accepts(value)) return value;
    report(run, 'type', message);
    return input;
  };
}
