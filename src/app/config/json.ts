import { printParseErrorCode, visit } from 'jsonc-parser';
import { isPlainObject, MAX_DEPTH } from '../../schema/check.js';
import { lineAt, unreadable } from './unreadable.js';

const CAUSES: Record<string, string> = {
  InvalidSymbol: 'this is not JSON, which has double quotes round names and strings, and no NaN or Infinity',
  InvalidEscapeCharacter: 'a backslash in a string must be doubled',
  InvalidUnicode: 'a backslash in a string must be doubled, unless it begins \\u and four hex digits',
  InvalidCharacter: 'a string holds a tab or another control character',
  UnexpectedEndOfString: 'a string is never closed',
  UnexpectedEndOfComment: 'a comment is never closed',
  CloseBraceExpected: 'a } is missing',
  CloseBracketExpected: 'a ] is missing',
  EndOfFileExpected: 'more follows the closing }',
};

/** Parses a JSON object, with comments and trailing commas. `__proto__` comes out as a key like any other. */
export function parseJsonObject(text: string, source: string): Record<string, unknown> {
  const top: unknown[] = [];
  const open: object[] = [top];
  let key = '';
  const refuse = (offset: number, cause: string): never => unreadable(source, lineAt(text, offset), cause);
  const add = (value: unknown): void => {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object, offset: number): void => {
    if (open.length > MAX_DEPTH) refuse(offset, `it is nested more than ${MAX_DEPTH} deep`);
    add(container);
    open.push(container);
  };

  if (text.trim() === '') refuse(0, 'it is empty');
  visit(
    text,
    {
      onObjectBegin: (offset) => begin({}, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: add,
      onObjectProperty(name, offset) {
        if (Object.hasOwn(open.at(-1)!, name)) refuse(offset, `the key ${JSON.stringify(name)} is given twice`);
        key = name;
      },
      onError(error, offset) {
        const code = printParseErrorCode(error);
        refuse(offset, CAUSES[code] ?? code.replace(/\B[A-Z]/g, ' $&').toLowerCase());
      },
    },
    { allowTrailingComma: true },
  );
  return isPlainObject(top[0]) ? top[0] : refuse(0, 'it must hold a JSON object');
}
