import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { App } from '@deepkit/app';
import { http, HttpKernel, httpMiddleware, HttpModule, HttpRequest, HttpResponse } from '@deepkit/http';
import { guard, stamp } from './middleware.js';
import { Profile, Users } from './services.js';

class RequestProfile extends Profile {
  constructor(users: Users, request: HttpRequest) {
    super(users, request);
  }
}

class UsersController {
  constructor(private profile: RequestProfile) {}

  // No result type: Deepkit would serialise by it, which is work that the other servers do not do.
  @http.GET('/users/:id')
  show(id: number) {
    return this.profile.of(id);
  }
}

const app = new App({
  providers: [Users, { provide: RequestProfile, scope: 'http' }],
  controllers: [UsersController],
  middlewares: [httpMiddleware.for(stamp), httpMiddleware.for(guard)],
  imports: [new HttpModule()],
});

const kernel = app.get(HttpKernel);
const server = createServer(
  { IncomingMessage: HttpRequest, ServerResponse: HttpResponse as never },
  (request, response) => {
    void kernel.handleRequest(request, response);
  },
);
server.listen(0, '127.0.0.1', () => process.send!((server.address() as AddressInfo).port));
