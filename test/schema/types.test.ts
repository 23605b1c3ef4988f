import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { typeOf, type MapName, type MinLength } from 'mortise';
import { uncheckedParts } from '../../src/schema/unchecked-parts.js';
import { Colour, Level, Retry, type Named, type Page, type Tree } from './fixtures/elsewhere.js';
import { inputNode, schemaOf, type Input } from './validate.js';

describe('text', () => {
  it('is a number only in plain decimal notation', () => {
    const { read, faults } = schemaOf(typeOf<Input<number>>(), true);
    assert.deepEqual(['80', '-1.5', '+2', '1e3', '.5', '007'].map(read), [80, -1.5, 2, 1000, 0.5, 7]);
    for (const text of ['80x', '1,5', '0x10', '1_000', ' 80', 'NaN', 'Infinity', '1e999', '-', '８０']) {
      assert.deepEqual(faults(text), ['must be a number'], text);
    }
  });

  it('is a boolean in four spellings and any case', () => {
    const { read, faults } = schemaOf(typeOf<Input<boolean>>(), true);
    for (const text of ['true', 'TRUE', '1', 'Yes', 'oN']) assert.equal(read(text), true);
    for (const text of ['false', 'False', '0', 'NO', 'off']) assert.equal(read(text), false);
    for (const text of ['maybe', '2', 'y', 'constructor']) assert.deepEqual(faults(text), ['must be true or false']);
  });

  it('is a date only in ISO 8601, on a day that exists', () => {
    const { read, faults } = schemaOf(typeOf<Input<Date>>(), true);
    assert.equal(read('2024-02-29').toISOString(), '2024-02-29T00:00:00.000Z');
    assert.equal(read('2024-03-01T00:30:00.5+01:00').toISOString(), '2024-02-29T23:30:00.500Z');
    for (const text of [
      '2023-02-29',
      '2024-04-31T10:00Z',
      '2024-13-01',
      '01/02/2024',
      'May 1',
      '1',
      '2024-01-01T25:00',
    ]) {
      assert.deepEqual(faults(text), ['must be an ISO 8601 date (YYYY-MM-DD, with or without a time)'], text);
    }
  });

  it('is a bigint with every digit kept', () => {
    const { read, faults } = schemaOf(typeOf<Input<bigint>>(), true);
    assert.equal(read('9007199254740993'), 9007199254740993n);
    for (const input of ['1.5', '1n', '9'.repeat(1001), 2 ** 53])
      assert.deepEqual(faults(input), ['must be an integer']);
  });

  it('is an array as JSON or between commas', () => {
    assert.deepEqual(schemaOf(typeOf<Input<number[]>>(), true).read('1, 2,3'), [1, 2, 3]);
    assert.deepEqual(schemaOf(typeOf<Input<string[]>>(), true).read('["a,b", "c"]'), ['a,b', 'c']);
    assert.deepEqual(schemaOf(typeOf<Input<[string, boolean]>>(), true).read('a,on'), ['a', true]);
    assert.deepEqual(schemaOf(typeOf<Input<number[]>>(), true).faults('1,x'), ['1 must be a number']);
    assert.deepEqual(schemaOf(typeOf<Input<string[]>>(), true).faults('["a",'), ['must be an array']);
  });

  it('is a string when empty, and unset for any other type', () => {
    const { read, faults } = schemaOf(typeOf<Input<{ name: string; page?: number; size: number }>>(), true);
    assert.deepEqual(read({ name: '', page: '', size: '1' }), { name: '', size: 1 });
    assert.deepEqual(faults({ name: '', size: '' }), ['size is required']);
    assert.equal(schemaOf(typeOf<Input<number | undefined>>(), true).read(''), undefined);
  });

  it('is a string in a union only if it is nothing else', () => {
    const { read } = schemaOf(typeOf<Input<string | boolean | number | string[] | null>>(), true);
    assert.deepEqual(['1', 'on', 'a,b', '["a"]', 'null'].map(read), [1, true, 'a,b', ['a'], 'null']);
    assert.equal(schemaOf(typeOf<Input<number | null>>(), true).read('null'), null);
  });

  it('is not converted in typed input, except where JSON has no other form', () => {
    const { read, faults } = schemaOf(typeOf<Input<{ id: bigint; at: Date; count?: number; key?: string | Date }>>());
    const at = '2024-01-01';
    assert.deepEqual(read({ id: '5', at, key: at }), { id: 5n, at: new Date(at), key: at });
    assert.deepEqual(faults({ id: 5, at, count: '1' }), ['count must be a number']);
  });
});

describe('a type', () => {
  it('may be literals, an enum, or the items of a constant list', () => {
    const sizes = ['s', 'm'] as const;
    const { read, faults } = schemaOf(
      typeOf<Input<{ a: 1 | 'auto'; b: Colour; c: Level; d: (typeof sizes)[number] }>>(),
      true,
    );
    assert.deepEqual(read({ a: '1', b: 'red', c: '5', d: 'm' }), { a: 1, b: Colour.Red, c: Level.High, d: sizes[1] });
    assert.deepEqual(faults({ a: '2', b: 'Red', c: '1', d: 'l' }), [
      'a must be 1 or "auto"',
      'b must be "red" or "green"',
      'c must be 0 or 5',
      'd must be "s" or "m"',
    ]);
  });

  it('may be a tuple with optional and rest elements', () => {
    const optional = schemaOf(typeOf<Input<[string, number?]>>());
    assert.deepEqual(optional.read(['a']), ['a']);
    assert.deepEqual(optional.faults(['a', 1, 2]), ['must be an array of length 1 to 2']);
    const rest = schemaOf(typeOf<Input<[string, ...number[], boolean]>>());
    assert.deepEqual(rest.read(['a', true]), ['a', true]);
    assert.deepEqual(rest.faults(['a', 1, 'x', 2]), ['2 must be a number', '3 must be true or false']);
    assert.deepEqual(rest.faults(['a']), ['must be an array of length at least 2']);
  });

  it('may be generic, inherited and recursive, from another file', () => {
    const { read, faults } = schemaOf(typeOf<Input<Page<Tree>>>());
    const page = { name: 'p', items: [{ label: 'a', children: [{ label: 'b', children: [] }] }] };
    assert.deepEqual(read(page), page);
    assert.deepEqual(faults({ items: [{ label: 'a', children: [{ label: 1 }] }], size: 0 }), [
      'name is required',
      'items.0.children.0.label must be a string',
      'items.0.children.0.children is required',
      'size must be at least 1',
    ]);
  });

  it('may be a record, whose listed keys are required', () => {
    assert.deepEqual(schemaOf(typeOf<Input<Record<string, number>>>()).faults({ a: 1, b: 'x' }), [
      'b must be a number',
    ]);
    assert.deepEqual(schemaOf(typeOf<Input<Record<Colour, number>>>()).faults({ red: 1 }), ['green is required']);
  });

  it('gives an instance, with defaults, if it is a class', () => {
    assert.deepEqual(schemaOf(typeOf<Input<Retry>>()).read({ times: 1 }), Object.assign(new Retry(), { times: 1 }));
  });

  it('keeps defaults under Pick and Omit, and fills none under Partial', () => {
    assert.deepEqual(schemaOf(typeOf<Input<Pick<Retry, 'times'>>>()).read({ delay: 1 }), { times: 3 });
    assert.deepEqual(schemaOf(typeOf<Input<Omit<Retry, 'times'>>>()).read({ times: 1 }), { delay: 100 });
    assert.deepEqual(schemaOf(typeOf<Input<Partial<Retry>>>()).read({ delay: 1 }), { delay: 1 });
    assert.deepEqual(schemaOf(typeOf<Input<Required<Retry>>>()).faults({}), ['note is required']);
  });

  it('holds both sides of an intersection, and ignores a brand', () => {
    type Both = Named & ({ name: string & MinLength<2>; id: string & { brand: 'id' } } | { guest: true });
    const { read, faults } = schemaOf(typeOf<Input<Both>>());
    assert.deepEqual(read({ name: 'a', guest: true }), { name: 'a', guest: true });
    assert.deepEqual(read({ name: 'ab', id: 'x' }), { name: 'ab', id: 'x' });
    assert.deepEqual(faults({ name: 'a', id: 'x' }), ['name must have a length of at least 2']);
  });

  it('may narrow a union with Exclude, Extract and NonNullable', () => {
    type Mode = 'a' | 'b' | 1 | null;
    const { read, faults } =
      schemaOf(typeOf<Input<[Exclude<Mode, string>, Extract<Mode, 'a' | 2>, NonNullable<Mode>]>>());
    assert.deepEqual(read([null, 'a', 'b']), [null, 'a', 'b']);
    assert.deepEqual(faults(['a', 'b', null]), ['0 must be 1 or null', '1 must be "a"', '2 must be "a" or "b" or 1']);
  });

  it('tells null from absent', () => {
    const { read, faults } = schemaOf(typeOf<Input<{ a: (string & MinLength<2>) | null; b?: string }>>());
    assert.deepEqual(read({ a: null }), { a: null });
    assert.deepEqual(faults({ b: null }), ['a is required', 'b must be a string']);
  });

  it('reads a property by its MapName alone', () => {
    const { read, faults } = schemaOf(typeOf<Input<{ pageSize: number & MapName<'page_size'> }>>());
    assert.deepEqual(read({ page_size: 1 }), { pageSize: 1 });
    assert.deepEqual(faults({ pageSize: 1 }), ['page_size is required']);
  });

  it('says beforehand which of its parts no data can satisfy', () => {
    interface Upload {
      name: string;
      parts: { done(): void; link?: URL }[];
      key: keyof Named;
    }
    const paths = uncheckedParts(inputNode(typeOf<Input<Upload>>())).map(({ path }) => path);
    assert.deepEqual(paths, ['parts.*.done', 'parts.*.link', 'key']);
    assert.deepEqual(uncheckedParts(inputNode(typeOf<Input<Page<Tree | Retry>>>())), []);
  });

  it('is refused beforehand if it grows without end', () => {
    type Endless<T> = { left?: Endless<T[]>; right?: Endless<[T]> };
    assert.match(uncheckedParts(inputNode(typeOf<Input<Endless<string>>>()))[0].message, /nested more than 64 deep/);
  });
});

describe('a union of objects', () => {
  type Store = { kind: 'file'; path: string } | { kind: 'sql'; url: string; pool: number };

  it('reports the faults of the arm that the tag names', () => {
    const { faults } = schemaOf(typeOf<Input<Store>>());
    assert.deepEqual(faults({ kind: 'sql', path: 'x' }), ['url is required', 'pool is required']);
    assert.deepEqual(faults({ kind: 'ftp' }), ['kind must be "file" or "sql"']);
    assert.deepEqual(faults({}), ['kind is required']);
    assert.deepEqual(faults(5), ['must be an object']);
  });

  it('takes the arm that loses the least of the input', () => {
    const { read } = schemaOf(typeOf<Input<{ a: number } | { a: number; b: number }>>());
    assert.deepEqual(read({ a: 1, b: 2, c: 3 }), { a: 1, b: 2 });
  });
});
