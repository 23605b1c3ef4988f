// A generated project of many small files, in a temporary folder that goes when the run ends.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { write } from './compile.mjs';
import { application } from './graphs.mjs';
import { linkMortise } from './set-up.mjs';
import { keyOf, lines } from './source.mjs';

const FILES_IN_A_FEATURE = 20;

/** Neighbours are imported as classes, by path. Other features are imported as interfaces, through the root barrel. */
function serviceFile({ name, needs, module }, moduleOf) {
  const isNear = (need) => moduleOf.get(need) === module;
  const typeOf = (need) => (isNear(need) ? need : `${need}Port`);
  const importOf = (need) =>
    isNear(need) ? `import { ${need} } from './${keyOf(need)}.js';` : `import type { ${need}Port } from '../index.js';`;
  return `${lines(needs, importOf)}

export interface ${name}Query {
  readonly text: string;
  readonly limit?: number;
}

export interface ${name}Port {
  find(query: ${name}Query): Promise<string[]>;
}

export class ${name} implements ${name}Port {
  private readonly recent = new Map<string, string[]>();

  constructor(${needs.map((need) => `readonly ${keyOf(need)}: ${typeOf(need)}`).join(', ')}) {}

  async find(query: ${name}Query): Promise<string[]> {
    const known = this.recent.get(query.text);
    if (known) return known;
    const parts: string[][] = await Promise.all([${needs.map((need) => `this.${keyOf(need)}.find(query)`).join(', ')}]);
    const found = ['${name}', ...parts.flat()].slice(0, query.limit ?? 10);
    this.recent.set(query.text, found);
    return found;
  }
}
`;
}

/** Loads every file and injects nothing, so that it is the same work with and without the transform. */
const MAIN = `import * as services from './src/index.js';

console.log(Object.keys(services).length);
`;

/** Runs only if the transform followed every type through the barrels. */
const WIRED = `import { InjectorContext } from 'mortise';
import * as services from './src/index.js';

const classes = Object.values(services);
const container = InjectorContext.forProviders(classes);
console.log(classes.filter((type) => container.get(type) instanceof type).length);
`;

function generate(size) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mortise-bench-')));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  process.once('SIGINT', () => process.exit(130));
  const put = (path, text) => write(join(folder, path), text);
  const graph = application(size, size / FILES_IN_A_FEATURE);
  const moduleOf = new Map(graph.map(({ name, module }) => [name, module]));
  const barrels = [];

  for (const service of graph) {
    put(`src/feature${service.module}/${keyOf(service.name)}.ts`, serviceFile(service, moduleOf));
    (barrels[service.module] ??= []).push(`export * from './${keyOf(service.name)}.js';\n`);
  }
  barrels.forEach((exports, index) => put(`src/feature${index}/index.ts`, exports.join('')));
  put('src/index.ts', barrels.map((_, index) => `export * from './feature${index}/index.js';\n`).join(''));
  put('main.ts', MAIN);
  put('wired.ts', WIRED);
  put('package.json', JSON.stringify({ name: 'generated', type: 'module' }));
  put('tsconfig.json', JSON.stringify({ compilerOptions: { target: 'es2022', module: 'nodenext', strict: true } }));
  linkMortise(folder);
  return folder;
}

const folders = new Map();

/** The folder of a project with this many files of one class each, and barrels besides. */
export function projectOf(size) {
  if (!folders.has(size)) folders.set(size, generate(size));
  return folders.get(size);
}
