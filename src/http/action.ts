import type { Parameter, TypeNode } from '../reflection/descriptor.js';
import { TRANSFORM_FIX, type Problem } from '../reflection/errors.js';
import { substitute } from '../reflection/nodes.js';
import { describe, descriptorOf } from '../reflection/read.js';
import { joinPath } from '../schema/check.js';
import { uncheckedParts } from '../schema/unchecked-parts.js';
import { readerOf, type Reader } from './input/reader.js';
import { inputOf, type Input } from './input/sources.js';
import { inputAdvice, isPlainData } from './input/unmarked.js';
import { lineageOf, type Route } from './routing/route.js';
import { parameterNames } from './routing/template.js';

/** How a route's method gets its arguments. */
export interface ActionPlan {
  /** By position. A parameter that is injected has none. */
  readonly readers: readonly (Reader | undefined)[];
  readonly readsBody: boolean;
  /**
   * A factory for the arguments, with the injected ones filled in. It is registered as a provider, so that the container
   * checks them like any others. Absent if none is injected.
   */
  readonly injected: ((...args: unknown[]) => unknown[]) | undefined;
  readonly problems: readonly Problem[];
}

interface Signature {
  readonly file?: string;
  readonly line?: number;
  readonly parameters: readonly Parameter[];
}

export function planAction(route: Route): ActionPlan {
  const label = `${route.controller.name}.${route.action}`;
  const signature = signatureOf(route);
  if (!signature) {
    const message = `${label} takes parameters, but has no type information.`;
    const problem: Problem = { kind: 'untyped', message, fix: `${TRANSFORM_FIX}.` };
    return { readers: [], readsBody: false, injected: undefined, problems: [problem] };
  }

  const pathNames = [...parameterNames(route.path), ...(route.path.endsWith('*') ? ['*'] : [])];
  // As in a constructor, a rest parameter that is a list gets nothing.
  const written = signature.parameters.filter(
    ({ name, type, rest }) => !rest || type.kind !== 'array' || pathNames.includes(name),
  );
  const inputs = written.map((parameter) => inputOf(parameter, pathNames));
  const unmarked = written.map(({ type }, position) => !inputs[position] && isPlainData(type));
  const problems = written.flatMap((parameter, position) => {
    const input = inputs[position];
    const own = input ? uncheckable(label, parameter, input) : unmarked[position] ? unsupplied(label, parameter) : [];
    const at = signature.file && `${signature.file}:${parameter.line ?? signature.line}`;
    return own.map((problem) => ({ ...problem, at }));
  });
  // An optional `unknown` matches no provider. It keeps the place of an input, so that messages count rightly.
  const parameters = written.map((parameter, position): Parameter =>
    inputs[position] || unmarked[position]
      ? { name: parameter.name, type: { kind: 'unknown' }, optional: true }
      : parameter,
  );
  const injected = Object.defineProperty((...args: unknown[]) => args, 'name', { value: label });
  return {
    readers: inputs.map((input) => input && readerOf(input)),
    readsBody: inputs.some((input) => input?.source === 'body'),
    injected: inputs.includes(undefined) ? describe(injected, { ...signature, parameters }) : undefined,
    problems,
  };
}

function uncheckable(action: string, { name }: Parameter, input: Input): Problem[] {
  return uncheckedParts(input.type).map(({ path, message }) => ({
    kind: 'invalid',
    message: `${action} takes input whose part "${joinPath(name, path)}" ${message}.`,
    fix: 'Give it a type that describes data, or a Validate<typeof check>.',
  }));
}

function unsupplied(action: string, { name, optional }: Parameter): Problem[] {
  if (optional) return [];
  const message = `Nothing supplies the parameter "${name}" of ${action}.`;
  return [{ kind: 'missing', message, fix: inputAdvice(name) }];
}

/** That of the method which will be called, with the type arguments that subclasses gave to its class. */
function signatureOf({ controller, action }: Route): Signature | undefined {
  let args: readonly TypeNode[] | undefined;
  for (const type of lineageOf(controller)) {
    const descriptor = descriptorOf(type);
    if (Object.hasOwn(type.prototype, action)) {
      const method = descriptor?.methods?.find(({ name }) => name === action);
      if (!method) break;
      const parameters = method.parameters.map((one) => ({ ...one, type: substitute(one.type, args) }));
      return { file: descriptor!.file, line: method.line ?? descriptor!.line, parameters };
    }
    args = descriptor?.extends && substitute(descriptor.extends, args).args;
  }
  return controller.prototype[action].length === 0 ? { parameters: [] } : undefined;
}
