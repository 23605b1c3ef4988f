import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { typeOf, type Type } from 'mortise';
import type * as m from 'mortise';
import * as v from 'valibot';
import { z } from 'zod';
import { schemaOf, type Input } from './validate.js';

const slug = /^[a-z-]+$/g;
const id = '123e4567-e89b-12d3-a456-426614174000';

const cases: [code: string, type: Type, good: unknown[], bad: unknown[], message: string][] = [
  [
    'minLength',
    typeOf<Input<(string | number[]) & m.MinLength<2>>>(),
    ['ab', [1, 2]],
    ['a', [1]],
    'have a length of at least 2',
  ],
  ['maxLength', typeOf<Input<string & m.MaxLength<2>>>(), ['', 'ab'], ['abc'], 'have a length of at most 2'],
  ['pattern', typeOf<Input<string & m.Pattern<typeof slug>>>(), ['a-b', 'a-b'], ['A'], 'match /^[a-z-]+$/g'],
  [
    'email',
    typeOf<Input<m.Email>>(),
    ['a.b+c@d.example'],
    ['a@b', 'a b@c.d', 'a@b..c', 'a@b.c\n'],
    'be an email address',
  ],
  ['uuid', typeOf<Input<string & m.UUID>>(), [id, id.toUpperCase()], [`${id}0`, id.replaceAll('-', '')], 'be a UUID'],
  ['integer', typeOf<Input<m.integer>>(), [0, -3], [1.5, 2 ** 53], 'be an integer'],
  ['minimum', typeOf<Input<number & m.Minimum<-2>>>(), [-2], [-2.1], 'be at least -2'],
  ['maximum', typeOf<Input<bigint & m.Maximum<10n>>>(), [10n], [11n], 'be at most 10'],
  ['exclusiveMinimum', typeOf<Input<number & m.ExclusiveMinimum<1>>>(), [1.1], [1], 'be above 1'],
  ['exclusiveMaximum', typeOf<Input<number & m.ExclusiveMaximum<1>>>(), [0.9], [1], 'be below 1'],
  [
    'multipleOf',
    typeOf<Input<number & m.MultipleOf<0.01>>>(),
    [0.3, 19.99, 0, -1.15],
    [0.005],
    'be a multiple of 0.01',
  ],
  ['multipleOf', typeOf<Input<(number | bigint) & m.MultipleOf<3>>>(), [9, 9n], [10, 10n], 'be a multiple of 3'],
  ['positive', typeOf<Input<number & m.Positive>>(), [0, 1], [-1], 'be at least 0'],
  ['negative', typeOf<Input<number & m.Negative>>(), [0, -1], [1], 'be at most 0'],
  ['positiveNoZero', typeOf<Input<number & m.PositiveNoZero>>(), [0.1], [0], 'be above 0'],
  ['negativeNoZero', typeOf<Input<number & m.NegativeNoZero>>(), [-0.1], [0], 'be below 0'],
  ['alpha', typeOf<Input<string & m.Alpha>>(), ['aZ'], ['a1', 'é', ''], 'be letters only'],
  ['alphanumeric', typeOf<Input<string & m.Alphanumeric>>(), ['aZ1'], ['a_'], 'be letters and digits only'],
  ['ascii', typeOf<Input<string & m.Ascii>>(), ['a ~\n'], ['é', '😀'], 'be ASCII only'],
  [
    'includes',
    typeOf<Input<(string | string[]) & m.Includes<'$&'>>>(),
    ['a$&b', ['$&']],
    ['a', ['a$&']],
    'include "$&"',
  ],
  ['excludes', typeOf<Input<string & m.Excludes<' '>>>(), ['ab'], ['a b'], 'not include " "'],
  [
    'decimal',
    typeOf<Input<string & m.Decimal>>(),
    ['-1.5'],
    ['1', '1.', 'x'],
    'be a decimal with 1 to 100 digits after the point',
  ],
  [
    'decimal',
    typeOf<Input<string & m.Decimal<0, 2>>>(),
    ['1', '1.25'],
    ['1.255'],
    'be a decimal with 0 to 2 digits after the point',
  ],
  [
    'beforeDate',
    typeOf<Input<Date & m.BeforeDate<'2000-01-01'>>>(),
    [new Date(0)],
    ['2000-01-01'],
    'be before 2000-01-01',
  ],
  ['afterDate', typeOf<Input<Date & m.AfterDate<1000>>>(), [new Date(1001)], [new Date(1000)], 'be after 1000'],
  ['beforeNow', typeOf<Input<Date & m.BeforeNow>>(), [new Date(0)], ['9999-01-01'], 'be in the past'],
  ['afterNow', typeOf<Input<Date & m.AfterNow>>(), [new Date(8e15)], ['1999-01-01'], 'be in the future'],
];

describe('a constraint', () => {
  for (const [code, type, good, bad, message] of cases) {
    it(`${code}: a value must ${message}`, () => {
      const { read, check } = schemaOf(type);
      for (const value of good) assert.deepEqual(read(value), value);
      for (const value of bad) assert.deepEqual(check(value).issues, [{ path: '', code, message: `must ${message}` }]);
    });
  }

  it('travels with an alias, and the first that fails ends the checking', () => {
    type Port = m.integer & m.Minimum<1>;
    const { faults } = schemaOf(typeOf<Input<(Port & m.Maximum<9> & m.MultipleOf<2>)[]>>());
    assert.deepEqual(faults([0.5, 0, 11, 'x', 2]), [
      '0 must be an integer',
      '1 must be at least 1',
      '2 must be at most 9',
      '3 must be a number',
    ]);
  });
});

describe('Validate', () => {
  it('takes a function that returns a message or nothing', () => {
    const even = (value: number) => (value % 2 ? 'it must be even' : undefined);
    const { read, faults } = schemaOf(typeOf<Input<number & m.Validate<typeof even>>>(), true);
    assert.equal(read('4'), 4);
    assert.deepEqual(faults('3'), ['is not valid: it must be even']);
    assert.deepEqual(faults('x'), ['must be a number']);
  });

  it('takes a Zod schema, whose output becomes the value', () => {
    const user = z.object({ name: z.string().trim().min(2), tags: z.array(z.string()).default([]) });
    const { read, faults } = schemaOf(typeOf<Input<{ user: z.infer<typeof user> & m.Validate<typeof user> }>>());
    assert.deepEqual(read({ user: { name: ' Ada ' } }), { user: { name: 'Ada', tags: [] } });
    assert.deepEqual(faults({ user: { name: 'Ada', tags: [5] } }), [
      'user.tags.0 is not valid: Invalid input: expected string',
    ]);
    assert.deepEqual(faults({}), ['user is required']);
  });

  it('gives a schema the JSON in a text, where it alone knows the type', () => {
    const limits = z.object({ max: z.number() });
    const { read } = schemaOf(typeOf<Input<z.infer<typeof limits> & m.Validate<typeof limits>>>(), true);
    assert.deepEqual(read('{"max":5}'), { max: 5 });
  });

  it('takes a Valibot schema, without the value that its messages quote', () => {
    const login = v.object({ mail: v.pipe(v.string(), v.toUpperCase(), v.email()) });
    const { read, faults } = schemaOf(typeOf<Input<{ mail: string } & m.Validate<typeof login>>>());
    assert.deepEqual(read({ mail: 'a@b.example' }), { mail: 'A@B.EXAMPLE' });
    assert.deepEqual(faults({ mail: 'hunter2' }), ['mail is not valid: Invalid email']);
  });

  it('leaves out any message that holds the value, or a part of it', () => {
    const tells = (value: { key: string }) => `${value.key.toUpperCase()} is too weak`;
    const { faults } = schemaOf(typeOf<Input<{ key: string } & m.Validate<typeof tells>>>());
    for (const key of ['hunter2', 'ab', '#!']) assert.deepEqual(faults({ key }), ['is not valid']);
  });

  it('turns a throw or a promise into an issue', () => {
    const throws = (value: string) => void new URL(value);
    const waits = z.string().refine(async () => true);
    const { faults } =
      schemaOf(typeOf<Input<[string & m.Validate<typeof throws>, string & m.Validate<typeof waits>]>>());
    assert.deepEqual(faults(['hunter2', 'x']), [
      '0 is not valid: its validator threw TypeError',
      '1 is not valid: its validator must be synchronous',
    ]);
  });
});
