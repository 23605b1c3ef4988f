import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { packageFolder, workFolder } from './paths.mjs';
import { peerVersions } from './set-up.mjs';

const require = createRequire(import.meta.url);

/** The same for all, so that every contender's constructors compile to the same assignments. */
const compilerOptions = { target: 'es2022', useDefineForClassFields: false };

function withEsbuild(source, options) {
  const tsconfigRaw = { compilerOptions: { ...compilerOptions, ...options } };
  return transformSync(source, { loader: 'ts', target: 'es2022', tsconfigRaw }).code;
}

/** TypeScript takes seconds over the large programs, so its output is kept while nothing that shapes it changes. */
function withTypeScript(source, fileName, { reflection = false, ...extra }) {
  const options = {
    ...compilerOptions,
    module: 'esnext',
    moduleResolution: 'bundler',
    experimentalDecorators: true,
    ...extra,
  };
  const hash = createHash('sha256').update(JSON.stringify([source, options, reflection, peerVersions]));
  const kept = join(workFolder, 'cache', hash.digest('hex'));
  if (existsSync(kept)) return readFileSync(kept, 'utf8');

  const before = [];
  if (reflection) {
    write(join(dirname(fileName), 'tsconfig.json'), JSON.stringify({ reflection }));
    before.push(require('@deepkit/type-compiler').transformer);
  }
  const settings = { fileName, compilerOptions: options, transformers: { before } };
  const { outputText } = require('typescript').transpileModule(source, settings);
  write(kept, outputText);
  return outputText;
}

const compilers = {
  plain: (source) => withEsbuild(source),
  decorators: (source) => withEsbuild(source, { experimentalDecorators: true }),
  metadata: (source, file) => withTypeScript(source, file, { emitDecoratorMetadata: true }),
  deepkit: (source, file) => withTypeScript(source, file, { reflection: true }),
  async mortise(source, file) {
    const { transform } = await import(pathToFileURL(join(packageFolder, 'dist/compiler/index.js')));
    return withEsbuild(transform(source, file).code);
  },
};

/** Writes a file, making its folder if need be, and returns its path. */
export function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
}

/** Writes a contender's program as `.work/<contender>/<name>.ts`, and returns the path of its JavaScript. */
export async function compile({ id, compiler }, name, source) {
  const file = write(join(workFolder, id, `${name}.ts`), source);
  return write(file.replace(/ts$/, 'js'), await compilers[compiler](source, file));
}

/** Writes the graph that a probe checks a program against, and returns its path. */
export function writeGraph(name, graph) {
  return write(join(workFolder, 'graphs', `${name}.json`), JSON.stringify(graph));
}
