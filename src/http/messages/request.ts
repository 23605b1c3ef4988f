import { IncomingMessage } from 'node:http';
import type { TLSSocket } from 'node:tls';
import proxyAddr from 'proxy-addr';
import { describe } from '../../reflection/read.js';
import { parseFields, pathOf, searchOf } from '../url.js';
import { RequestBuilder } from './request-builder.js';
import type { HttpResponse } from './response.js';
import { SETTINGS, TRUST, type Settings, type Trust } from './settings.js';

declare global {
  namespace Express {
    // The types of passport, multer, express-session and others add their properties here.
    interface Request {}
  }
}

const QUERY = Symbol('query');

/* oxlint-disable typescript/no-unsafe-declaration-merging -- middleware adds these properties, not the class */
export interface HttpRequest extends Express.Request {}

/**
 * Node's request, with what Express middleware expects of one. Inject it into anything in scope `'http'`.
 *
 * Requests made by other servers take on these members by a change of prototype, so the class initialises no field.
 */
export class HttpRequest extends IncomingMessage {
  /** The method, in upper case. */
  declare method: string;
  /** The path and query. Mounted middleware sees it without the prefix. */
  declare url: string;
  /** `url` as the client sent it. */
  declare originalUrl: string;
  /** The prefix that was taken off `url`, or `''`. */
  declare baseUrl: string;
  /** The route's path parameters, decoded. */
  declare params: Record<string, string>;
  /** The parsed body, once middleware or an `HttpBody` parameter has read it. It is not validated. */
  declare body: unknown;
  /** The response to this request. */
  declare res: HttpResponse;
  /** @internal */
  declare [SETTINGS]: Settings;
  /** @internal */
  declare [QUERY]: Record<string, unknown> | undefined;

  /** The settings that Express middleware asks for, such as `app.get('trust proxy')`. */
  get app(): Settings {
    // Not a property of the request itself, which would hide the `app` of an Express app that takes it over.
    return this[SETTINGS];
  }

  /** The parsed query. A repeated name gives an array. */
  get query(): Record<string, unknown> {
    return (this[QUERY] ??= parseFields(searchOf(this.url)));
  }

  set query(query: Record<string, unknown>) {
    this[QUERY] = query;
  }

  /** The path of `url`, still percent-encoded. */
  get path(): string {
    return pathOf(this.url);
  }

  /** The client's address, read through the proxies that `trustProxy` trusts. */
  get ip(): string | undefined {
    return proxyAddr(this, this.app.get(TRUST) as Trust);
  }

  /** `'http'` or `'https'`, as the client or a trusted proxy used it. */
  get protocol(): string {
    return forwarded(this, 'x-forwarded-proto') ?? ((this.socket as TLSSocket).encrypted ? 'https' : 'http');
  }

  /** Whether `protocol` is `'https'`. */
  get secure(): boolean {
    return this.protocol === 'https';
  }

  /** The host that the client asked for, without its port. */
  get hostname(): string | undefined {
    return (forwarded(this, 'x-forwarded-host') ?? this.headers.host ?? this.get(':authority'))?.replace(/:\d*$/, '');
  }

  /** A header, by its name in any case. */
  get(name: string): string | undefined {
    const key = name.toLowerCase().replace(/^referrer$/, 'referer');
    return Object.hasOwn(this.headers, key) ? this.headers[key]?.toString() : undefined;
  }

  /** The same as `get`. */
  header(name: string): string | undefined {
    return this.get(name);
  }

  /** Starts a GET request for `HttpKernel.request`. */
  static GET(path: string): RequestBuilder {
    return new RequestBuilder('GET', path);
  }

  /** Starts a HEAD request for `HttpKernel.request`. */
  static HEAD(path: string): RequestBuilder {
    return new RequestBuilder('HEAD', path);
  }

  /** Starts a POST request for `HttpKernel.request`. */
  static POST(path: string): RequestBuilder {
    return new RequestBuilder('POST', path);
  }

  /** Starts a PUT request for `HttpKernel.request`. */
  static PUT(path: string): RequestBuilder {
    return new RequestBuilder('PUT', path);
  }

  /** Starts a PATCH request for `HttpKernel.request`. */
  static PATCH(path: string): RequestBuilder {
    return new RequestBuilder('PATCH', path);
  }

  /** Starts a DELETE request for `HttpKernel.request`. */
  static DELETE(path: string): RequestBuilder {
    return new RequestBuilder('DELETE', path);
  }

  /** Starts an OPTIONS request for `HttpKernel.request`. */
  static OPTIONS(path: string): RequestBuilder {
    return new RequestBuilder('OPTIONS', path);
  }

  /** Starts a TRACE request for `HttpKernel.request`. */
  static TRACE(path: string): RequestBuilder {
    return new RequestBuilder('TRACE', path);
  }
}

describe(HttpRequest, { id: 'mortise/http#HttpRequest' });

/** The first value of a proxy's header, if the peer is a trusted proxy. */
function forwarded(request: HttpRequest, header: string): string | undefined {
  const trusted = (request.app.get(TRUST) as Trust)(request.socket.remoteAddress!, 0);
  return (trusted && request.get(header)?.split(',')[0].trim()) || undefined;
}
