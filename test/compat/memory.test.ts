import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Container } from 'mortise/compat/container-ioc';
import { collectUntil } from '../support/collect-until.js';

test('a container keeps neither a value that was replaced nor what a dropped scope made', async () => {
  const root = new Container();
  const collected: string[] = [];
  const registry = new FinalizationRegistry<string>((name) => collected.push(name));
  const make = (container: Container, name: string) => {
    container.register({ token: 'service', useClass: class {} });
    registry.register(container.resolve('service'), name);
  };
  make(root, 'replaced');
  make(root.createScope(), 'scoped');
  make(root, 'current');
  await collectUntil(() => collected.length >= 2);
  assert.deepEqual(collected.sort(), ['replaced', 'scoped']);
  assert.ok(root.resolve('service'));
});
