import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AbstractClassType } from '../../reflection/type.js';
import type { HttpRequest } from '../messages/request.js';
import type { HttpResponse } from '../messages/response.js';

/** Hands the request on or, given an error, hands that to the error middleware. */
export type HttpNext = (error?: any) => void;

/** Middleware as a function. It calls `next()`, or ends the response. */
export type HttpMiddlewareFunction = (request: HttpRequest, response: HttpResponse, next: HttpNext) => unknown;

/** Error middleware as a function. It is told apart by having four parameters. */
export type HttpErrorMiddlewareFunction = (
  error: any,
  request: HttpRequest,
  response: HttpResponse,
  next: HttpNext,
) => unknown;

/** Middleware as a class, which the container makes. */
export interface HttpMiddleware {
  /** Calls `next()`, or ends the response. */
  execute(request: HttpRequest, response: HttpResponse, next: HttpNext): unknown;
}

/** Error middleware as a class, which the container makes. */
export interface HttpErrorMiddleware {
  /** Answers for the error, or hands it on with `next(error)`. */
  execute(error: unknown, request: HttpRequest, response: HttpResponse, next: HttpNext): unknown;
}

/** Methods compare their parameters both ways, which admits functions typed for Express's request and response. */
interface ForeignSignatures {
  plain(request: IncomingMessage, response: ServerResponse, next: HttpNext): unknown;
  error(error: any, request: IncomingMessage, response: ServerResponse, next: HttpNext): unknown;
}

/** Middleware whose parameters, if it is written inline, need no annotations. */
export type NativeMiddleware = HttpMiddlewareFunction | AbstractClassType<HttpMiddleware | HttpErrorMiddleware>;

/** All that can serve as middleware. */
export type AnyMiddleware = NativeMiddleware | HttpErrorMiddlewareFunction | ForeignSignatures['plain' | 'error'];

/** What happens when middleware times out: answer 503, or go on without it. */
export type TimeoutAction = 'reject' | 'continue';

/** Selects routes. Every field that is given must hold. */
export interface HttpRouteFilter {
  /** The whole path. The leading slash is optional, `*` crosses slashes, and `api/*` covers `/api`. */
  path?: string;
  /** A pattern for the path, which starts with a slash. */
  pathRegExp?: RegExp;
  /** The method. `'GET'` covers HEAD. */
  httpMethod?: 'GET' | 'HEAD' | 'POST' | 'PATCH' | 'PUT' | 'DELETE' | 'OPTIONS' | 'TRACE';
  /** The route has this category. */
  category?: string;
  /** The route does not have this category. */
  excludeCategory?: string;
  /** The route is in this group. */
  group?: string;
  /** The route is not in this group. */
  excludeGroup?: string;
}
