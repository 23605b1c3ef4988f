import assert from 'node:assert/strict';
import { it } from 'node:test';
import { BuildContext, Tag } from 'mortise';
import type { InjectorModule } from 'mortise';
import { run } from '../compiler/program.js';
import { moduleOf } from './support.js';

class Clock {
  now = 0;
}
type Time = Clock;
class Numbers extends Tag<number> {}

/** The work of a build, counted as lookups in maps, additions to sets, and the entries that array searches may pass. */
function workOf(root: InjectorModule, context?: BuildContext): number {
  let work = 0;
  const counted = [
    [Map.prototype, 'get'],
    [Set.prototype, 'add'],
    [Array.prototype, 'includes'],
  ] as const;
  const restorers = counted.map(([prototype, name]) => {
    const method: Function = Reflect.get(prototype, name);
    Reflect.set(prototype, name, function (this: unknown, ...args: unknown[]) {
      work += Array.isArray(this) ? this.length : 1;
      return method.apply(this, args);
    });
    return () => Reflect.set(prototype, name, method);
  });
  try {
    root.getOrCreateInjector(context);
  } finally {
    for (const restore of restorers) restore();
  }
  return work;
}

function times<T>(size: number, make: (index: number) => T): T[] {
  return Array.from({ length: size }, (_, index) => make(index));
}

/** Each module has a type argument of its own, which only source text can give it. */
async function storeModules(size: number): Promise<InjectorModule[]> {
  const moduleText = (index: number) =>
    `new InjectorModule([provide<Store<${index}>>()]).configureProvider<Store<${index}>>(() => {}, { global: true })`;
  return (await run(`class Store<T> {} export const modules = [${times(size, moduleText).join(',\n')}];`)).modules;
}

const builds: Record<string, (size: number) => number | Promise<number>> = {
  'modules that configure an alias': (size) =>
    workOf(
      moduleOf(
        [],
        [],
        times(size, () => moduleOf([Clock]).configureProvider<Time>(() => {})),
      ),
    ),
  'modules that configure an instantiation globally': async (size) =>
    workOf(moduleOf([], [], await storeModules(size))),
  'tagged providers that were prepared with the same context': (size) => {
    const root = moduleOf(times(size, (index) => Numbers.provide({ provide: `n${index}`, useValue: index })));
    const context = new BuildContext();
    root.getPreparedProviders(context);
    return workOf(root, context);
  },
};

for (const [subject, work] of Object.entries(builds)) {
  it(`building is linear in ${subject}`, async () => {
    const growth = (await work(4000)) / (await work(1000));
    assert.ok(growth < 5, `four times the size took ${growth} times the work`);
  });
}
