import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import type { IncomingHttpHeaders, IncomingMessage, RequestListener } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import type { RequestBuilder } from './messages/request-builder.js';
import { HttpRequest } from './messages/request.js';
import { HttpResponse } from './messages/response.js';
import { escapeUrl } from './url.js';

/** The whole answer to a request that `HttpKernel.request` ran. */
export class MemoryHttpResponse {
  /** The status. */
  readonly statusCode: number;
  /** The headers, with their names in lower case. */
  readonly headers: IncomingHttpHeaders;
  /** The body as it was sent: compressed, if middleware compressed it. */
  readonly body: Buffer;

  /** @internal */
  constructor({ statusCode, headers }: IncomingMessage, body: Buffer) {
    this.statusCode = statusCode!;
    this.headers = headers;
    this.body = body;
  }

  /** The body as UTF-8 text. */
  get bodyString(): string {
    return this.body.toString();
  }

  /** The body, parsed as JSON. Undefined if it is empty. */
  get json(): any {
    return this.body.length > 0 ? JSON.parse(this.bodyString) : undefined;
  }

  /** A header, by its name in any case. */
  getHeader(name: string): string | string[] | undefined {
    return this.headers[name.toLowerCase()];
  }
}

/** Node's own client and server, joined in memory. Nothing is mocked, so middleware acts as it does on a socket. */
export async function requestInProcess(
  listener: RequestListener,
  builder: RequestBuilder,
): Promise<MemoryHttpResponse> {
  const { method, url, fields, content } = builder;
  const near = new MemorySocket();
  const far = new MemorySocket(near);
  createServer({ IncomingMessage: HttpRequest, ServerResponse: HttpResponse as never }, listener).emit(
    'connection',
    far,
  );
  try {
    const length = content !== undefined &&
      !fields['transfer-encoding'] && { 'content-length': Buffer.byteLength(content) };
    const request = send({
      method,
      path: escapeUrl(url),
      // With `close`, the server would hang up on a body that it refuses while it is still being sent.
      headers: { host: 'localhost', connection: 'keep-alive', ...length, ...fields },
      createConnection: () => near as Duplex as Socket,
    });
    // A failure after the response has begun also fails the body, which is where it is reported.
    request.on('error', () => {}).end(content);
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    return new MemoryHttpResponse(response, await buffer(response));
  } finally {
    // Lets the server see the response finish, and dispose the scope, before the connection goes.
    await setImmediate();
    near.destroy();
  }
}

/** One end of a connection, with the parts of a socket that middleware touches. */
class MemorySocket extends Duplex {
  readonly remoteAddress = '127.0.0.1';
  #peer: MemorySocket;

  constructor(peer?: MemorySocket) {
    super();
    this.#peer = peer ?? this;
    this.#peer.#peer = this;
  }

  override _read(): void {}

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    // Never in the writer's own call, which Node's parser does not expect.
    process.nextTick(() => {
      this.#peer.push(chunk);
      done();
    });
  }

  override _final(done: () => void): void {
    this.#peer.push(null);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    void setImmediate().then(() => this.#peer.destroy());
    done(error);
  }

  setTimeout(): this {
    return this;
  }

  setNoDelay(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }
}
