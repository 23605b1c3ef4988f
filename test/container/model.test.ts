import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { AsyncProviderError, BuildContext, InjectorContext, InjectorError, InjectorModule, optional } from 'mortise';
import type { ProviderWithScope } from 'mortise';
import { graphs, requests, SCOPE } from './model/graph.js';
import type { Graph, Request, Spec } from './model/graph.js';
import { Model } from './model/model.js';
import type { Made } from './model/model.js';
import { fails } from './support.js';

const numRuns = Number(process.env.PROPERTY_RUNS ?? 200);
const seed = Number(process.env.PROPERTY_SEED ?? 1);

class Planned extends Error {}

/** The graph as a real container, whose services record their making and their disposal. */
function realise(graph: Graph) {
  const [made, disposed] = [new Set<Made>(), [] as Made[]];
  const runs = new Map<number, number>();

  function providerOf({ id, token, scope, transient, kind, needs, failures }: Spec): ProviderWithScope {
    class Service implements Made {
      id = id;
      args: Made['args'];
      constructor(...args: Made['args']) {
        this.args = args;
        runs.set(id, (runs.get(id) ?? 0) + 1);
        if (runs.get(id)! <= failures) throw new Planned();
        assert.ok(!args.some((arg) => disposed.includes(arg!)), 'made from something disposed');
        made.add(this);
      }
      [Symbol.dispose]() {
        disposed.push(this);
      }
    }
    const later = async (...args: Made['args']) => {
      for (let tick = 0; tick < id % 4; tick++) await Promise.resolve();
      return new Service(...args);
    };
    const how = {
      class: { useClass: Service },
      factory: { useFactory: (...args: Made['args']) => new Service(...args) },
      async: { useFactory: later },
      value: { useValue: { id, args: [], [Symbol.dispose]: () => assert.fail('a value was disposed') } },
      alias: { useExisting: needs[0]?.token },
    }[kind];
    const inject = needs.map((need) => (need.optional ? optional(need.token) : need.token));
    return { provide: token, scope: scope || undefined, transient, inject, ...how };
  }

  const modules = graph.modules.map(({ exports }, index) => {
    const own = graph.providers.filter(({ module }) => module === index);
    return new InjectorModule(own.map(providerOf)).addExport(exports);
  });
  graph.modules.forEach(({ parent }, index) => parent !== undefined && modules[parent].addImport(modules[index]));
  return { root: new InjectorContext(modules[0]), modules, made, disposed };
}

/** Who made each value from what, and which values are the same object. */
function shapeOf(values: (Made | undefined)[], seen = new Map<Made, number>()): unknown[] {
  return values.map((value) => {
    if (!value || seen.has(value)) return value && `same as ${seen.get(value)}`;
    seen.set(value, seen.size);
    return [value.id, ...shapeOf(value.args, seen)];
  });
}

/** A lookup may fail only because a provider threw, or has yet to finish. Then another try gets further. */
async function persist(context: InjectorContext, token: string, module: InjectorModule) {
  for (let attempt = 0; attempt < 100; attempt++) {
    try {
      if (attempt % 2) return await context.getAsync<Made>(token, module);
      return context.getOrUndefined<Made>(token, module);
    } catch (error) {
      if (!(error instanceof Planned || error instanceof AsyncProviderError)) throw error;
    }
  }
  return assert.fail(`${token} never resolved`);
}

/** Runs the requests, and says whether the graph was sound enough for that. */
async function check(graph: Graph, asked: Request[], overlapping: boolean) {
  const model = new Model(graph);
  const { root, modules, made, disposed } = realise(graph);
  if (!model.isSound()) return !fails(() => root.getRootInjector(), InjectorError, 'problem');

  const places = [root, ...[1, 2, 3].map(() => root.createChildScope(SCOPE))];
  const expected = asked.map(({ token, module, place }) =>
    model.get(token, module % modules.length, place ? SCOPE : '', place),
  );
  const lookups: Promise<Made | undefined>[] = [];
  for (const { token, module, place } of asked) {
    lookups.push(persist(places[place], token, modules[module % modules.length]));
    if (!overlapping) await lookups.at(-1);
  }
  assert.deepEqual(shapeOf(await Promise.all(lookups)), shapeOf(expected));

  await places[1].dispose();
  await root.dispose();
  assert.equal(new Set(disposed).size, disposed.length, 'disposed twice');
  disposed.forEach((value, index) => {
    for (const arg of value.args)
      assert.ok(!made.has(arg!) || disposed.indexOf(arg!) > index, 'a dependency ended first');
  });
  // Only a transient that was fetched from the root may be left to its caller.
  const askedAtRoot = asked.some(({ place }) => place === 0);
  for (const value of made) {
    const { transient, scope } = graph.providers[value.id];
    assert.ok(disposed.includes(value) || (askedAtRoot && transient && !scope), 'never disposed');
  }
  return true;
}

test('random graphs build, resolve and dispose as a plain model says, whenever resolvers turn hot', async () => {
  let sound = 0;
  const thresholds = fc.constantFrom(0, 1, 2, 3, Infinity);
  const property = fc.asyncProperty(
    graphs,
    requests,
    thresholds,
    fc.boolean(),
    fc.boolean(),
    async (graph, asked, threshold, overlapping, scopesOnly) => {
      BuildContext.compileAfter = threshold;
      if (
        await check(
          graph,
          asked.filter(({ place }) => place > 0 || !scopesOnly),
          overlapping,
        )
      )
        sound++;
    },
  );
  await fc.assert(property, { numRuns, seed });
  assert.ok(sound > numRuns / 2 && sound < numRuns, `${sound} of ${numRuns} graphs were sound`);
});
