import { classOf, factoryOf, names } from '../harness/source.mjs';

/** A service's provider. Deepkit writes them the same way. */
export function providerOf(service) {
  const { name, lifetime } = service;
  if (lifetime === 'singleton') return name;
  if (lifetime === 'transient') return `{ provide: ${name}, transient: true }`;
  if (lifetime === 'given') return `{ provide: ${name}, scope: 'http', useValue: undefined }`;
  return `{ provide: ${name}, scope: 'http'${service.async ? `, useFactory: ${factoryOf(service)}` : ''} }`;
}

export const mortise = {
  id: 'mortise',
  name: 'Mortise',
  role: 'mortise',
  way: 'The built package and its own transform. Plain `get`, `set` and `createChildScope`, with every check on.',
  compiler: 'mortise',
  imports: { mortise: 'InjectorContext, InjectorModule' },
  declare: (service) => classOf(service, { disposer: '[Symbol.dispose]' }),
  setUp: (graph) => `const container = new InjectorContext(new InjectorModule([${graph.map(providerOf)}]));`,
  token: (name) => name,
  lookUp: (token) => `container.get(${token})`,
  open: () => `const scope = container.createChildScope('http');\nscope.set(Visit, visit);`,
  getScoped: (name, graph) =>
    graph.some((service) => service.async) ? `await scope.getAsync(${name})` : `scope.get(${name})`,
  close: 'await scope.dispose();',
};

export const mortiseInterface = {
  ...mortise,
  id: 'mortise-interface',
  name: 'Mortise, `get<Interface>()`',
  role: 'reference',
  way: 'Each class implements an interface, and is asked for by it. A type cannot vary, so rotation is a `switch`.',
  only: ['singleton', 'transient', 'scope'],
  declare: (service) =>
    `interface ${service.name}Like {}\n${classOf(service, { heritage: `implements ${service.name}Like` })}`,
  token: undefined,
  get: (name) => `container.get<${name}Like>()`,
  getScoped: (name) => `scope.get<${name}Like>()`,
};

function modulesOf(graph) {
  const modules = [];
  for (const service of graph) (modules[service.module] ??= []).push(service);
  return modules;
}

export const mortiseModules = {
  ...mortise,
  id: 'mortise-modules',
  name: 'Mortise, 100 modules',
  way: 'The same classes in 100 modules under one root. Each exports five classes and keeps the rest private.',
  only: ['cold'],
  setUp(graph) {
    const features = modulesOf(graph).map(
      (services) => `[[${names(services)}], [${names(services.filter(({ exported }) => exported))}]]`,
    );
    return `const features = [${features.join(',\n')}];
const modules = features.map(([classes, exported]) => new InjectorModule(classes).addExport(exported));
const container = new InjectorContext(new InjectorModule().addImport(...modules));`;
  },
  getAll: () => 'features.flatMap(([classes], index) => classes.map((token) => container.get(token, modules[index])))',
};
