class Code {
  constructor(readonly text: string) {}
}

/** Stands, inside a descriptor, for the value that this code will have at run time. */
export function code<T>(text: string): T {
  return new Code(text) as T;
}

/** Data as an expression, on one line. Properties that are undefined are left out. */
export function print(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map(print).join(',')}]`;
  let text = '';
  for (const [key, part] of Object.entries(value)) {
    if (part !== undefined) text += `${text && ','}${printKey(key)}:${print(part)}`;
  }
  return `{${text}}`;
}

export function printAccess(path: readonly string[]): string {
  return path.map((step) => (isWord(step) ? `.${step}` : `[${print(step)}]`)).join('');
}

export function printName(name: string): string {
  return isWord(name) ? name : print(name);
}

/** Written plainly, `__proto__` would set the prototype. */
function printKey(key: string): string {
  return key === '__proto__' ? `[${print(key)}]` : printName(key);
}

function isWord(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}

/** A flag of the format is `true` or absent. */
export function flag(value: unknown): true | undefined {
  return value ? true : undefined;
}

/** A list of the format is absent when it would be empty. */
export function some<T>(list: T[]): T[] | undefined {
  return list.length > 0 ? list : undefined;
}
