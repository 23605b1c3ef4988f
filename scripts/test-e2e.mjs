// Runs the slow checks in e2e/ against the packed package. Arguments select test files by part of their name.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const filters = process.argv.slice(2);
const files = readdirSync('e2e')
  .filter((name) => name.endsWith('.test.ts') && (filters.length === 0 || filters.some((part) => name.includes(part))))
  .map((name) => `e2e/${name}`);
if (files.length === 0) {
  console.error(`No test file matches ${filters.join(', ')}.`);
  process.exit(1);
}

const shell = (command, cwd) => execSync(command, { cwd, stdio: ['ignore', 'pipe', 'inherit'], encoding: 'utf8' });
if (!existsSync('e2e/node_modules')) shell('npm ci --no-audit --no-fund', 'e2e');

// One project has the tarball installed, and each test starts from a copy of it.
const scratch = mkdtempSync(join(tmpdir(), 'mortise-e2e-'));
try {
  const tarball = shell(`npm pack --silent --pack-destination "${scratch}"`).trim().split('\n').at(-1);
  const installed = join(scratch, 'project');
  mkdirSync(installed);
  writeFileSync(join(installed, 'package.json'), JSON.stringify({ name: 'app', private: true, type: 'module' }));
  shell(`npm install --silent --prefer-offline --no-audit --no-fund ../${tarball}`, installed);

  const options = ['--import', 'mortise/register', '--test', '--test-reporter=spec', '--test-concurrency=2'];
  const env = { ...process.env, MORTISE_INSTALLED: installed, MORTISE_TARBALL: join(scratch, tarball) };
  process.exitCode = spawnSync(process.execPath, [...options, ...files], { stdio: 'inherit', env }).status ?? 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
