import type { IncomingHttpHeaders } from 'node:http';

/** The singleton. */
export class Users {
  find(id: number): object {
    return { id, name: `User ${id}` };
  }
}

/** Made for each request. A container that injects by type registers a subclass, which names its own request type. */
export class Profile {
  constructor(
    private users: Users,
    private request: { headers: IncomingHttpHeaders },
  ) {}

  of(id: number): object {
    return { user: this.users.find(id), viewer: this.request.headers['x-viewer'] };
  }
}
