import { classOf, factoryOf, having, keyOf, lines } from '../harness/source.mjs';

const construct = ({ name, needs }) => `new ${name}(${needs.map(keyOf)})`;
const define = (service) =>
  `const ${keyOf(service.name)} = ${service.async ? `await open${service.name}(${service.needs.map(keyOf)})` : construct(service)};`;

export const hand = {
  id: 'hand',
  name: 'By hand',
  role: 'reference',
  way: '`new`, with singletons in constants. Where the token varies, a `Map` from class to instance.',
  compiler: 'plain',
  imports: {},
  declare: classOf,
  setUp(graph, { rotating }) {
    const transients = having(graph, 'transient');
    const factories = graph.filter((service) => service.async);
    return [
      lines(having(graph, 'singleton'), define),
      lines(factories, (service) => `const open${service.name} = ${factoryOf(service)};`),
      rotating && `const container = new Map([${graph.map(({ name }) => `[${name}, ${keyOf(name)}]`)}]);`,
      transients.length > 0 &&
        `function make() {\n${lines(transients, define)}\nreturn ${keyOf(graph.at(-1).name)};\n}`,
    ]
      .filter(Boolean)
      .join('\n');
  },
  token: (name) => name,
  lookUp: (token) => `container.get(${token})`,
  get: () => 'make()',
  getAll: (graph) => `[${graph.map(({ name }) => keyOf(name))}]`,
  open: (graph) => `${lines(having(graph, 'scoped'), define)}\nconst scope = undefined;`,
  getScoped: keyOf,
  close: 'await session.dispose();',
};
