import { problemText } from '../container/errors.js';
import { inspect } from '../container/plan/build.js';
import { HttpModule } from '../http/module.js';
import { InjectorError, type Problem } from '../reflection/errors.js';
import { graphOf } from './graph/from-plan.js';
import { loadSubject } from './inspect/load.js';
import type { Outcome } from './inspect/session.js';
import { json, paint } from './inspect/terminal.js';
import { count, printable } from './inspect/words.js';

interface Findings {
  readonly problems: readonly Problem[];
  /** Required options that nothing sets. A build server seldom has them, so they fail only on request. */
  readonly missingConfig: readonly Problem[];
  readonly warnings: readonly string[];
  readonly services: number;
  readonly modules: number;
}

export async function check(file: string, options: { config?: boolean; json?: boolean }): Promise<Outcome> {
  const findings = await examine(file).catch(fromError);
  const failed = findings.problems.length > 0 || (options.config === true && findings.missingConfig.length > 0);
  return { failed, output: options.json ? json({ ok: !failed, ...findings }) : report(findings, options.config) };
}

async function examine(file: string): Promise<Findings> {
  const { root, app } = await loadSubject(file);
  const { plan, problems } = inspect(root);
  const modules = [...plan.tables.keys()];
  const routeWarnings = modules.flatMap((module) => (module instanceof HttpModule && module.routes?.warnings()) || []);
  return {
    problems: problems.filter((problem) => !isMissingValue(problem)),
    missingConfig: problems.filter(isMissingValue),
    warnings: [...(app?.listWarnings() ?? []), ...routeWarnings],
    services: graphOf(plan, problems).services.filter(({ kind }) => kind !== 'missing').length,
    modules: modules.length,
  };
}

/** Some faults stop the load itself: a config file that cannot be read, or a build that the entry file set off. */
function fromError(error: unknown): Findings {
  if (!(error instanceof InjectorError)) throw error;
  const problems = error.problems.length > 0 ? error.problems : [{ kind: 'invalid', message: error.message } as const];
  return { problems, missingConfig: [], warnings: [], services: 0, modules: 0 };
}

function isMissingValue({ kind, path, source }: Problem): boolean {
  return kind === 'config' && path !== undefined && source === undefined;
}

function report({ problems, missingConfig, warnings, services, modules }: Findings, strict = false): string {
  const list = (items: readonly Problem[]): string[] => items.map((one, at) => `${at + 1}. ${problemText(tamed(one))}`);
  const unset = `${count(missingConfig.length, 'required option')} with no value`;
  const unsetTitle = strict ? paint('red', unset) : `${paint('yellow', unset)} (this fails only with --config)`;
  return [
    problems.length > 0
      ? paint('red', count(problems.length, 'problem'))
      : paint('green', `No problems in the wiring of ${count(services, 'service')} in ${count(modules, 'module')}.`),
    ...list(problems),
    ...(missingConfig.length > 0 ? [unsetTitle, ...list(missingConfig)] : []),
    ...warnings.map((warning) => `${paint('yellow', 'warning:')} ${printable(warning)}`),
  ].join('\n\n');
}

function tamed({ kind, message, fix = '', at = '', chain }: Problem): Problem {
  return { kind, message: printable(message), fix: printable(fix), at: printable(at), chain: chain?.map(printable) };
}
