import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { installLoader, requireLoadsModules } from '../plugins/loader/install.js';
import type { LoaderOptions } from '../plugins/loader/loader.js';
import { ownFile } from '../plugins/own-file.js';
import { entryFile } from './entry-file.js';

/** Runs the program in this very process, so that its signals, streams and exit code need no passing on. */
export async function run(name: string, args: readonly string[], options?: LoaderOptions): Promise<void> {
  const file = entryFile(name);
  installLoader(options);
  process.argv.splice(1, Infinity, file, ...args);
  // `fork` and `cluster` start their children with these.
  process.execArgv.push('--import', pathToFileURL(ownFile('plugins/register.js')).href);

  // Only `runMain` sets `require.main` and `import.meta.main`, but it may go through `require`.
  if (requireLoadsModules || /\.c[jt]s$/.test(file)) Module.runMain(file);
  else await import(pathToFileURL(file).href);
}
