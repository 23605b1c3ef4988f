import type { OutgoingHttpHeaders } from 'node:http';
import { stringify, type ParsedUrlQueryInput } from 'node:querystring';

/** A request for `HttpKernel.request`. Start one with `HttpRequest.GET(path)` or its kin. */
export class RequestBuilder {
  /** @internal */
  readonly fields: OutgoingHttpHeaders = {};
  /** @internal */
  content: string | Uint8Array | undefined;

  /** @internal */
  readonly method: string;
  /** @internal */
  url: string;

  /** @internal */
  constructor(method: string, url: string) {
    this.method = method;
    this.url = url;
  }

  /** Sets a header. */
  header(name: string, value: string | number | string[]): this {
    this.fields[name.toLowerCase()] = value;
    return this;
  }

  /** Sets several headers. */
  headers(headers: Record<string, string | number | string[]>): this {
    for (const [name, value] of Object.entries(headers)) this.header(name, value);
    return this;
  }

  /** Adds to the query. */
  query(fields: ParsedUrlQueryInput): this {
    this.url += (this.url.includes('?') ? '&' : '?') + stringify(fields);
    return this;
  }

  /** Sends these bytes or this text as the body. */
  body(content: string | Uint8Array): this {
    this.content = content;
    return this;
  }

  /** Sends a JSON body. */
  json(value: unknown): this {
    this.fields['content-type'] ??= 'application/json';
    return this.body(JSON.stringify(value));
  }

  /** Sends a URL-encoded form. */
  form(fields: ParsedUrlQueryInput): this {
    this.fields['content-type'] ??= 'application/x-www-form-urlencoded';
    return this.body(stringify(fields));
  }
}
