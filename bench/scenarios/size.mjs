import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { entrantsFor } from '../contenders/index.mjs';
import { compile, write } from '../harness/compile.mjs';
import { twoClasses } from '../harness/graphs.mjs';
import { node } from '../harness/process.mjs';
import { preamble } from '../harness/source.mjs';
import { atMost } from '../harness/targets.mjs';

/** What NestJS loads only on demand. It is not installed, and not counted. */
const external = [
  '@nestjs/microservices',
  '@nestjs/websockets',
  '@nestjs/platform-*',
  'class-validator',
  'class-transformer',
];

/** Lets bundled CommonJS reach Node's own modules when the bundle is tried. It is not counted either. */
const REQUIRE = `globalThis.require = process.getBuiltinModule('node:module').createRequire(import.meta.url);\n`;

export const size = {
  id: 'size',
  title: 'A two-class app, minified and gzipped',
  unit: 'kB',
  rounds: 1,
  baseline: 'mortise',
  entrants: entrantsFor('size').filter(({ id }) => id !== 'hand'),
  targets: [atMost(12, 'kB')],
  async prepare(entrant) {
    const contender = { ...entrant, ...entrant.whenMinified };
    const use = `console.log(${contender.lookUp(contender.token('Signup'))}.mailer instanceof Mailer);`;
    const program = await compile(contender, 'size', `${preamble(contender, twoClasses)}\n${use}\n`);
    const { outputFiles } = await build({
      entryPoints: [program],
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'node',
      mainFields: ['module', 'main'],
      external,
      write: false,
      logLevel: 'silent',
    });
    const [{ text }] = outputFiles;
    const printed = node([write(program.replace(/js$/, 'min.js'), REQUIRE + text)]);
    if (printed.trim() !== 'true') throw new Error('The minified bundle does not inject its dependency.');
    return () => gzipSync(text, { level: 9 }).length / 1000;
  },
};
