import { classOf, having, lines } from '../harness/source.mjs';
import { mortise } from './mortise.mjs';

export const deepkit = {
  id: 'deepkit',
  name: 'Deepkit',
  role: 'peer',
  way: 'Its own type compiler on TypeScript 5.8. Plain `get`, `set` and `createChildScope`.',
  lacks: {
    'no-codegen': 'needs `new Function`',
    disposal: 'has no disposal',
    async: 'does not await factories',
  },
  compiler: 'deepkit',
  imports: { '@deepkit/injector': 'InjectorContext, InjectorModule' },
  declare: classOf,
  setUp: mortise.setUp,
  token: mortise.token,
  lookUp: mortise.lookUp,
  open: mortise.open,
  getScoped: mortise.getScoped,
};

export const deepkitResolver = {
  ...deepkit,
  id: 'deepkit-resolver',
  name: 'Deepkit, prepared resolvers',
  way: 'Functions made once by `resolve` and `setter`, which its API reference advises for hot paths.',
  only: ['singleton', 'transient', 'scope'],
  // No token is looked up, and the target for singletons compares `get` with `get`.
  aside: ['singleton'],
  setUp: (graph) =>
    [
      deepkit.setUp(graph),
      lines(graph, ({ name }) => `const resolve${name} = container.resolve(undefined, ${name});`),
      lines(having(graph, 'given'), ({ name }) => `const set${name} = container.setter(undefined, ${name});`),
    ].join('\n'),
  token: (name) => `resolve${name}`,
  lookUp: (token) => `${token}()`,
  open: () => `const { scope } = container.createChildScope('http');\nsetVisit(visit, scope);`,
  getScoped: (name) => `resolve${name}(scope)`,
};
