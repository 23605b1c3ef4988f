import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

const program = fileURLToPath(new URL('fixtures/plain.cjs', import.meta.url));
const { log, errors } = JSON.parse(execFileSync(process.execPath, [program], { encoding: 'utf8' }));

test('with inject lists, plain JavaScript gets providers, scopes, modules, tags, config and lifecycle', () => {
  assert.deepEqual(log, ['start', 'memory', true, 3, ['search'], null, 'dispose']);
});

test('parameters with neither types nor a list are a build error that says how to turn the transform on', () => {
  for (const message of [errors.class, errors.heir, errors.factory]) assert.match(message, /mortise run.*inject/s);
  assert.match(errors.heir, /Untyped, which Heir extends/);
});

test('an inject list that is too short is a build error', () => {
  assert.match(errors.short, /more parameters than `inject` lists/);
});

test('a call that needs a type says how to turn the transform on', () => {
  assert.match(errors.provide, /^InjectorError: provide<T>\(\).*mortise run/);
});
