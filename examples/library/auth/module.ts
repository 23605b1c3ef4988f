import { createModuleClass } from 'mortise/app';
import { httpMiddleware } from 'mortise/http';
import { Authenticate } from './authenticate.js';
import { AuthConfig } from './config.js';
import { Member } from './member.js';

export class AuthModule extends createModuleClass({
  name: 'auth',
  config: AuthConfig,
  providers: [
    { provide: Authenticate, scope: 'http' },
    { provide: Member, scope: 'http', useValue: undefined },
  ],
  exports: [Member],
  // A route is guarded unless it says otherwise, and a guard that stalls answers 503 instead of being skipped.
  middlewares: [httpMiddleware.for(Authenticate).forRoutes({ excludeGroup: 'public' }).timeout(2000, 'reject')],
}) {}
