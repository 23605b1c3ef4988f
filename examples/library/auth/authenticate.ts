import { createHash, timingSafeEqual } from 'node:crypto';
import type { InjectorContext } from 'mortise';
import {
  HttpUnauthorizedError,
  type HttpMiddleware,
  type HttpNext,
  type HttpRequest,
  type HttpResponse,
} from 'mortise/http';
import type { AuthConfig } from './config.js';
import { Member } from './member.js';

/** Puts the `Member` into the request's scope, or answers 401. */
export class Authenticate implements HttpMiddleware {
  constructor(
    private readonly tokens: AuthConfig['tokens'],
    private readonly scope: InjectorContext,
  ) {}

  execute(request: HttpRequest, response: HttpResponse, next: HttpNext): void {
    const given = digest(request.headers.authorization ?? '');
    const name = Object.keys(this.tokens).find((key) => timingSafeEqual(given, digest(`Bearer ${this.tokens[key]}`)));
    if (name === undefined) {
      response.set('WWW-Authenticate', 'Bearer');
      throw new HttpUnauthorizedError("Send a member's bearer token");
    }
    this.scope.set(Member, new Member(name));
    next();
  }
}

/** Digests have one length, so comparing them tells nothing about a token. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
