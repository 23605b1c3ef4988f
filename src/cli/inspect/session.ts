import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ownFile } from '../../plugins/own-file.js';
import { InjectorError } from '../../reflection/errors.js';
import { CommandError } from '../command-error.js';
import { entryFile } from '../entry-file.js';

/** What a command found. */
export interface Outcome {
  readonly output?: string;
  readonly failed?: boolean;
}

/** A command that looks at an entry file. */
export type Inspection<Options> = (file: string, options: Options) => Promise<Outcome>;

/** Runs a command, prints its output and ends the process, whatever timers or sockets the entry file left open. */
export async function inspectEntry<Options>(
  name: string,
  options: Options,
  load: () => Promise<Inspection<Options>>,
): Promise<void> {
  const file = entryFile(name);
  const command = commandOfOtherCopy(file);
  if (command) return void (await import(pathToFileURL(command).href));

  // What the program prints while it loads must not end up in a graph or in JSON.
  const print = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  // A reader such as `head` may leave early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });

  const inspection = await load();
  // Otherwise a file or a hook that calls `process.exit(0)` would pass every check.
  const onEarlyExit = (): void => {
    console.error(`error: ${file} ended the process before it gave an application.`);
    process.exitCode = 1;
  };
  process.once('exit', onEarlyExit);
  const { output, failed } = await inspection(file, options).catch(explain);
  // The program's own exit listeners have no say in the verdict.
  process.off('exit', onEarlyExit).once('exit', () => void (process.exitCode = failed ? 1 : 0));
  if (output) await new Promise((resolve) => print(`${output}\n`, resolve));
  await new Promise((resolve) => process.stderr.write('', resolve));
  process.exit(failed ? 1 : 0);
}

/** Only the copy of Mortise that made a module can read it, so a project's own copy takes over from a global one. */
function commandOfOtherCopy(file: string): string | undefined {
  try {
    const manifest = createRequire(file).resolve('mortise/package.json');
    const command = realpathSync(join(dirname(manifest), 'dist/cli/main.js'));
    return command === realpathSync(ownFile('cli/main.js')) ? undefined : command;
  } catch {
    // If the file needs a Mortise that is not there, importing it will say so.
    return undefined;
  }
}

function explain(error: unknown): Outcome {
  console.error(speaksForItself(error) ? `error: ${error.message}` : error);
  return { failed: true };
}

/** Whether the message has both the cause and the place, so that a stack would only bury them. */
function speaksForItself(error: unknown): error is Error {
  if (error instanceof CommandError || error instanceof InjectorError) return true;
  if (!(error instanceof Error)) return false;
  const isFromCompiler = error.name === 'SyntaxError' && /^.+:\d+:\d+: /.test(error.message);
  return isFromCompiler || (error as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND';
}
