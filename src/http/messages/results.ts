import type { HeaderValue, HttpResponse } from './response.js';
import { HTML_TYPE, sendBody } from './send-body.js';

/** A result that has a status and headers of its own. */
export abstract class HttpResult {
  readonly #headers: [string, HeaderValue][] = [];
  #status: number | undefined;

  constructor(status?: number) {
    this.#status = status;
  }

  /** Sets the status. */
  status(code: number): this {
    this.#status = code;
    return this;
  }

  /** Sets a header. */
  header(name: string, value: HeaderValue): this {
    this.#headers.push([name, value]);
    return this;
  }

  /** @internal */
  sendTo(response: HttpResponse): void {
    if (this.#status !== undefined) response.status(this.#status);
    for (const [name, value] of this.#headers) response.set(name, value);
    this.end(response);
  }

  /** @internal */
  protected abstract end(response: HttpResponse): void;
}

/** An action's result that is sent as HTML. The text is sent as it is: escape what users wrote. */
export class HtmlResponse extends HttpResult {
  constructor(
    /** The page. */
    readonly html: string,
    status?: number,
  ) {
    super(status);
  }

  /** @internal */
  protected end(response: HttpResponse): void {
    sendBody(response, this.html, HTML_TYPE);
  }
}

/** An action's result that is sent as JSON, with a status or headers. */
export class JSONResponse extends HttpResult {
  constructor(
    /** The value. */
    readonly json: unknown,
    status?: number,
  ) {
    super(status);
  }

  /** @internal */
  protected end(response: HttpResponse): void {
    response.json(this.json);
  }
}

/** An action's result that sends the client elsewhere. */
export class Redirect extends HttpResult {
  private constructor(
    /** Where to. */
    readonly url: string,
    status: number,
  ) {
    super(status);
  }

  /** Redirects to a URL, which may be relative. */
  static toUrl(url: string, status = 302): Redirect {
    return new Redirect(url, status);
  }

  /** @internal */
  protected end(response: HttpResponse): void {
    response.redirect(response.statusCode, this.url);
  }
}
