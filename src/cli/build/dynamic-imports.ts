import type MagicString from 'magic-string';
import { type Program, Visitor } from 'oxc-parser';

const UNWRAP = '.then((m) => m.default && m.default.__esModule ? m.default : m)';

/** Node's `import()` gives all the exports of a file that became CommonJS as its default, which hides the real one. */
export function unwrapDynamicImports(program: Program, text: MagicString): void {
  new Visitor({ ImportExpression: ({ end }) => void text.appendLeft(end, UNWRAP) }).visit(program);
}
