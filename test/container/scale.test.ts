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

/** The work of a build, counted as the lookups in maps and the entries that searches of arrays may pass. */
function workOf(root: InjectorModule, context?: BuildContext): number {
  const { get } = Map.prototype;
  const { includes } = Array.prototype;
  let work = 0;
  Object.assign(Map.prototype, {
    get(key: unknown) {
      work++;
      return get.call(this, key);
    },
  });
  Object.assign(Array.prototype, {
    includes(this: unknown[], entry: unknown) {
      work += this.length;
      return includes.call(this, entry);
    },
  });
  try {
    root.getOrCreateInjector(context);
  } finally {
    Object.assign(Map.prototype, { get });
    Object.assign(Array.prototype, { includes });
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
    const growth = (await work(1000)) / (await work(250));
    assert.ok(growth < 5, `four times the size took ${growth} times the work`);
  });
}
