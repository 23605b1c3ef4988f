// Checks that imports point down the layout, and that each folder uses only the packages that it may.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { parseSync } from 'oxc-parser';

const core = ['reflection', 'schema', 'container', 'services'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const anyPackage = ['node:', ...Object.keys(dependencies)];

/** For each folder of src/: the folders that it may import, and the packages. */
const layout = {
  reflection: [[], []],
  schema: [core.slice(0, 1), []],
  container: [core.slice(0, 2), []],
  services: [core.slice(0, 3), []],
  'index.ts': [core, []],
  app: [core, ['node:', 'dotenv', 'jsonc-parser']],
  compat: [core, []],
  react: [core, ['react']],
  http: [[...core, 'app'], anyPackage],
  compiler: [['reflection'], ['node:', 'oxc-parser', 'oxc-resolver', 'magic-string']],
  // A plugin imports its bundler for types alone.
  plugins: [
    ['reflection', 'compiler'],
    [...anyPackage, 'vite', 'rollup', 'rolldown', 'webpack'],
  ],
  cli: [[...core, 'app', 'http', 'compiler', 'plugins'], anyPackage],
};

function specifiersOf(file) {
  const source = readFileSync(file, 'utf8');
  const { staticImports, staticExports, dynamicImports } = parseSync(file, source).module;
  const requests = [...staticImports, ...staticExports.flatMap(({ entries }) => entries)];
  const dynamic = dynamicImports.map(({ moduleRequest }) => source.slice(moduleRequest.start, moduleRequest.end));
  return [
    ...requests.flatMap(({ moduleRequest }) => moduleRequest?.value ?? []),
    ...dynamic.flatMap((text) => /^'(.*)'$/.exec(text)?.[1] ?? []),
  ];
}

function isAllowed(file, specifier) {
  const folder = file.split('/')[0];
  const [folders, packages] = layout[folder] ?? [[], []];
  if (specifier.startsWith('.')) {
    return [folder, ...folders].includes(posix.join(posix.dirname(file), specifier).split('/')[0]);
  }
  return packages.includes(/^(node:|(@[^/]+\/)?[^/]+)/.exec(specifier)[0]);
}

for (const path of readdirSync('src', { recursive: true }).filter((name) => /\.[cm]?tsx?$/.test(name))) {
  const file = path.replaceAll('\\', '/');
  for (const specifier of specifiersOf(`src/${file}`).filter((name) => !isAllowed(file, name))) {
    console.error(`src/${file} may not import ${specifier}. The layout is in scripts/check-layout.mjs.`);
    process.exitCode = 1;
  }
}
