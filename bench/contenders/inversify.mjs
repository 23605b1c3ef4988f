import { classOf, each, factoryOf, having, lines, parameter } from '../harness/source.mjs';

function bindScoped(service) {
  const target = service.async ? `toResolvedValue(${factoryOf(service)}, [${service.needs}])` : 'toSelf()';
  return `container.bind(${service.name}).${target}.inRequestScope();`;
}

// Only a singleton is deactivated, so a disposable has to be a singleton of the child.
const bindDisposable = ({ name }) =>
  `scope.bind(${name}).toSelf().inSingletonScope().onDeactivation((value) => value.dispose());`;

export const inversify = {
  id: 'inversify',
  name: 'Inversify',
  role: 'peer',
  way:
    '`jitless: false`, its faster mode, and `jitless: true` without code generation. A scope is a child container ' +
    'that holds the value; scoped classes are bound once in the parent, `inRequestScope`.',
  compiler: 'decorators',
  imports: { inversify: 'Container, inject, injectable' },
  declare: (service) =>
    classOf(service, { decorator: '@injectable()', inject: (name) => `@inject(${name}) ${parameter(name)}` }),
  setUp(graph, { codegen = true }) {
    const scoped = having(graph, 'scoped').filter(({ disposable }) => !disposable);
    return [
      `const jitless = ${!codegen};\nconst container = new Container({ jitless });`,
      each(having(graph, 'singleton'), (type) => `container.bind(${type}).toSelf().inSingletonScope();`),
      each(having(graph, 'transient'), (type) => `container.bind(${type}).toSelf().inTransientScope();`),
      lines(scoped, bindScoped),
    ].join('\n');
  },
  token: (name) => name,
  lookUp: (token) => `container.get(${token})`,
  // A child plans anew and is used once, so generating code for it would only cost time.
  open: (graph) =>
    [
      'const scope = new Container({ parent: container, jitless: true });',
      'scope.bind(Visit).toConstantValue(visit);',
      ...graph.filter(({ disposable }) => disposable).map(bindDisposable),
    ].join('\n'),
  getScoped: (name, graph) =>
    graph.some((service) => service.async) ? `await scope.getAsync(${name})` : `scope.get(${name})`,
  close: 'await scope.unbindAllAsync();',
};

export const inversifyOneGet = {
  ...inversify,
  id: 'inversify-one-get',
  name: 'Inversify, no child container',
  role: 'reference',
  way: '`inRequestScope` alone, with the value in a variable. That lasts for one `get`, so no scope is created.',
  only: ['scope', 'scope-no-codegen'],
  setUp: (graph, options) =>
    `${inversify.setUp(graph, options)}\nlet current;\ncontainer.bind(Visit).toDynamicValue(() => current);`,
  open: () => 'current = visit;',
  getScoped: (name) => `container.get(${name})`,
};
