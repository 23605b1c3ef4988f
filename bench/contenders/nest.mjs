import { classOf, factoryOf, parameter } from '../harness/source.mjs';

const options = { transient: '{ scope: Scope.TRANSIENT }', scoped: '{ scope: Scope.REQUEST }' };
const tokenOf = (name) => (name === 'Visit' ? 'REQUEST' : name);

function providerOf(service) {
  if (!service.async) return service.name;
  const inject = service.needs.map(tokenOf);
  return `{ provide: ${service.name}, scope: Scope.REQUEST, inject: [${inject}], useFactory: ${factoryOf(service)} }`;
}

export const nest = {
  id: 'nest',
  name: 'NestJS',
  role: 'peer',
  way:
    'A standalone application context with logging off: `get` for singletons, and `await resolve`, the only way, ' +
    'for the rest. A scope is a context id with `registerRequestByContextId`.',
  lacks: { disposal: 'runs no hooks on request-scoped classes' },
  compiler: 'metadata',
  imports: {
    'reflect-metadata': '',
    '@nestjs/common': 'Inject, Injectable, Module, Scope',
    '@nestjs/core': 'ContextIdFactory, NestFactory, REQUEST',
  },
  declare: (service) =>
    classOf(service, {
      decorator: `@Injectable(${options[service.lifetime] ?? ''})`,
      inject: (name) => `${name === 'Visit' ? '@Inject(REQUEST) ' : ''}${parameter(name)}`,
    }),
  setUp: (graph) =>
    `@Module({ providers: [${graph.filter(({ lifetime }) => lifetime !== 'given').map(providerOf)}] }) class Root {}
const container = await NestFactory.createApplicationContext(Root, { logger: false, abortOnError: false });`,
  token: (name) => name,
  lookUp: (token) => `container.get(${token})`,
  get: (name) => `await container.resolve(${name})`,
  open: () => 'const scope = ContextIdFactory.create();\ncontainer.registerRequestByContextId(visit, scope);',
  getScoped: (name) => `await container.resolve(${name}, scope)`,
};
