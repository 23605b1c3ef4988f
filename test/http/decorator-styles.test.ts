import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { httpMiddleware } from 'mortise/http';
import { inProcess, mark } from './support.js';

/** A project of its own that holds the fixtures, since a tsconfig decides the decorator style. */
function project(experimentalDecorators: boolean) {
  const folder = mkdtempSync(join(tmpdir(), 'mortise-http-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  cpSync('test/http/fixtures', folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/mortise'), 'junction');
  for (const name of readdirSync('node_modules').filter((entry) => !entry.startsWith('.'))) {
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  const checks = { strict: true, noEmit: true, types: ['node'] };
  const compilerOptions = { ...checks, target: 'es2022', lib: ['esnext'], module: 'nodenext', experimentalDecorators };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, exclude: ['bare-chain.ts'] }));
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ name: `styles-${experimentalDecorators}`, type: 'module' }),
  );
  return folder;
}

for (const style of ['standard', 'legacy']) {
  const folder = project(style === 'legacy');
  const load = (file: string) => import(pathToFileURL(join(folder, file)).href);
  const samples = await load('samples.ts');

  it(`the samples really were compiled with ${style} decorators`, () => {
    assert.equal(samples.style, style);
  });

  it(`a chain runs without parentheses under ${style} decorators`, async (t) => {
    const { BareChain } = await load('bare-chain.ts');
    const middlewares = [httpMiddleware.for(mark('named')).forRouteNames('greeting').forRoutes({ group: 'open' })];
    const response = await (await inProcess(t, { controllers: [BareChain], middlewares })).get('/hello');
    assert.deepEqual([response.json, response.getHeader('ran')], ['hello', 'named']);
  });

  it(`the samples and the Express packages type-check without casts under ${style} decorators`, () => {
    const tsc = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', folder], { encoding: 'utf8' });
    assert.equal(tsc.stdout + tsc.stderr, '');
    assert.equal(tsc.status, 0);
  });
}
