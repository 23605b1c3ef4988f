import type { ArrayType, TupleType, TypeNode } from '../reflection/descriptor.js';
import {
  attempt,
  isFromCode,
  isObject,
  isPlainObject,
  joinPath,
  MAX_DEPTH,
  MAX_ISSUES,
  report,
  Text,
} from './check.js';
import type { Check, Compiler, Run } from './check.js';
import { copyOf, instanceOf, MODEL } from './instances.js';
import { nearestName } from './nearest-name.js';
import { givenName, strayIn, takesEmptyText, type Shape } from './shapes.js';

const JSON_START = /^\s*[[{]/;

export function listCheck(type: ArrayType | TupleType, compile: Compiler): Check {
  const elements = type.kind === 'array' ? [{ type, rest: true }] : type.elements;
  const restAt = elements.findIndex((element) => element.rest);
  const least = elements.filter((element) => !element.rest && !('optional' in element && element.optional)).length;
  const most = restAt < 0 ? elements.length : Infinity;
  const itemOf = (list: TypeNode): TypeNode => ({ kind: 'index', object: list, key: { kind: 'number' } });
  let checks: Check[] | undefined;

  return container(compile, true, (input, run, text) => {
    const items = input as unknown[];
    if (items.length < least || items.length > most) {
      const length = restAt >= 0 ? `at least ${least}` : most > least ? `${least} to ${most}` : least;
      report(run, 'type', `must be an array of length ${length}`);
      return items;
    }
    checks ??= elements.map((element) => compile(element.rest ? itemOf(element.type) : element.type));
    const output: unknown[] = [];
    for (let at = 0; at < items.length && run.issues.length < MAX_ISSUES; at++) {
      // What follows a rest element is counted from the end.
      const position = restAt < 0 || at < restAt ? at : Math.max(restAt, at - items.length + checks.length);
      output.push(within(at, checks[position], items[at], run, text));
    }
    return output;
  });
}

export function objectCheck(shape: Shape, compile: Compiler): Check {
  const { trusted, unknownKeys } = compile.options;
  const fields = shape.members.map((member) => ({
    name: member.name,
    key: givenName(member, 'MapName') ?? member.name,
    initial: member.initial,
    optional: member.optional && !strayIn(member.type),
    type: member.type,
    takesEmpty: takesEmptyText(member.type),
    check: undefined as Check | undefined,
  }));
  const known = new Set(fields.flatMap(({ name, key }) => [name, key]));
  let indexCheck: Check | undefined;
  const keyCheck = shape.key && compile(shape.key);

  return container(compile, false, (input, run, text) => {
    const source = input as Record<string, unknown>;

    const instance = trusted && isFromCode(source);
    if (instance && !(shape.class && source instanceof shape.class)) return source;
    const model = trusted ? (source as { [MODEL]?: object })[MODEL] : undefined;
    const output: Record<string, unknown> = shape.class && !instance ? instanceOf(shape.class, model) : {};

    for (const field of fields) {
      const { name, key } = field;
      let value = Object.hasOwn(source, key) ? source[key] : undefined;
      if (trusted && value === undefined && Object.hasOwn(source, name)) value = source[name];
      if (value === '' && (text || trusted) && !field.takesEmpty) value = undefined;
      const given = value !== undefined;
      if (!given && !instance) value = shape.class ? output[name] : field.initial?.();
      if (value === undefined && field.optional) continue;
      value = within(trusted ? name : key, (field.check ??= compile(field.type)), value, run, text && given);
      const kept = instance && (value === source[name] || isData(source[name]));
      if (value !== undefined && name !== '__proto__' && !kept) output[name] = value;
    }

    // An instance keeps its identity, and so its private state, unless a member was converted. It is never changed.
    if (instance) return Object.keys(output).length ? Object.assign(copyOf(source, shape.class!), output) : source;

    if (!shape.index && unknownKeys === 'drop') return output;
    for (const key of Object.keys(source)) {
      if (run.issues.length >= MAX_ISSUES) break;
      if (known.has(key) || source[key] === undefined) continue;
      if (shape.index && key !== '__proto__') {
        const fault = keyCheck && attempt(keyCheck, key, run, true).issues[0];
        if (fault) report(run, fault.code, `is a key that ${fault.message}`, key.slice(0, 100));
        output[key] = within(key, (indexCheck ??= compile(shape.index)), source[key], run, text);
      } else if (unknownKeys === 'report') {
        const nearest = nearestName(key, known);
        report(run, 'unknown', `is unknown${nearest ? `. Did you mean "${nearest}"?` : ''}`, key);
      }
    }
    return output;
  });
}

/** What arrays and objects share: reading them out of text, the limit on depth, and the memory that unions rely on. */
function container(compile: Compiler, list: boolean, checkParts: Check): Check {
  return (input, run, text) => {
    const { unsplit } = run;
    let value = input;
    if (typeof input === 'string' && (text || compile.options.trusted)) {
      const json = JSON_START.test(input);
      if (json) value = jsonIn(input);
      else if (list && !unsplit) value = input.split(',').map((item) => item.trim());
      text = run.unsplit = !json;
    }
    if (!(list ? Array.isArray(value) : isObject(value))) {
      report(run, 'type', list ? 'must be an array' : 'must be an object');
      value = input;
    } else if (run.depth >= MAX_DEPTH) {
      report(run, 'depth', `is nested more than ${MAX_DEPTH} deep`);
    } else {
      run.depth++;
      value = run.outcomes ? remembered(checkParts, value, run, text) : checkParts(value, run, text);
      run.depth--;
    }
    run.unsplit = unsplit;
    return value;
  };
}

function remembered(check: Check, input: unknown, run: Run, text: boolean): unknown {
  const outcomes = run.outcomes!.get(check) ?? new Map();
  run.outcomes!.set(check, outcomes);
  if (!outcomes.has(input)) outcomes.set(input, attempt(check, input, run, text));
  const { value, issues } = outcomes.get(input);
  for (const { code, message, path } of issues) report(run, code, message, path);
  return value;
}

/** Checks one part of a container. Paths are put together on the way out, so valid input pays nothing for them. */
function within(key: string | number, check: Check, input: unknown, run: Run, text: boolean): unknown {
  const { issues } = run;
  const before = issues.length;
  const value = input instanceof Text ? check(input.text, run, true) : check(input, run, text);
  for (let at = before; at < issues.length; at++) {
    // A key may be as long as the input, and every issue below it would repeat it.
    issues[at] = { ...issues[at], path: joinPath(String(key).slice(0, 100), issues[at].path) };
  }
  return value;
}

function isData(value: unknown): boolean {
  return Array.isArray(value) || isPlainObject(value);
}

/** The array or object that a text spells, if it does. */
export function jsonIn(text: string): unknown {
  try {
    return JSON_START.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}
