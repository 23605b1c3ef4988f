import { once } from 'node:events';
import { request as send, type IncomingMessage, type RequestOptions, type Server } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { TestContext } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { App, Logger, type AppModule, type ModuleDefinition } from 'mortise/app';
import { FrameworkModule, HttpKernel, HttpModule, HttpRequest, HttpServer } from 'mortise/http';
import type { FrameworkConfig, HttpConfig, HttpMiddlewareFunction } from 'mortise/http';

type Definition = ModuleDefinition & { imports?: AppModule[] };

async function started(t: TestContext, definition: Definition, module: HttpModule | FrameworkModule) {
  const warnings: string[] = [];
  const errors: string[] = [];
  const into =
    (lines: string[]) =>
    (...parts: unknown[]) =>
      lines.push(parts.map((part) => (typeof part === 'string' ? part : inspect(part))).join(' '));
  const logger = { error: into(errors), warn: into(warnings), info() {}, debug() {} };
  const app = new App({
    ...definition,
    providers: [...(definition.providers ?? []), { provide: Logger, useValue: logger }],
    imports: [...(definition.imports ?? []), module],
  });
  await app.start();
  t.after(() => app.stop());
  return { app, warnings, errors, kernel: app.get(HttpKernel) };
}

/** Starts an app that has no port. */
export async function inProcess(t: TestContext, definition: Definition, config: Partial<HttpConfig> = {}) {
  const parts = await started(t, definition, new HttpModule(config));
  const { kernel } = parts;
  return {
    ...parts,
    request: kernel.request.bind(kernel),
    get: (path: string) => kernel.request(HttpRequest.GET(path)),
  };
}

/** Starts an app on a free port of 127.0.0.1. */
export async function served(t: TestContext, definition: Definition, config: Partial<FrameworkConfig> = {}) {
  const parts = await started(t, definition, new FrameworkModule({ port: 0, ...config }));
  const { url } = parts.app.get(HttpServer);
  return {
    ...parts,
    url,
    call: (path: string, init?: RequestInit) => fetch(url + path, { redirect: 'manual', ...init }),
  };
}

/** Starts some other server on a free port of 127.0.0.1, and gives its URL. */
export async function listening(t: TestContext, server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Sends the target exactly as it is written, and decodes nothing. */
export async function exact(url: string, path: string, options: RequestOptions = {}) {
  const [response] = (await once(send(url, { agent: false, path, ...options }).end(), 'response')) as [IncomingMessage];
  const body = await buffer(response);
  return { status: response.statusCode, headers: response.headers, body, text: body.toString() };
}

/** A bare connection that collects what it receives. */
export async function dial(url: string) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  const line = { socket, received: '', closed: new Promise((resolve) => socket.once('close', resolve)) };
  socket.on('data', (chunk) => (line.received += chunk)).on('error', () => {});
  await once(socket, 'connect');
  return line;
}

export async function until(condition: () => unknown) {
  for (const deadline = Date.now() + 20_000; !condition(); await sleep(2)) {
    if (Date.now() > deadline) throw new Error(`Never came true: ${condition}`);
  }
}

/** A promise that the test settles. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

/** Middleware that adds its label to the `ran` header. */
export function mark(label: string): HttpMiddlewareFunction {
  return (_request, response, next) => {
    response.append('ran', label);
    next();
  };
}

export function postJson(value: unknown, headers: Record<string, string> = {}): RequestInit {
  return { method: 'POST', body: JSON.stringify(value), headers: { 'content-type': 'application/json', ...headers } };
}

/** A provider for a class that counts how often the request scope made and disposed it. */
export function countedScopes<T extends object>(type: new () => T) {
  const count = { made: 0, disposed: 0 };
  const useFactory = () => (count.made++, new type());
  return { count, provider: { provide: type, scope: 'http', useFactory, dispose: () => void count.disposed++ } };
}
