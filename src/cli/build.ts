import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { relative } from 'node:path';
import { Emitter } from './build/emitter.js';
import { type BuildOptions, Layout, SCRIPT } from './build/layout.js';
import { CommandError } from './command-error.js';
import { writeOutput } from './write-output.js';

/** Compiles a project file by file. Nothing is written unless every file compiles. */
export async function build(options: BuildOptions): Promise<void> {
  const layout = new Layout(options);
  const emitter = new Emitter(layout);
  const outputs = new Map<string, string | Buffer>();
  const problems = new Set<string>();
  const seen = new Set<string>();

  async function add(file: string): Promise<void> {
    if (seen.has(file)) return;
    seen.add(file);
    try {
      const target = layout.outputOf(file);
      if (outputs.has(target)) throw new CommandError(`${file} and another file would both be written to ${target}.`);
      outputs.set(target, readFileSync(file));
      if (!SCRIPT.test(file)) return;
      const { code, map, imports } = await emitter.emit(file, outputs.get(target)!.toString());
      outputs.set(target, code).set(`${target}.map`, map);
      await Promise.all(imports.map(add));
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof CommandError)) throw error;
      problems.add(error.message);
    }
  }

  await Promise.all(layout.files.map(add));
  // By real paths, since a link may lead from the output back to the source.
  const sources = new Set([...seen].map((file) => realpathSync(file)));
  for (const target of outputs.keys()) {
    if (existsSync(target) && sources.has(realpathSync(target)))
      problems.add(`${target} is a source file, and would be overwritten. Choose another outDir.`);
  }
  if (problems.size > 0) throw new CommandError(`Nothing was written.\n${[...problems].sort().join('\n')}`);

  for (const [target, content] of outputs) writeOutput(target, content);
  console.log(`Compiled ${seen.size} ${seen.size === 1 ? 'file' : 'files'} to ${relative('', layout.outDir) || '.'}`);
}
