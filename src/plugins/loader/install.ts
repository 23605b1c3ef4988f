import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { ownFile } from '../own-file.js';
import { Loader, type LoaderOptions } from './loader.js';
import { hookRequire } from './require-hooks.js';
import { type SyncHooks, syncHooks } from './sync-hooks.js';

const INSTALLED = Symbol.for('mortise.loader');

const { registerHooks } = Module as { registerHooks?: (hooks: SyncHooks) => void };

/** Whether `require` can load a TypeScript file as an ES module once the loader is installed. */
export const requireLoadsModules: boolean = registerHooks !== undefined;

/** Makes this process able to import TypeScript, with the transform and source maps on. A second call does nothing. */
export function installLoader(options: LoaderOptions = {}): void {
  if (INSTALLED in process) return;
  Object.defineProperty(process, INSTALLED, { value: true });
  process.setSourceMapsEnabled(true);
  const loader = new Loader(options);
  if (registerHooks) {
    registerHooks(syncHooks(loader));
  } else {
    Module.register(pathToFileURL(ownFile('plugins/loader/async-hooks.js')), { data: options });
    hookRequire(loader);
  }
}
