import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { typeOf, type Email, type integer, type MaxLength, type Validate } from 'mortise';
import { z } from 'zod';
import { schemaOf, type Input } from './validate.js';

function nested(depth: number, wrap: (inner: unknown) => unknown, core: unknown) {
  let value = core;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}

describe('input from a stranger', () => {
  it('loses undeclared keys, and changes no prototype', () => {
    const { read } = schemaOf(typeOf<Input<{ a: Record<string, object>; b: unknown; toString?: string }>>());
    const proto = '"__proto__": { "admin": true }';
    const value = read(JSON.parse(`{ ${proto}, "extra": 1, "a": { ${proto} }, "b": [{ ${proto}, "c": 1 }] }`));
    assert.deepEqual(value, { a: {}, b: [{ c: 1 }] });
  });

  it('is checked even if a parser gave it a prototype of its own', () => {
    class Query {
      page = 'x';
    }
    assert.deepEqual(schemaOf(typeOf<Input<{ page: number }>>(), true).faults(new Query()), ['page must be a number']);
  });

  it('may be nested 64 deep and no more, under unknown too', () => {
    type Nest = Nest[] | number;
    for (const { check } of [schemaOf(typeOf<Input<Nest>>()), schemaOf(typeOf<Input<unknown>>())]) {
      const codes = (depth: number) => check(nested(depth, (inner) => [inner], 1)).issues.map(({ code }) => code);
      assert.deepEqual([64, 65, 100_000].map(codes), [[], ['depth'], ['depth']]);
    }
  });

  it('gives at most 100 issues, with long keys cut short', () => {
    const { issues } = schemaOf(typeOf<Input<Record<string, number[]>>>()).check({
      ['k'.repeat(9999)]: Array(9999).fill('x'),
    });
    assert.equal(issues.length, 100);
    assert.equal(issues[0].path, `${'k'.repeat(100)}.0`);
  });

  it('costs work in proportion to its size in a recursive union, valid or not', () => {
    let calls = 0;
    const count = () => void assert.ok(++calls < 1000);
    type Mark = number & Validate<typeof count>;
    type Chain = { mark: Mark; next?: Chain; a: string } | { mark: Mark; next?: Chain; b: string };
    const { check } = schemaOf(typeOf<Input<Chain>>());
    for (const [core, valid] of [
      [undefined, true],
      [5, false],
    ]) {
      calls = 0;
      const { issues } = check(nested(60, (next) => ({ mark: 1, next, b: '' }), core));
      assert.deepEqual([calls, issues.length === 0], [120, valid]);
    }
  });

  it('is split at commas only once, however recursive the type', () => {
    type List = number | List[] | [List, List];
    assert.deepEqual(schemaOf(typeOf<Input<List>>(), true).faults('1,x'), ['1 must be a number or an array']);
  });

  it('gives a value of the type or issues, whatever it is', () => {
    interface Order {
      id: integer;
      mail?: Email;
      at?: Date | null;
      lines?: ([string & MaxLength<3>, bigint?] | boolean)[];
      pay?: { kind: 'card'; last: number } | { kind: 'gift'; for: Order };
      meta?: Record<string, string | number[]>;
    }
    const order: z.ZodType = z.strictObject({
      id: z.int(),
      mail: z.string().includes('@').optional(),
      at: z.date().nullish(),
      lines: z.array(z.union([z.tuple([z.string().max(3), z.bigint().optional()]), z.boolean()])).optional(),
      pay: z
        .union([
          z.strictObject({ kind: z.literal('card'), last: z.number() }),
          z.strictObject({ kind: z.literal('gift'), for: z.lazy(() => order) }),
        ])
        .optional(),
      meta: z.record(z.string(), z.union([z.string(), z.array(z.number())])).optional(),
    });
    const key = fc.constantFrom(
      'id',
      'mail',
      'at',
      'lines',
      'pay',
      'meta',
      'kind',
      'last',
      'for',
      '__proto__',
      'toString',
    );
    const likely = ['1', '', 'card', 'gift', 'a@b.c', '2024-01-01', 'on', '1,2', '[["a"]]', '{"id":1}', 7, null, true];
    const values = [
      fc.constantFrom<unknown>(...likely),
      fc.anything({ withBigInt: true, withDate: true, withMap: true, maxDepth: 1 }),
    ];
    const part = fc.anything({ key, values, maxDepth: 3, maxKeys: 3, withNullPrototype: true });
    const input = fc.oneof(
      part,
      fc.tuple(key, part).map(([name, value]) => ({ id: 1, [name]: value })),
    );

    for (const text of [false, true]) {
      const { check } = schemaOf(typeOf<Input<Order>>(), text);
      let valid = 0;
      const holds = fc.property(input, (given) => {
        const { value, issues } = check(given);
        if (issues.length > 0) return;
        valid++;
        order.parse(value);
      });
      fc.assert(holds, { seed: 3, numRuns: 3000 });
      assert.ok(valid > 300 && valid < 2700, `${valid} inputs were valid`);
    }
  });
});
