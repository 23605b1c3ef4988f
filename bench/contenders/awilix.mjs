import { classOf, each, having, keyOf, lines, quotedKey } from '../harness/source.mjs';

function registerScoped({ name, disposable }) {
  const disposer = disposable ? '.disposer((value) => value.dispose())' : '';
  return `container.register(${quotedKey(name)}, asClass(${name}).scoped()${disposer});`;
}

const register = (graph, lifetime) =>
  each(having(graph, lifetime), (type, key) => `container.register(${key}, asClass(${type}).${lifetime}());`);

const setUp = (mode) => (graph) =>
  [
    `const container = createContainer({ injectionMode: InjectionMode.${mode} });`,
    register(graph, 'singleton'),
    register(graph, 'transient'),
    lines(having(graph, 'scoped'), registerScoped),
  ].join('\n');

export const awilix = {
  id: 'awilix',
  name: 'Awilix',
  role: 'peer',
  way: '`InjectionMode.CLASSIC`, which its README calls much faster, and `createScope`. `PROXY` in the minified bundle.',
  lacks: { async: 'does not await factories' },
  compiler: 'plain',
  imports: { awilix: 'asClass, asValue, createContainer, InjectionMode' },
  declare: classOf,
  setUp: setUp('CLASSIC'),
  token: quotedKey,
  lookUp: (token) => `container.resolve(${token})`,
  open: () => `const scope = container.createScope();\nscope.register('visit', asValue(visit));`,
  getScoped: (name) => `scope.resolve(${quotedKey(name)})`,
  close: 'await scope.dispose();',

  // CLASSIC reads parameter names, which a minifier changes.
  whenMinified: {
    declare: ({ name, needs }) =>
      `class ${name} { constructor(cradle) { ${lines(needs.map(keyOf), (key) => `this.${key} = cradle.${key};`)} } }`,
    setUp: setUp('PROXY'),
  },
};
