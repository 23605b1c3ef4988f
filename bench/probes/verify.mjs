import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { keyOf } from '../harness/source.mjs';

/**
 * Returns `check(value, name, visit)`, which throws unless the value is that service with everything below it in place.
 * It remembers what it has seen: a singleton must never change, and nothing else may come back in a later call.
 */
export function checkerFor(graphFile) {
  const graph = JSON.parse(readFileSync(graphFile, 'utf8'));
  const services = new Map(graph.map((service) => [service.name, service]));
  const singletons = new Map();
  const seen = new WeakSet();

  function walk(value, name, visit, scoped) {
    const { lifetime, needs, disposable } = services.get(name);
    if (lifetime === 'given') return assert.ok(value === visit, `${name} is not the value that was set`);
    const shared = { singleton: singletons, scoped }[lifetime];
    if (shared?.has(name)) return assert.ok(value === shared.get(name), `${name} is not shared`);

    assert.ok(value?.constructor.name === name, `${name} is missing, or of another class`);
    assert.ok(!seen.has(value), `${name} is not fresh`);
    if (disposable) assert.ok(value.disposals === 1, `${name} was disposed ${value.disposals} times`);
    seen.add(value);
    shared?.set(name, value);
    for (const need of needs) walk(value[keyOf(need)], need, visit, scoped);
  }

  return { graph, check: (value, name, visit) => walk(value, name, visit, new Map()) };
}
