import { classOf, each, having, quotedKey } from '../harness/source.mjs';

const provide = (services, scope) =>
  each(services, (type, key) => `container = container.provideClass(${key}, ${type}, Scope.${scope});`);

export const typedInject = {
  id: 'typed-inject',
  name: 'typed-inject',
  role: 'peer',
  way: '`static inject` and `provideClass`. A scope is a chain of child injectors that starts at `provideValue`.',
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
  open(graph) {
    const chain = having(graph, 'scoped').map(({ name }) => `.provideClass(${quotedKey(name)}, ${name})`);
    return `const first = container.provideValue('visit', visit);\nconst scope = first${chain.join('')};`;
  },
  getScoped: (name) => `scope.resolve(${quotedKey(name)})`,
  close: 'await first.dispose();',
};
