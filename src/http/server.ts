import { once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo, type Socket } from 'node:net';
import { describe } from '../reflection/read.js';
import type { FrameworkConfig } from './config.js';
import type { HttpKernel } from './kernel.js';
import { HttpRequest } from './messages/request.js';
import { HttpResponse } from './messages/response.js';

const LISTEN_FIXES = new Map([
  ['EADDRINUSE', 'the port is in use. Stop what holds it, or set PORT to another'],
  ['EACCES', 'this user may not use the port. Set PORT to one above 1023'],
  ['EADDRNOTAVAIL', 'this machine has no such address. Change the option "host"'],
]);

/** Serves the app on a port. It listens once all else has started, and stops before anything is disposed. */
export class HttpServer {
  /** Node's server, to tune its timeouts or to take WebSocket upgrades. */
  readonly server: Server;
  readonly #kernel: HttpKernel;
  readonly #config: FrameworkConfig;
  readonly #sockets = new Set<Socket>();
  #url: string | undefined;

  /** @internal */
  constructor(kernel: HttpKernel, config: FrameworkConfig) {
    this.#kernel = kernel;
    this.#config = config;
    this.server = createServer({ IncomingMessage: HttpRequest, ServerResponse: HttpResponse as never }) as Server;
    this.server.on('request', kernel.handleRequest);
    this.server.on('connection', (socket) => {
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
    });
    // `close` calls this. Node's own counts a response as done when `end` is called, and so cuts off a slow reader.
    this.server.closeIdleConnections = () => this.#sockets.forEach(closeWhenIdle);
  }

  /** Where it listens, such as `http://127.0.0.1:8080`. Throws before the app has started. */
  get url(): string {
    if (this.#url === undefined) throw new Error('The server has no URL until it listens. Await app.start() first.');
    return this.#url;
  }

  /** @internal */
  async listen(): Promise<void> {
    const { host, port } = this.#config;
    const { logger } = this.#kernel.host;
    const name = isIPv6(host) ? `[${host}]` : host;
    try {
      await once(this.server.listen(port, host), 'listening');
    } catch (cause) {
      const { code = '', message } = cause as NodeJS.ErrnoException;
      const error = new Error(`Cannot listen on ${name}:${port} (${code}): ${LISTEN_FIXES.get(code) ?? message}.`, {
        cause,
      });
      throw Object.assign(error, { code });
    }
    this.server.on('error', (error) => logger.error(error, 'The server could not accept a connection'));
    this.#url = `http://${name}:${(this.server.address() as AddressInfo).port}`;
    logger.info(`Listening on ${this.#url}`);
  }

  /** @internal */
  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    await this.#kernel.host.drain();
    for (const socket of this.#sockets) socket.destroy();
    await closed;
  }
}

describe(HttpServer, { id: 'mortise/http#HttpServer' });

function closeWhenIdle(socket: Socket): void {
  // The response that is being written. Node has no public way to it, and noting it ourselves would tax each request.
  const response = (socket as { _httpMessage?: ServerResponse | null })._httpMessage;
  if (!response) return socket.destroySoon();
  if (!response.headersSent) response.shouldKeepAlive = false;
  response.once('close', () => closeWhenIdle(socket));
}
