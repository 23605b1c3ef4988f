import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import { describe } from '../reflection/read.js';
import { malformed } from './errors.js';
import { Exchange } from './exchange.js';
import type { Host } from './host.js';
import { requestInProcess, type MemoryHttpResponse } from './in-process.js';
import { adopt } from './messages/adopt.js';
import type { RequestBuilder } from './messages/request-builder.js';
import { HttpRequest } from './messages/request.js';
import type { HttpResponse } from './messages/response.js';
import { sendError, sendStatus } from './messages/send-error.js';
import { expressSettings, SETTINGS, type Settings } from './messages/settings.js';
import type { Router } from './routing/router.js';
import { isWellEncoded, pathOf } from './url.js';

/** Answers requests with the app's middleware and controllers. It opens no port: `HttpServer` does. */
export class HttpKernel {
  /** @internal */
  readonly host: Host;
  readonly #router: Router;
  readonly #settings: Settings;

  /** @internal */
  constructor(router: Router, host: Host) {
    this.host = host;
    this.#router = router;
    this.#settings = expressSettings(host.config.trustProxy);
  }

  /**
   * A request listener for any Node server. It is also middleware for Express and Connect: given `next`, it hands back
   * the requests that it has no route for.
   */
  readonly handleRequest = (
    incoming: IncomingMessage | Http2ServerRequest,
    outgoing: ServerResponse | Http2ServerResponse,
    next?: () => void,
  ): void => {
    // The client left while the host's own middleware ran, so the event that would end the scope has passed.
    if (outgoing.destroyed) return;
    const restore = incoming instanceof HttpRequest && !next ? undefined : adopt(incoming, outgoing);
    const request = incoming as HttpRequest;
    const response = outgoing as HttpResponse;
    request.originalUrl ??= request.url;
    request.baseUrl ??= '';
    request[SETTINGS] = this.#settings;
    request.res = response;

    // No middleware sees such a path: a guard could not tell whether it applies, and a file server might still serve it.
    const path = pathOf(request.url);
    if (!isWellEncoded(path)) return sendError(response, malformed('The path is not percent-encoded UTF-8'));

    let exchange: Exchange;
    try {
      const asked = request.method === 'OPTIONS' && preflightMethod(request);
      const match = asked ? this.#router.matchPreflight(asked, path) : this.#router.match(request.method, path);
      request.params = match.params;
      const unrouted = match.route ? undefined : this.#unrouted(path, next, restore);
      exchange = new Exchange(this.host, request, response, match, unrouted);
    } catch (error) {
      // The app has stopped, but the server that the kernel is mounted in has not.
      this.host.logger.error(error, 'A request could not be started');
      return sendStatus(response, 503);
    }
    exchange.advance();
  };

  /** Runs a request without a socket, as in `kernel.request(HttpRequest.GET('/'))`. Rejects if the response breaks off. */
  request(request: RequestBuilder): Promise<MemoryHttpResponse> {
    return requestInProcess(this.handleRequest, request);
  }

  #unrouted(path: string, next?: () => void, restore?: () => void): (exchange: Exchange) => void {
    return (exchange) => {
      if (next) {
        restore?.();
        return next();
      }
      const allowed = this.#router.methodsFor(path);
      if (allowed.length > 0 && !exchange.response.headersSent)
        exchange.response.setHeader('allow', allowed.join(', '));
      exchange.answer(allowed.length > 0 ? 405 : 404);
    };
  }
}

describe(HttpKernel, { id: 'mortise/http#HttpKernel' });

function preflightMethod({ headers }: HttpRequest): string | undefined {
  return headers.origin === undefined ? undefined : headers['access-control-request-method'];
}
