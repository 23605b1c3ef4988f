import type { AddressInfo } from 'node:net';
import fastify from 'fastify';
import { addHooks } from './middleware.js';
import { Profile, Users } from './services.js';

const users = new Users();
const app = fastify();
addHooks(app);
app.get<{ Params: { id: string } }>('/users/:id', (request, reply) => {
  reply.send(new Profile(users, request).of(Number(request.params.id)));
});

await app.listen({ port: 0, host: '127.0.0.1' });
process.send!((app.server.address() as AddressInfo).port);
