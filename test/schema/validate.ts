// Requests reach the validator with `unknownKeys: 'drop'`. It has no entry of its own, so these tests take its source.
import assert from 'node:assert/strict';
import type { Type } from 'mortise';
import type { Reference } from '../../src/reflection/descriptor.js';
import { nodeOf } from '../../src/reflection/read.js';
import { compileSchema, type Issue } from '../../src/schema/schema.js';

// A bare type argument is described only as far as a token needs.
export type { HttpBody as Input } from 'mortise/http';

export const inputNode = (type: Type) => (nodeOf(type) as Reference).args![0];

export function schemaOf(type: Type, text = false) {
  const schema = compileSchema(inputNode(type), { text, unknownKeys: 'drop' });
  const check = (input: unknown) => {
    const issues: Issue[] = [];
    return { value: schema(input, issues), issues };
  };
  return {
    check,
    /** The converted value of an input that must be valid. */
    read(input: unknown): any {
      const { value, issues } = check(input);
      assert.deepEqual(issues, []);
      return value;
    },
    /** Each issue as a sentence. */
    faults: (input: unknown) => check(input).issues.map(({ path, message }) => `${path} ${message}`.trim()),
  };
}
