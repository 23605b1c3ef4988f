import type { Problem } from '../../reflection/errors.js';
import { BuildContext } from '../build-context.js';
import { problemsError } from '../errors.js';
import type { InjectorModule } from '../module.js';
import { Plan } from './plan.js';
import type { Table } from './table.js';
import { importsFirst, topOf } from './tree.js';

/** Plans and checks the tree that a module belongs to, and changes nothing in it. The plan is whole even with problems. */
export function inspect(module: InjectorModule, context = new BuildContext()): { plan: Plan; problems: Problem[] } {
  const modules = importsFirst(topOf(module));
  // Options come first, since their values go into the plan.
  const optionProblems = modules.flatMap((own) => own.configuration.validate(own.label));

  let plan = new Plan(module, context);
  let problems = plan.prepareAll();
  const { identities } = plan.keys;
  if (identities.settle()) {
    plan = new Plan(module, context, identities);
    problems = plan.prepareAll();
  }
  const ownProblems = modules.flatMap((own) => own.buildProblems());
  return { plan, problems: [...optionProblems, ...identities.doubts.splice(0), ...problems, ...ownProblems] };
}

/** Builds the tree that a module belongs to, and gives that module's table. It throws every problem at once. */
export function build(module: InjectorModule, context?: BuildContext): Table {
  const { plan, problems } = inspect(module, context);
  if (problems.length > 0) throw problemsError(problems);
  for (const table of plan.tables.values()) table.module.table = table;
  return module.table!;
}
