#!/usr/bin/env node
// Each command is imported when it runs, so that `mortise run` pays for no other.
import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { CommandError } from './command-error.js';
import type { Inspection } from './inspect/session.js';

const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
  version: string;
  description: string;
};

const FORMATS = ['mermaid', 'dot', 'json', 'html'];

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

inspecting('check', 'list every problem in the dependency graph')
  .option('--config', 'also fail if a required option has no value')
  .option('--json', 'print JSON')
  .action(inspectWith(async () => (await import('./check.js')).check));

inspecting('graph', 'draw the dependency graph')
  .addOption(new Option('-f, --format <format>', "by default the output's extension, or mermaid").choices(FORMATS))
  .option('-o, --output <file>', 'write to a file')
  .action(inspectWith(async () => (await import('./graph.js')).graph));

inspecting('routes', 'list the HTTP routes, each with its middleware in running order')
  .option('--json', 'print JSON')
  .action(inspectWith(async () => (await import('./routes.js')).routes));

inspecting('config', 'list the options, and where their values come from')
  .option('--show-values', 'print the values, which may be secrets')
  .option('--json', 'print JSON')
  .action(inspectWith(async () => (await import('./config.js')).config));

function inspecting(name: string, description: string): Command {
  const entry = 'a file that calls app.run(), or default-exports an App or a module';
  return program.command(name).description(description).argument('<file>', entry);
}

function inspectWith<Options>(
  load: () => Promise<Inspection<Options>>,
): (file: string, options: Options) => Promise<void> {
  return async (file, options) => (await import('./inspect/session.js')).inspectEntry(file, options, load);
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommandError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
