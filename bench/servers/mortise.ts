import { App } from 'mortise/app';
import { FrameworkModule, http, httpMiddleware, HttpRequest, HttpServer } from 'mortise/http';
import { guard, stamp } from './middleware.js';
import { Profile, Users } from './services.js';

class RequestProfile extends Profile {
  constructor(users: Users, request: HttpRequest) {
    super(users, request);
  }
}

class UsersController {
  constructor(private profile: RequestProfile) {}

  @http.GET('/users/:id')
  show(id: number): object {
    return this.profile.of(id);
  }
}

const app = new App({
  providers: [Users, { provide: RequestProfile, scope: 'http' }],
  controllers: [UsersController],
  middlewares: [httpMiddleware.for(stamp), httpMiddleware.for(guard)],
  imports: [new FrameworkModule({ port: 0, host: '127.0.0.1' })],
});

await app.start();
process.send!(new URL(app.get(HttpServer).url).port);
