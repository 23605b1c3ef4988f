import { classOf, each, having, quotedKey } from '../harness/source.mjs';

const provide = (services, scope) =>
  each(services, (type, key) => `container = container.provideClass(${key}, ${type}, Scope.${scope});`);

export const typedInject = {
  id: 'typed-inject',
  name: 'typed-inject',
  role: 'peer',
  way: '`static inject` and `provideClass`. A scope is `createChildInjector`, then `provideValue` and its classes.',
  lacks: { async: 'does not await factories' },
  compiler: 'plain',
  imports: { 'typed-inject': 'createInjector, Scope' },
  declare: (service) =>
    classOf(service, { member: service.needs.length > 0 && `static inject = [${service.needs.map(quotedKey)}];` }),
  setUp: (graph) =>
    [
      'let container = createInjector();',
      provide(having(graph, 'singleton'), 'Singleton'),
      provide(having(graph, 'transient'), 'Transient'),
    ].join('\n'),
  token: quotedKey,
  lookUp: (token) => `container.resolve(${token})`,
  // Without `createChildInjector` the container would hold on to every scope, and collection would take all the time.
  open(graph) {
    const chain = having(graph, 'scoped').map(({ name }) => `.provideClass(${quotedKey(name)}, ${name})`);
    return `const child = container.createChildInjector();\nconst scope = child.provideValue('visit', visit)${chain.join('')};`;
  },
  getScoped: (name) => `scope.resolve(${quotedKey(name)})`,
  close: 'await child.dispose();',
};
