#!/usr/bin/env node
// Each command is imported when it runs, so that `mortise run` pays for no other.
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { CommandError } from './command-error.js';

const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
  version: string;
  description: string;
};

const program = new Command('mortise')
  .description(manifest.description)
  .version(manifest.version)
  .enablePositionalOptions()
  .showHelpAfterError('Run "mortise --help" for the commands and their options.');

program
  .command('run')
  .description('run a TypeScript program')
  .argument('<file>', 'the entry file')
  .argument('[args...]', 'passed to the program, options included')
  .option('-w, --watch', 'restart when a file or a type that it uses changes')
  .passThroughOptions()
  .action(async (file, args, { watch }) => {
    await (watch ? (await import('./watch.js')).watch(file, args) : (await import('./run.js')).run(file, args));
  });

program
  .command('build')
  .description('compile a project to JavaScript with source maps')
  .option('-p, --project <path>', 'a tsconfig, or its folder', '.')
  .option('--out-dir <folder>', "where to write (default: the tsconfig's outDir, or dist)")
  .action(async (options) => (await import('./build.js')).build(options));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommandError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
