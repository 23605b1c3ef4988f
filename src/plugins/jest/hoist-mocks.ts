import type { Expression } from 'oxc-parser';
import { editOutput, type Output } from '../edit-output.js';

const HOISTED = new Set(['mock', 'unmock', 'deepUnmock', 'enableAutomock', 'disableAutomock']);

/** Moves top-level `jest.mock` calls above the imports that they are to replace, as Jest's own transformer does. */
export function hoistMocks(output: Output): Output {
  if (!/\bjest\./.test(output.code)) return output;
  return editOutput(output, ({ body }, text) => {
    let firstImport: number | undefined;
    for (const statement of body) {
      const code = output.code.slice(statement.start, statement.end);
      const imported = /^(?:var|const) [^=]+= (?:__toESM\()?require\("(.*)"\)|^require\("(.*)"\)/.exec(code);
      const isMock = statement.type === 'ExpressionStatement' && isMockCall(statement.expression);
      if (isMock || imported?.[1] === '@jest/globals') {
        if (firstImport !== undefined) text.move(statement.start, statement.end, firstImport);
      } else if (imported) {
        firstImport ??= statement.start;
      }
    }
  });
}

function isMockCall(node: Expression): boolean {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  const { object, property } = node.callee;
  if (property.type !== 'Identifier' || !HOISTED.has(property.name)) return false;
  // An imported `jest` has become `import_globals.jest` by now.
  const receiver = object.type === 'MemberExpression' ? object.property : object;
  return receiver.type === 'Identifier' ? receiver.name === 'jest' : isMockCall(object as Expression);
}
