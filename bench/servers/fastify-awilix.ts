import type { AddressInfo } from 'node:net';
import { asClass, asValue, createContainer, InjectionMode } from 'awilix';
import fastify from 'fastify';
import { addHooks } from './middleware.js';
import { Profile, Users } from './services.js';

const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
container.register({ users: asClass(Users).singleton(), profile: asClass(Profile).scoped() });

const app = fastify();
addHooks(app);
app.get<{ Params: { id: string } }>('/users/:id', (request, reply) => {
  const scope = container.createScope().register('request', asValue(request));
  reply.send(scope.resolve<Profile>('profile').of(Number(request.params.id)));
});

await app.listen({ port: 0, host: '127.0.0.1' });
process.send!((app.server.address() as AddressInfo).port);
