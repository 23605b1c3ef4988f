import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Profile, Users } from './services.js';

const users = new Users();

const server = createServer((request: IncomingMessage, response: ServerResponse) => {
  response.setHeader('x-served-by', 'bench');
  if (!request.headers['x-viewer']) return void response.writeHead(401).end();
  if (request.method !== 'GET' || !request.url!.startsWith('/users/')) return void response.writeHead(404).end();
  const id = Number(request.url!.slice('/users/'.length));
  response.setHeader('content-type', 'application/json; charset=utf-8');
  response.end(JSON.stringify(new Profile(users, request).of(id)));
});

server.listen(0, '127.0.0.1', () => process.send!((server.address() as AddressInfo).port));
