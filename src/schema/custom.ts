import { MAX_DEPTH, MAX_ISSUES, report, type Check } from './check.js';

/** The part of https://standardschema.dev that is used here. */
interface StandardSchema {
  readonly '~standard'?: { validate(value: unknown): Verdict | Promise<unknown> };
}

interface Verdict {
  readonly value?: unknown;
  readonly issues?: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] }[];
}

/** The check for `Validate<typeof validator>`. */
export function customCheck(validator: unknown): Check {
  return (value, run) => {
    const verdict = judge(validator, value);
    for (const { message, path = [] } of verdict.issues?.slice(0, MAX_ISSUES) ?? []) {
      const keys = path.map((step) => (typeof step === 'object' ? step.key : step));
      const part = keys.reduce((outer: unknown, key) => Object(outer)[key], value);
      // Valibot and ArkType end their messages with what they were given.
      const said = message.replace(/[,:]? (but )?received\b.*| \(was .*/is, '');
      const where = keys.map((key) => String(key).slice(0, 100)).join('.');
      report(run, 'validate', `is not valid${quotes(said.toLowerCase(), part, 0) ? '' : `: ${said}`}`, where);
    }
    return verdict.issues ? value : verdict.value;
  };
}

function judge(validator: unknown, value: unknown): Verdict {
  const refusal = (message: string): Verdict => ({ issues: [{ message }] });
  try {
    const standard = (validator as StandardSchema)['~standard'];
    const result = standard ? standard.validate(value) : (validator as (value: unknown) => unknown)(value);
    if (result instanceof Promise) {
      result.catch(() => {});
      return refusal('its validator must be synchronous');
    }
    return standard ? (result as Verdict) : result ? refusal(String(result)) : { value };
  } catch (error) {
    // Only the name: `new URL(value)` and `JSON.parse(value)` put the value in their errors.
    return refusal(`its validator threw ${(error as Error | undefined)?.name}`);
  }
}

/** Whether a message holds any part of a value. A short part counts only as a whole word. */
function quotes(message: string, value: unknown, depth: number): boolean {
  if (value === undefined || value === null || value === '') return false;
  if (typeof value === 'object' && !(value instanceof Date)) {
    return depth > MAX_DEPTH || Object.values(value).some((part) => quotes(message, part, depth + 1));
  }
  const text = String(value).trim().toLowerCase();
  return /^\w{1,3}$/.test(text) ? message.split(/\W+/).includes(text) : message.includes(text);
}
