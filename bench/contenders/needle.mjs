import { classOf, each, having, keyOf, lines } from '../harness/source.mjs';

function bindScoped({ name, needs, async }) {
  if (!async) return `scope.bind(${name});`;
  const factory = `async (from) => new ${name}(${needs.map((need) => `from.get(${need})`)})`;
  return `scope.bind({ provide: ${name}, async: true, useFactory: ${factory} });`;
}

export const needle = {
  id: 'needle',
  name: 'Needle DI',
  role: 'peer',
  way: '`inject()` in parameter defaults and `bind`, with no decorators. A scope is `createChild`, bound anew.',
  lacks: { transient: 'has only singletons', disposal: 'has no disposal' },
  compiler: 'plain',
  imports: { '@needle-di/core': 'Container, inject' },
  declare: (service) => classOf(service, { inject: (name) => `readonly ${keyOf(name)} = inject(${name})` }),
  setUp: (graph) =>
    `const container = new Container();\n${each(having(graph, 'singleton'), (type) => `container.bind(${type});`)}`,
  token: (name) => name,
  lookUp: (token) => `container.get(${token})`,
  open: (graph) =>
    [
      'const scope = container.createChild();',
      'scope.bind({ provide: Visit, useValue: visit });',
      lines(having(graph, 'scoped'), bindScoped),
    ].join('\n'),
  // With the async value made first, `inject()` finds it ready, and no constructor has to be tried twice.
  getScoped(name, graph) {
    const waits = graph.filter((service) => service.async).map((service) => `await scope.getAsync(${service.name})`);
    return `(${[...waits, `scope.get(${name})`].join(', ')})`;
  },
};
