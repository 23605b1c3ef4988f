import type { IncomingMessage, ServerResponse } from 'node:http';
import type { FastifyInstance } from 'fastify';

export function stamp(_request: IncomingMessage, response: ServerResponse, next: () => void): void {
  response.setHeader('x-served-by', 'bench');
  next();
}

export function guard(request: IncomingMessage, response: ServerResponse, next: () => void): void {
  if (request.headers['x-viewer']) next();
  else response.writeHead(401).end();
}

/** The same two as callback hooks, which is Fastify's own and fastest kind of middleware. */
export function addHooks(app: FastifyInstance): void {
  app.addHook('onRequest', (_request, reply, done) => {
    reply.header('x-served-by', 'bench');
    done();
  });
  app.addHook('onRequest', (request, reply, done) => {
    if (request.headers['x-viewer']) done();
    else reply.code(401).send();
  });
}
