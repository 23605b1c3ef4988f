import { modulesOf } from '../app/tree.js';
import { HttpModule } from '../http/module.js';
import type { ListedRoute } from '../http/table.js';
import { CommandError } from './command-error.js';
import { loadSubject } from './inspect/load.js';
import type { Outcome } from './inspect/session.js';
import { json, paint, table } from './inspect/terminal.js';
import { printable } from './inspect/words.js';

export async function routes(file: string, options: { json?: boolean }): Promise<Outcome> {
  const { root } = await loadSubject(file);
  const routeTable = [...modulesOf(root)].find((module) => module instanceof HttpModule)?.routes;
  if (!routeTable) throw new CommandError(`The application in ${file} imports no HttpModule or FrameworkModule.`);
  for (const warning of routeTable.warnings()) console.error(`warning: ${printable(warning)}`);

  const list = routeTable.list();
  if (options.json) return { output: json(list) };
  if (list.length === 0) return { output: 'There are no routes.' };
  const rows = list.map((route) => [route.method, route.path, actionOf(route), middlewareOf(route)]);
  const hasConditional = list.some(({ middleware }) => middleware.some(({ conditional }) => conditional));
  const note = hasConditional ? `\n\n${paint('dim', "? runs for only some of the route's paths or methods")}` : '';
  return { output: table(['Method', 'Path', 'Action', 'Middleware'], rows) + note };
}

function actionOf({ controller, action, name }: ListedRoute): string {
  return `${controller}.${action}${name === undefined ? '' : ` (${name})`}`;
}

function middlewareOf({ middleware }: ListedRoute): string {
  const [ordinary, forErrors] = [false, true].map((wanted) =>
    middleware
      .filter(({ handlesErrors }) => handlesErrors === wanted)
      .map(({ name, conditional }) => (conditional ? `${name}?` : name))
      .join(' > '),
  );
  return (ordinary || '-') + (forErrors && `; on error: ${forErrors}`);
}
