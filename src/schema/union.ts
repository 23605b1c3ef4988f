import type { Member } from '../reflection/descriptor.js';
import { attempt, isObject, report, type Check, type Issue, type Outcome } from './check.js';
import { alternativesOf, givenName, shapeOf, type Alternative, type Shape } from './shapes.js';

/** The order in which text is tried: `1` is a number before it is `true`, and a string only if it is nothing else. */
const TEXT_ORDER = ['literal', 'number', 'bigint', 'boolean', 'ref', 'tuple', 'array', 'object', 'string', 'null'];

/** The member that tells a shape from the others of its union: the first whose type is one literal. */
export function tagOf(shape: Shape): Member | undefined {
  return shape.members.find(({ type }) => {
    const [only, another] = alternativesOf(type);
    return only?.base.kind === 'literal' && !another;
  });
}

export function unionCheck(alternatives: readonly Alternative[], checkOf: (alternative: Alternative) => Check): Check {
  const arms = alternatives.map((alternative) => {
    const shape = shapeOf(alternative.base);
    const tag = shape && tagOf(shape);
    const tagPaths = tag ? [tag.name, givenName(tag, 'MapName')] : [];
    return { kind: shape ? 'object' : alternative.base.kind, tagPaths, check: checkOf(alternative) };
  });
  const literals = new Set<unknown>(
    alternatives.flatMap(({ base, constraints }) => (base.kind === 'literal' && !constraints.length ? base.value : [])),
  );
  const rank = ({ kind }: { kind: string }): number => TEXT_ORDER.indexOf(kind) >>> 0;
  const forText = arms.toSorted((a, b) => rank(a) - rank(b));
  const forTyped = forText.toSorted((a, b) => +(b.kind === 'string') - +(a.kind === 'string'));
  const hasString = arms.some(({ kind }) => kind === 'string');
  const branches = arms.filter(({ kind }) => ['object', 'array', 'tuple', 'any', 'unknown'].includes(kind)).length > 1;

  return (input, run, text) => {
    if (literals.has(input)) return input;
    const { outcomes, unsplit } = run;
    if (branches) run.outcomes ??= new Map();
    if (hasString && typeof input === 'string') run.unsplit = true;

    const keys = branches && isObject(input) ? Object.keys(input) : [];
    const mismatches: Issue[] = [];
    let best: Outcome | undefined;
    let lowest = Infinity;
    for (const { check, tagPaths } of text ? forText : forTyped) {
      const outcome = attempt(check, input, run, text);
      const { value, issues } = outcome;
      const mismatch = issues.find(({ code, path }) => (path ? tagPaths.includes(path) : code === 'type'));
      // Any valid arm beats any invalid one. Among valid arms, the one that drops the fewest keys wins.
      const cost = issues.length || keys.filter((key) => !(key in Object(value))).length / (keys.length + 1);
      if (mismatch) mismatches.push(mismatch);
      else if (cost < lowest) [best, lowest] = [outcome, cost];
      if (!lowest) break;
    }
    run.outcomes = outcomes;
    run.unsplit = unsplit;

    for (const { code, message, path } of best?.issues ?? [summary(mismatches)]) report(run, code, message, path);
    return best ? best.value : input;
  };
}

/** One issue for an input that no arm was meant for. A wrong tag says more than a wrong kind of value. */
function summary(mismatches: readonly Issue[]): Issue {
  const { path = '', code = 'type' } = mismatches.find((issue) => issue.path) ?? {};
  const messages = new Set(mismatches.filter((issue) => issue.path === path).map((issue) => issue.message));
  return { path, code, message: [...messages].join(' or ').replaceAll(' or must be', ' or') || 'must not be set' };
}
