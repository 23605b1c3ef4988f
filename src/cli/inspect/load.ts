import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { App } from '../../app/app.js';
import { AppModule } from '../../app/module.js';
import { InjectorModule } from '../../container/module.js';
import { installLoader } from '../../plugins/loader/install.js';
import { CommandError } from '../command-error.js';

/** How long a file that has loaded, and is still busy, may take to call `app.run()`. */
const PATIENCE_MS = 10_000;

/** A module tree with its config loaded and its hooks run. Nothing in it has been made. */
export interface Subject {
  readonly root: InjectorModule;
  /** Absent for a plain `InjectorModule`. */
  readonly app?: App;
}

export async function loadSubject(file: string): Promise<Subject> {
  const found = await load(file);
  if (found instanceof App || found instanceof AppModule) {
    const app = found instanceof App ? found : new App(found);
    app.prepareForInspection();
    return { root: app.appModule, app };
  }
  if (found instanceof InjectorModule) return { root: found };
  throw new CommandError(
    found === undefined
      ? `${file} neither calls app.run() nor default-exports an App or a module. Add \`export default\` with the root module.`
      : `The application in ${file} comes from another copy of Mortise. If the file is a bundle, name its source instead; otherwise see \`npm ls mortise\`.`,
  );
}

/** The first to come of the application that the file runs and its default export. */
async function load(file: string): Promise<unknown> {
  installLoader();
  process.argv.splice(1, Infinity, file);
  const started = new Set<unknown>();
  const run = new Promise((resolve) => {
    const take = (app: unknown): void => {
      started.add(app);
      resolve(app);
    };
    Object.assign(globalThis, { [Symbol.for('mortise.inspect')]: take });
  });
  // `run` now hands the application over and never returns. A file that calls `start` must open no port either.
  App.prototype.start = App.prototype.run;
  const idle = new Promise<void>((resolve) => process.once('beforeExit', () => resolve()));
  const exported = import(pathToFileURL(file).href).then(
    (exports: { default?: unknown }) =>
      fromExport(exports.default) ?? new Promise((resolve) => setTimeout(resolve, PATIENCE_MS).unref()),
  );

  const first = await Promise.race([run, exported, idle]);
  // A verdict on one of several would pass for a verdict on all.
  await setImmediate();
  if (started.size < 2) return first;
  throw new CommandError(
    `${file} runs ${started.size} applications. Name a file that runs or default-exports only one.`,
  );
}

/** It goes by shape, so that what another copy of Mortise made can be told from what is no application at all. */
function fromExport(value: unknown): unknown {
  if (typeof value === 'function')
    return value.prototype instanceof InjectorModule ? Reflect.construct(value, []) : undefined;
  if (typeof value !== 'object' || value === null) return undefined;
  if ('appModule' in value || 'getProviders' in value) return value;
  // The default export of a CommonJS file is one level down.
  return '__esModule' in value && 'default' in value ? fromExport(value.default) : undefined;
}
