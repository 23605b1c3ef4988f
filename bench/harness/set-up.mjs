import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { benchFolder, packageFolder, workFolder } from './paths.mjs';

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The version that bench/package.json pins for each peer. */
export const peerVersions = manifestIn(benchFolder).devDependencies;

function isInstalled([name, version]) {
  const folder = join(benchFolder, 'node_modules', name);
  return existsSync(join(folder, 'package.json')) && manifestIn(folder).version === version;
}

/** Makes `import 'mortise'` in a folder find the built package, through its `exports`, as an installed one is found. */
export function linkMortise(folder) {
  const link = join(folder, 'node_modules', 'mortise');
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(packageFolder, link, 'junction');
}

export function setUp({ build }) {
  if (!Object.entries(peerVersions).every(isInstalled)) {
    console.error('Installing the peers in bench/');
    // Deepkit's install script patches TypeScript. Its transformer is passed to the compiler instead.
    execSync('npm ci --ignore-scripts --include=dev --no-audit --loglevel=error', {
      cwd: benchFolder,
      stdio: 'inherit',
    });
  }
  if (build) execSync('npm run -s build', { cwd: packageFolder, stdio: 'inherit' });
  linkMortise(workFolder);
}
