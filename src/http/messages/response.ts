import { createHmac } from 'node:crypto';
import { ServerResponse, STATUS_CODES } from 'node:http';
import { serialize } from 'cookie';
import { describe } from '../../reflection/read.js';
import { escapeUrl } from '../url.js';
import type { HttpRequest } from './request.js';
import { BYTES_TYPE, HTML_TYPE, JSON_TYPE, sendBody } from './send-body.js';

/** What a header can be set to. */
export type HeaderValue = string | number | readonly string[];

/** The attributes of a cookie. */
export interface CookieOptions {
  /** Its lifetime in milliseconds, as in Express. */
  maxAge?: number;
  /** When it ends. */
  expires?: Date;
  /** The paths that it is sent to. The default is `/`. */
  path?: string;
  /** The hosts that it is sent to. */
  domain?: string;
  /** Hides it from scripts. */
  httpOnly?: boolean;
  /** Sends it over HTTPS only. */
  secure?: boolean;
  /** Keeps it apart for each embedding site. */
  partitioned?: boolean;
  /** Which cookies a browser drops first. */
  priority?: 'low' | 'medium' | 'high';
  /** Whether other sites' requests carry it. */
  sameSite?: boolean | 'lax' | 'strict' | 'none';
  /** Signs it with the secret that was given to cookie-parser. */
  signed?: boolean;
  /** Encodes the value. The default is `encodeURIComponent`. */
  encode?: (value: string) => string;
}

const LOCALS = Symbol('locals');

/**
 * Node's response, with what Express middleware expects of one. Inject it into anything in scope `'http'`.
 * Every method writes through `end`, which middleware may have wrapped.
 */
export class HttpResponse extends ServerResponse<HttpRequest> {
  /** @internal */
  declare [LOCALS]: Record<string, unknown> | undefined;

  /** Values that middleware leaves for later steps of this request. */
  get locals(): Record<string, unknown> {
    return (this[LOCALS] ??= Object.create(null) as Record<string, unknown>);
  }

  set locals(locals: Record<string, unknown>) {
    this[LOCALS] = locals;
  }

  /** Sets the status. */
  status(code: number): this {
    if (!Number.isInteger(code) || code < 100 || code > 999) {
      throw new RangeError(`A status is an integer from 100 to 999, not ${code}.`);
    }
    this.statusCode = code;
    return this;
  }

  /** Sets a header, or several. */
  set(name: string, value: HeaderValue): this;
  set(headers: Record<string, HeaderValue>): this;
  set(name: string | Record<string, HeaderValue>, value?: HeaderValue): this {
    const headers = typeof name === 'string' ? [[name, value!] as const] : Object.entries(name);
    for (const [key, content] of headers) this.setHeader(key, typeof content === 'number' ? String(content) : content);
    return this;
  }

  /** The same as `set`. */
  header(name: string, value: HeaderValue): this;
  header(headers: Record<string, HeaderValue>): this;
  header(name: string | Record<string, HeaderValue>, value?: HeaderValue): this {
    return this.set(name as string, value!);
  }

  /** A header that has been set. */
  get(name: string): string | number | string[] | undefined {
    return this.getHeader(name);
  }

  /** Adds a value to a header, after those that it has. */
  append(name: string, value: HeaderValue): this {
    const earlier = this.getHeader(name);
    return this.set(name, earlier === undefined ? value : [earlier, value].flat().map(String));
  }

  /** Ends the response with a string (as HTML, unless a type is set), bytes, or any other value as JSON. */
  send(body?: unknown): this {
    if (body === undefined || body === null) sendBody(this, '');
    else if (typeof body === 'string') sendBody(this, body, HTML_TYPE);
    else if (body instanceof Uint8Array) sendBody(this, body, BYTES_TYPE);
    else this.json(body);
    return this;
  }

  /** Ends the response with a value as JSON. */
  json(value?: unknown): this {
    sendBody(this, JSON.stringify(value) ?? '', JSON_TYPE);
    return this;
  }

  /** Ends the response with a status, and its name as the text. */
  sendStatus(code: number): this {
    this.status(code).setHeader('content-type', 'text/plain; charset=utf-8');
    return this.send(STATUS_CODES[code] ?? String(code));
  }

  /** Ends the response with a redirect, by default a 302. */
  redirect(url: string): void;
  redirect(status: number, url: string): void;
  redirect(first: number | string, second?: string): void {
    const [status, url] = typeof first === 'number' ? [first, second!] : [302, first];
    this.status(status).set('location', escapeUrl(url)).send();
  }

  /** Sets a cookie. An object is stored as JSON, in the form that cookie-parser reads. */
  cookie(name: string, value: unknown, { signed, maxAge, ...options }: CookieOptions = {}): this {
    const text = typeof value === 'object' ? `j:${JSON.stringify(value)}` : String(value);
    const lifetime = typeof maxAge === 'number' && {
      maxAge: Math.floor(maxAge / 1000),
      expires: new Date(Date.now() + maxAge),
    };
    const attributes = { ...options, ...lifetime, path: options.path ?? '/' };
    return this.append('set-cookie', serialize(name, signed ? sign(text, this.req) : text, attributes));
  }

  /** Tells the client to drop a cookie. `path` and `domain` must be those that it was set with. */
  clearCookie(name: string, options?: CookieOptions): this {
    return this.cookie(name, '', { ...options, signed: false, maxAge: undefined, expires: new Date(0) });
  }
}

describe(HttpResponse, { id: 'mortise/http#HttpResponse' });

function sign(text: string, request: object): string {
  const { secret } = request as { secret?: string };
  if (!secret) throw new Error('A signed cookie needs a secret. Add the middleware cookieParser(secret).');
  return `s:${text}.${createHmac('sha256', secret).update(text).digest('base64').replaceAll('=', '')}`;
}
