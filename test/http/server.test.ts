import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, createServer as createHttp2Server } from 'node:http2';
import { createConnection, type AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConfigurationInvalidError, onStart } from 'mortise';
import { App } from 'mortise/app';
import { FrameworkModule, http, HttpRequest, HttpResponse, HttpServer, type HttpBody } from 'mortise/http';
import { collectUntil } from '../support/collect-until.js';
import { dial, gate, inProcess, listening, served, until } from './support.js';

const GET = (path: string) => `GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`;

it('the options have their documented defaults', () => {
  assert.deepEqual(
    { ...new FrameworkModule().config },
    {
      port: 8080,
      host: '127.0.0.1',
      bodyLimit: 1_048_576,
      trustProxy: false,
      gracefulShutdownTimeout: 5000,
      middlewareTimeout: 4000,
    },
  );
});

it('PORT and APP_FRAMEWORK_* set the options', (t) => {
  const variables = { PORT: '4321', APP_FRAMEWORK_TRUST_PROXY: '1', APP_FRAMEWORK_BODY_LIMIT: '10' };
  Object.assign(process.env, variables);
  t.after(() => Object.keys(variables).forEach((name) => delete process.env[name]));
  const module = new FrameworkModule();
  new App({ imports: [module] }).loadConfigFromEnv().get(HttpServer);
  assert.deepEqual([module.config.port, module.config.trustProxy, module.config.bodyLimit], [4321, 1, 10]);
});

it('bad options are refused together', () => {
  const module = new FrameworkModule({ port: 65_536, host: '', trustProxy: 'my-proxy', middlewareTimeout: 0 });
  assert.throws(
    () => new App({ imports: [module] }).get(HttpServer),
    (error: ConfigurationInvalidError) => {
      assert.ok(error instanceof ConfigurationInvalidError);
      assert.deepEqual(error.problems.map(({ path }) => path).sort(), [
        'host',
        'middlewareTimeout',
        'port',
        'trustProxy',
      ]);
      return true;
    },
  );
});

it('the server listens once all else has started, and only then has a URL', async (t) => {
  let listeningAtStart: boolean | undefined;
  class Warmup {
    constructor(private server: HttpServer) {}
    async [onStart]() {
      await sleep(5);
      listeningAtStart = this.server.server.listening;
      assert.throws(() => this.server.url, /Await app.start\(\)/);
    }
  }
  const { url } = await served(t, { providers: [Warmup] });
  assert.equal(listeningAtStart, false);
  assert.match(url, /^http:\/\/127\.0\.0\.1:[1-9]\d*$/);
});

it('a port in use fails the start with the fix, and what was made is disposed', async (t) => {
  const port = Number(new URL(await listening(t, createServer())).port);
  let disposed = false;
  const providers = [{ provide: 'pool', useFactory: () => ({}), dispose: () => void (disposed = true) }];
  const message = new RegExp(`127.0.0.1:${port} .*the port is in use.*set PORT`);
  await assert.rejects(served(t, { providers }, { port }), { code: 'EADDRINUSE', message });
  assert.ok(disposed);
});

function slowApp() {
  const events: string[] = [];
  const work = gate();
  class Pool {
    [Symbol.dispose]() {
      events.push('pool closed');
    }
  }
  class Transaction {
    async [Symbol.asyncDispose]() {
      await sleep(5);
      events.push('committed');
    }
  }
  class Work {
    @http.GET('/slow')
    async slow(_pool: Pool, _transaction: Transaction) {
      events.push('began');
      await work.opened;
      events.push('finished');
      return 'done';
    }

    @http.GET('/large')
    large() {
      events.push('began');
      return Buffer.alloc(20_000_000, 'a');
    }
  }
  return {
    events,
    work,
    definition: { controllers: [Work], providers: [Pool, { provide: Transaction, scope: 'http' }] },
  };
}

it('a stop closes idle connections, lets requests finish, and then disposes services', async (t) => {
  const { events, work, definition } = slowApp();
  const { app, url } = await served(t, definition, { gracefulShutdownTimeout: 60_000 });
  const [unused, idle, busy] = [await dial(url), await dial(url), await dial(url)];
  idle.socket.write(GET('/none'));
  busy.socket.write(GET('/slow'));
  await until(() => idle.received && events.length > 0);

  const stopped = app.stop();
  await Promise.all([unused.closed, idle.closed]);
  await assert.rejects(dial(url), { code: 'ECONNREFUSED' });
  assert.deepEqual(events, ['began']);
  work.open();
  await Promise.all([stopped, busy.closed]);
  assert.match(busy.received, /^HTTP\/1.1 200[^]*Connection: close[^]*"done"$/);
  assert.deepEqual(events, ['began', 'finished', 'committed', 'pool closed']);
});

it('a stop does not cut off a response that a slow client is still reading', async (t) => {
  const { events, definition } = slowApp();
  const { app, url } = await served(t, definition, { gracefulShutdownTimeout: 60_000 });
  const line = await dial(url);
  line.socket.pause().write(GET('/large'));
  await until(() => events.length > 0);
  const stopped = app.stop();
  await sleep(20);
  line.socket.resume();
  await Promise.all([stopped, line.closed]);
  assert.equal(line.received.split('\r\n\r\n')[1].length, 20_000_000);
});

it('a request that outlasts gracefulShutdownTimeout is cut off, with a warning', async (t) => {
  const { events, definition } = slowApp();
  const { app, url, warnings } = await served(t, definition, { gracefulShutdownTimeout: 10 });
  const line = await dial(url);
  line.socket.write(GET('/slow'));
  await until(() => events.length > 0);
  await Promise.all([app.stop(), line.closed]);
  assert.deepEqual([line.received, events], ['', ['began', 'committed', 'pool closed']]);
  assert.match(warnings[0], /1 request\(s\) unfinished after 10 ms/);
});

it('without a server, a stop still waits for requests, and later ones get 503', async (t) => {
  const { events, work, definition } = slowApp();
  const { app, get } = await inProcess(t, definition, { gracefulShutdownTimeout: 60_000 });
  const response = get('/slow');
  await until(() => events.length > 0);
  const stopped = app.stop();
  setTimeout(work.open, 10);
  assert.equal((await response).json, 'done');
  await stopped;
  assert.deepEqual(events, ['began', 'finished', 'committed', 'pool closed']);
  assert.equal((await get('/slow')).statusCode, 503);
});

it("the kernel is a listener for Node's own server", async (t) => {
  class Home {
    @http.GET('/:name')
    home(name: string, request: HttpRequest, response: HttpResponse) {
      response.status(201);
      return [name, request instanceof HttpRequest, response instanceof HttpResponse, request.query.a, request.ip];
    }
  }
  const { kernel } = await inProcess(t, { controllers: [Home] });
  const url = await listening(t, createServer(kernel.handleRequest));
  const response = await fetch(`${url}/ada?a=b`);
  assert.deepEqual([response.status, await response.json()], [201, ['ada', true, true, 'b', '127.0.0.1']]);
  assert.equal((await fetch(`${url}/a/b`)).status, 404);
});

it('the kernel is a listener for an HTTP/2 server, where a body need not have a length', async (t) => {
  class Echo {
    @http.POST('/')
    echo(body: HttpBody<number>, request: HttpRequest) {
      return [body, request.hostname, request.ip];
    }
  }
  const { kernel, errors } = await inProcess(t, { controllers: [Echo] });
  const server = createHttp2Server(kernel.handleRequest);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  t.after(() => (client.close(), server.close()));
  const post = (body: string) =>
    text(client.request({ ':method': 'POST', 'content-type': 'application/json' }).end(body));
  assert.equal(await post('7'), '[7,"127.0.0.1","127.0.0.1"]');
  assert.match(await post(''), /is required/);
  assert.deepEqual(errors, []);
});

it('a client that leaves after a 413 leaves nothing of its request in memory', async (t) => {
  let request: WeakRef<object> | undefined;
  class Uploads {
    @http.POST('/')
    take(_body: HttpBody<unknown>) {}
  }
  const middlewares = [(own: HttpRequest, _: unknown, next: () => void) => ((request = new WeakRef(own)), next())];
  const { url } = await served(t, { controllers: [Uploads], middlewares }, { bodyLimit: 10 });
  // With the clock stopped, no timer can let go of the request by running out.
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const socket = createConnection(Number(new URL(url).port), '127.0.0.1');
  socket.write('POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 99\r\n\r\n');
  assert.match(String(await once(socket, 'data')), /^HTTP\/1.1 413/);
  await once(socket.destroy(), 'close');
  let collected = false;
  const registry = new FinalizationRegistry(() => (collected = true));
  registry.register(request!.deref()!, undefined);
  await collectUntil(() => collected);
  t.mock.timers.reset();
  assert.ok(collected && registry);
});

it('over HTTP/2, a stream that fails half way is reset with an error, and the session goes on', async (t) => {
  class Files {
    @http.GET('/:mode')
    async *file(mode: string) {
      yield 'a';
      if (mode === 'fails') throw new Error('disk');
    }
  }
  const { kernel } = await inProcess(t, { controllers: [Files] });
  const server = createHttp2Server(kernel.handleRequest);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  t.after(() => (client.close(), server.close()));
  await assert.rejects(text(client.request({ ':path': '/fails' })), /INTERNAL_ERROR/);
  assert.equal(await text(client.request({ ':path': '/whole' })), 'a');
});
