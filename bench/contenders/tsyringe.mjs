import { classOf, each, having } from '../harness/source.mjs';

const register = (services, lifecycle) =>
  each(
    services,
    (type) => `container.register(${type}, { useClass: ${type} }, { lifecycle: Lifecycle.${lifecycle} });`,
  );

export const tsyringe = {
  id: 'tsyringe',
  name: 'tsyringe',
  role: 'peer',
  way: '`@injectable()` with decorator metadata. A scope is a child container, with `Lifecycle.ContainerScoped` classes.',
  lacks: { async: 'does not await factories' },
  compiler: 'metadata',
  imports: { 'reflect-metadata': '', tsyringe: 'container, injectable, Lifecycle' },
  declare: (service) => classOf(service, { decorator: '@injectable()' }),
  setUp: (graph) =>
    [
      register(having(graph, 'singleton'), 'Singleton'),
      register(having(graph, 'transient'), 'Transient'),
      register(having(graph, 'scoped'), 'ContainerScoped'),
    ].join('\n'),
  token: (name) => name,
  lookUp: (token) => `container.resolve(${token})`,
  open: () => 'const scope = container.createChildContainer();\nscope.registerInstance(Visit, visit);',
  getScoped: (name) => `scope.resolve(${name})`,
  close: 'await scope.dispose();',
};
