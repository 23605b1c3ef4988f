import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach } from 'node:test';
import { ConfigurationInvalidError } from 'mortise';

/** Gives each test of a file an empty working directory, and puts the environment back after it. */
export function isolateSources() {
  const home = process.cwd();
  const environment = { ...process.env };
  beforeEach(() => {
    process.chdir(mkdtempSync(join(tmpdir(), 'mortise-config-')));
    for (const name of Object.keys(process.env)) if (name.startsWith('APP_')) delete process.env[name];
  });
  afterEach(() => {
    const folder = process.cwd();
    process.chdir(home);
    if (folder !== home) rmSync(folder, { recursive: true });
    for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
    Object.assign(process.env, environment);
  });
}

export function writeFiles(files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) writeFileSync(name, content);
}

/** The error of an action that must fail for its configuration. */
export function configError(action: () => unknown): ConfigurationInvalidError {
  try {
    action();
  } catch (error) {
    if (error instanceof ConfigurationInvalidError) return error;
    throw error;
  }
  assert.fail('The configuration was accepted.');
}

export function configFaults(action: () => unknown): string[] {
  return configError(action).problems.map(({ message }) => message);
}
