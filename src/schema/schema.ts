import type { TypeNode } from '../reflection/descriptor.js';
import { typeText } from '../reflection/nodes.js';
import { isFromCode, isObject, report } from './check.js';
import type { Check, Compiler, Issue, Run, SchemaOptions } from './check.js';
import { constraintCheck, constraintName } from './constraints.js';
import { jsonIn, listCheck, objectCheck } from './containers.js';
import { scalarCheck } from './scalars.js';
import { alternativesOf, argumentOf, shapeOf, strayIn, takesEmptyText, type Alternative } from './shapes.js';
import { typeKey } from './type-key.js';
import { unionCheck } from './union.js';

export type { Issue, SchemaOptions };

/** Converts an input and appends what is wrong with it to `issues`. The result has the type only if nothing is. */
export type Schema = (input: unknown, issues: Issue[]) => unknown;

const ANY: TypeNode = { kind: 'any' };

/**
 * Turns a type into closures that convert and validate. `undefined` is "is required" unless the type admits it.
 * `uncheckedParts` tells beforehand which parts of a type would refuse all data.
 */
export function compileSchema(type: TypeNode, options: SchemaOptions): Schema {
  const check = compiler(options)(type);
  const text = !!options.text;
  const emptyIsUnset = text && !takesEmptyText(type);
  return (input, issues) => {
    const run: Run = { issues: [], depth: 0, unsplit: false, outcomes: undefined };
    const value = check(emptyIsUnset && input === '' ? undefined : input, run, text);
    if (run.issues.length) issues.push(...run.issues);
    return value;
  };
}

/** Whether a `Validate` answers for an alternative, so that its base need not be understood. */
export function hasValidator({ constraints }: Alternative): boolean {
  return constraints.some((constraint) => constraintName(constraint) === 'Validate');
}

/** Whether only a validator knows a type, as with `z.infer<typeof schema> & Validate<typeof schema>`. */
export function isLeftToValidator(type: TypeNode): boolean {
  return alternativesOf(type).some((one) => one.base.kind === 'opaque' && hasValidator(one));
}

/** Why data cannot be checked against a type that is neither a scalar, a list nor a known shape. */
export function whyUnchecked(base: TypeNode): string {
  const declaration = base.kind === 'ref' ? base.declaration?.() : undefined;
  const typeOnly =
    declaration?.kind === 'class' &&
    declaration.members &&
    !declaration.value &&
    'has defaults that are out of reach. Export it from a file that only defines things';
  const reason = base.kind === 'opaque' ? base.reason : (declaration?.unreachable ?? typeOnly);
  return `${typeText(base)} ${reason || 'is not a type that data can be checked against'}`;
}

function compiler(options: SchemaOptions): Compiler {
  const checks = new Map<string, Check>();

  // One check for each distinct type. That closes the loop of a recursive one, and lets unions recognise repeated work.
  const compile: Compiler = Object.assign(
    (type: TypeNode): Check => {
      const key = typeKey(type);
      if (!checks.has(key)) checks.set(key, typeCheck(type, compile));
      return checks.get(key)!;
    },
    { options },
  );
  return compile;
}

function typeCheck(type: TypeNode, compile: Compiler): Check {
  const stray = strayIn(type);
  if (stray) {
    return (input, run) => {
      report(run, 'unchecked', `cannot be checked: ${whyUnchecked(stray)}`);
      return input;
    };
  }
  const all = alternativesOf(type);
  const present = all.filter(({ base }) => base.kind !== 'undefined');
  const optional = present.length < all.length || all.some((one) => isAnything(one.base) && !hasValidator(one));
  const checkOf = (alternative: Alternative): Check => alternativeCheck(alternative, compile);
  const check = present.length === 1 ? checkOf(present[0]) : unionCheck(present, checkOf);
  return (input, run, text) => {
    if (input !== undefined) return check(input, run, text);
    if (!optional) report(run, 'required', 'is required');
    return undefined;
  };
}

function alternativeCheck(alternative: Alternative, compile: Compiler): Check {
  const { base, constraints } = alternative;
  const check =
    baseCheck(base, compile) ?? (hasValidator(alternative) ? openCheck(compile) : codeOnlyCheck(base, compile));
  const further = constraints.flatMap((constraint) => constraintCheck(constraint, argumentOf) ?? []);
  if (!further.length || base.kind === 'null') return check;

  return (input, run, text) => {
    const before = run.issues.length;
    let value = check(input, run, text);
    // The first failure ends it, so `MaxLength` guards a `Pattern` that is written after it.
    for (let at = 0; at < further.length && run.issues.length === before; at++) value = further[at](value, run, text);
    return value;
  };
}

function baseCheck(base: TypeNode, compile: Compiler): Check | undefined {
  if (base.kind === 'array' || base.kind === 'tuple') return listCheck(base, compile);
  if (isAnything(base)) {
    if (compile.options.trusted) return (input) => input;
    // Even here, a stranger's input is held to the limit on depth and loses its `__proto__` keys.
    const list = listCheck({ kind: 'array', element: ANY }, compile);
    const record = objectCheck({ members: [], index: ANY }, compile);
    return (input, run) =>
      Array.isArray(input) ? list(input, run, false) : isRecord(input) ? record(input, run, false) : input;
  }
  const shape = shapeOf(base);
  return scalarCheck(base, compile.options.trusted) ?? (shape && objectCheck(shape, compile));
}

/** For a type that only its validator knows, which gets text as it is, or the JSON in it. */
function openCheck(compile: Compiler): Check {
  const anything = compile(ANY);
  return (input, run, text) => anything((text && typeof input === 'string' && jsonIn(input)) || input, run, false);
}

function codeOnlyCheck(base: TypeNode, { options }: Compiler): Check {
  const [code, message] =
    base.kind === 'function'
      ? ['type', 'must be a function']
      : ['unchecked', `cannot be checked: ${whyUnchecked(base)}`];
  // An interface of Node's, or one that lies deep in a library, comes with no members. Any object may be one.
  const declaration =
    base.kind === 'ref' && !base.id.startsWith('#') && (base.declaration?.() ?? { kind: 'interface' });
  const undescribed = declaration && declaration.kind === 'interface' && !('members' in declaration);
  return (input, run) => {
    if (!options.trusted || !(isFromCode(input) || (undescribed && isObject(input)))) report(run, code, message);
    return input;
  };
}

function isAnything({ kind }: TypeNode): boolean {
  return kind === 'any' || kind === 'unknown';
}

function isRecord(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}
