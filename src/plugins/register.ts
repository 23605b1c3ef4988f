// `node --import mortise/register main.ts`, or `preload = ["mortise/register"]` in bunfig.toml.
import { createRequire } from 'node:module';
import type bunPlugin from './bun.js';
import { installLoader } from './loader/install.js';
import { ownFile } from './own-file.js';

const { Bun } = globalThis as { Bun?: { plugin(plugin: unknown): void } };

if (Bun) {
  // Not `await import`, or Node could not `--require` this file.
  const plugin = createRequire(import.meta.url)(ownFile('plugins/bun.js')) as { default: typeof bunPlugin };
  Bun.plugin(plugin.default());
} else {
  installLoader();
}
