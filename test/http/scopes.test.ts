import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { InjectorContext } from 'mortise';
import { AppModule, App } from 'mortise/app';
import { http, HttpKernel, HttpModule, HttpRequest, HttpResponse, HttpUnauthorizedError } from 'mortise/http';
import type { HttpBody, HttpNext, HttpQuery } from 'mortise/http';
import { countedScopes, dial, gate, inProcess, served, until } from './support.js';

class Unit {}

it('200 overlapping requests with async scoped providers never see one another’s values', async (t) => {
  const total = 200;
  const everybody = gate();
  let arrived = 0;
  let disposed = 0;
  class Visitor {
    constructor(readonly id: unknown) {}
  }
  class Basket {
    items: unknown[] = [];
    constructor(readonly visitor: Visitor) {}
    [Symbol.dispose]() {
      disposed++;
    }
  }
  class Fill {
    constructor(private basket: Basket) {}
    async execute(request: HttpRequest, _response: HttpResponse, next: HttpNext) {
      await sleep(Number(request.query.id) % 7);
      this.basket.items.push(request.query.id);
      next();
    }
  }
  class Shop {
    constructor(private basket: Basket) {}
    @http.GET('/')
    async show(id: HttpQuery<string>, visitor: Visitor, context: InjectorContext) {
      await sleep(Number(id) % 5);
      return [id, visitor.id, this.basket.visitor.id, context.get(HttpRequest).query.id, ...this.basket.items];
    }
  }
  async function identify(request: HttpRequest) {
    if (++arrived === total) everybody.open();
    await everybody.opened;
    return new Visitor(request.query.id);
  }
  const scope = 'http';
  const providers = [
    { provide: Visitor, scope, useFactory: identify },
    { provide: Basket, scope },
    { provide: Fill, scope },
  ];
  const { call } = await served(
    t,
    { controllers: [Shop], providers, middlewares: [Fill] },
    { middlewareTimeout: 60_000 },
  );
  const ids = Array.from({ length: total }, (_, id) => String(id));
  const answers = await Promise.all(ids.map(async (id) => (await call(`/?id=${id}`)).json()));
  assert.deepEqual(
    answers,
    ids.map((id) => Array(5).fill(id)),
  );
  await until(() => disposed === total);
});

it('a controller is made for each request, unless its module provides it', async (t) => {
  class Counter {
    calls = 0;
    @http.GET('/')
    count() {
      return ++this.calls;
    }
  }
  for (const [providers, second] of [
    [[], 1],
    [[Counter], 2],
  ] as const) {
    const { get } = await inProcess(t, { controllers: [Counter], providers });
    assert.deepEqual([(await get('/')).json, (await get('/')).json], [1, second]);
  }
});

it('a singleton that asks for the request is a build error', async (t) => {
  class Cache {
    constructor(_request: HttpRequest) {}
  }
  await assert.rejects(inProcess(t, { providers: [Cache] }), /Cache is a singleton, but asks for HttpRequest/);
});

it("an async provider's rejection is the request's error, and bad input makes no service", async (t) => {
  class User {}
  class Account {
    @http.GET('/:id')
    show(id: number, _unit: Unit, _user: User) {
      return id;
    }
  }
  const { count, provider } = countedScopes(Unit);
  const user = { provide: User, scope: 'http', useFactory: () => Promise.reject(new HttpUnauthorizedError()) };
  const { get } = await inProcess(t, { controllers: [Account], providers: [provider, user] });
  assert.deepEqual([(await get('/x')).statusCode, count.made], [400, 0]);
  assert.equal((await get('/1')).statusCode, 401);
  await until(() => count.disposed === 1);
});

it('a failure to dispose is logged, and the next request is served', async (t) => {
  class Home {
    @http.GET('/')
    home(_unit: Unit) {}
  }
  const providers = [{ provide: Unit, scope: 'http', dispose: () => Promise.reject(new Error('rollback')) }];
  const { get, errors } = await inProcess(t, { controllers: [Home], providers });
  assert.deepEqual([(await get('/')).statusCode, (await get('/')).statusCode], [200, 200]);
  await until(() => errors.length === 2);
  assert.match(errors[0], /rollback/);
});

it('the scope outlasts both the response and a client that leaves, until the action has settled', async (t) => {
  const work = gate();
  let closed = 0;
  class Slow {
    @http.GET('/:mode')
    async slow(mode: string, response: HttpResponse, _unit: Unit) {
      response.on('close', () => closed++);
      if (mode === 'early') response.end();
      await work.opened;
      return 'nobody is listening';
    }
  }
  const { count, provider } = countedScopes(Unit);
  const { url, call, errors } = await served(t, { controllers: [Slow], providers: [provider] });
  await call('/early');
  const line = await dial(url);
  line.socket.write('GET /leaves HTTP/1.1\r\nHost: a\r\n\r\n');
  await until(() => count.made === 2);
  line.socket.destroy();
  await until(() => closed === 2);
  await sleep(10);
  assert.equal(count.disposed, 0);
  work.open();
  await until(() => count.disposed === 2);
  assert.deepEqual(errors, []);
});

it('a client that leaves during async middleware starts no action, and the services last until it is done', async (t) => {
  const work = gate();
  const events: string[] = [];
  class Check {
    async execute(_request: HttpRequest, response: HttpResponse, next: HttpNext) {
      events.push('began');
      response.on('close', () => setImmediate(work.open));
      await work.opened;
      events.push('done');
      next();
    }
    [Symbol.dispose]() {
      events.push('disposed');
    }
  }
  class Home {
    @http.GET('/')
    home() {
      events.push('action');
    }
  }
  const { url } = await served(t, {
    controllers: [Home],
    providers: [{ provide: Check, scope: 'http' }],
    middlewares: [Check],
  });
  const line = await dial(url);
  line.socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
  await until(() => events.length > 0);
  line.socket.destroy();
  await until(() => events.includes('disposed'));
  assert.deepEqual(events, ['began', 'done', 'disposed']);
});

/** An app in which every request holds something to dispose. */
async function leakWatch(t: Parameters<typeof served>[0], bodyLimit = 1000) {
  const { count, provider } = countedScopes(Unit);
  const streams: Readable[] = [];
  class Hold {
    constructor(_unit: Unit) {}
    execute(_request: HttpRequest, _response: HttpResponse, next: HttpNext) {
      next();
    }
  }
  class Io {
    @http.POST('/')
    upload(body: HttpBody<string>) {
      return body;
    }

    @http.GET('/:mode')
    download(mode: string) {
      const stream = new Readable({ read: () => mode === 'endless' && stream.push(Buffer.alloc(65_536)) });
      streams.push(stream);
      return stream;
    }
  }
  const definition = {
    controllers: [Io],
    providers: [provider, { provide: Hold, scope: 'http' }],
    middlewares: [Hold],
  };
  const app = await served(t, definition, { bodyLimit });
  return { ...app, count, streams, line: await dial(app.url) };
}

const POST = 'POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n';

it('a client that leaves half way through its body leaks no scope, and is no fault', async (t) => {
  const { line, count, errors } = await leakWatch(t);
  line.socket.write(`${POST}Content-Length: 100\r\n\r\n"abc`);
  await until(() => count.made === 1);
  line.socket.destroy();
  await until(() => count.disposed === 1);
  assert.deepEqual(errors, []);
});

it('a client that leaves during streams, pipelined ones too, has them destroyed and leaks no scope', async (t) => {
  const { line, count, streams, errors } = await leakWatch(t);
  line.socket.write(
    ['endless', 'silent', 'endless'].map((mode) => `GET /${mode} HTTP/1.1\r\nHost: a\r\n\r\n`).join(''),
  );
  await until(() => line.received && count.made === 3);
  line.socket.destroy();
  await until(() => count.disposed === 3);
  assert.deepEqual([streams.map((stream) => stream.destroyed), errors], [[true, true, true], []]);
});

it('a declared body past the limit gets 413 before any of it is sent', async (t) => {
  const { line, count } = await leakWatch(t);
  line.socket.write(`${POST}Content-Length: 5000000000\r\n\r\n`);
  await until(() => line.received.startsWith('HTTP/1.1 413') && count.disposed === 1);
});

it('a chunked body gets 413 as it passes the limit, and a client that never stops is hung up on', async (t) => {
  const { line, count } = await leakWatch(t);
  line.socket.write(`${POST}Transfer-Encoding: chunked\r\n\r\n`);
  const sending = setInterval(() => line.socket.write(`200\r\n${' '.repeat(512)}\r\n`), 5);
  t.after(() => clearInterval(sending));
  await until(() => line.received.startsWith('HTTP/1.1 413') && count.disposed === 1);
  await line.closed;
});

it('a client that sends a whole large body still gets to read its 413', async (t) => {
  const { call } = await leakWatch(t);
  const response = await call('/', {
    method: 'POST',
    body: Buffer.alloc(8_000_000),
    headers: { 'content-type': 'application/json' },
  });
  assert.deepEqual([response.status, await response.json()], [413, { message: 'The body is larger than 1000 bytes' }]);
});

it('a generator whose client has left cleans up before the scope ends, but cannot keep it open for good', async (t) => {
  const events: string[] = [];
  class Feed {
    ended = gate();
    [Symbol.dispose]() {
      events.push('disposed');
      this.ended.open();
    }
  }
  class Events {
    @http.GET('/:mode')
    async *stream(mode: string, feed: Feed) {
      try {
        for (;;) {
          yield 'event';
          await (mode === 'idle' ? feed.ended.opened : sleep(20));
        }
      } finally {
        await sleep(5);
        events.push('cleaned up');
      }
    }
  }
  const { url } = await served(t, { controllers: [Events], providers: [{ provide: Feed, scope: 'http' }] });
  const leave = async (mode: string) => {
    const line = await dial(url);
    line.socket.write(`GET /${mode} HTTP/1.1\r\nHost: a\r\n\r\n`);
    await until(() => line.received);
    line.socket.destroy();
    await until(() => events.length === 2);
    return events.splice(0);
  };
  assert.deepEqual(await leave('busy'), ['cleaned up', 'disposed']);
  assert.deepEqual(await leave('idle'), ['disposed', 'cleaned up']);
});

it('a controller or middleware class that exists only in another scope fails the build', () => {
  class Guard {
    execute(_request: HttpRequest, _response: HttpResponse, next: () => void) {
      next();
    }
  }
  class Home {
    @http.GET('/')
    show() {}
  }
  const build = (...scopes: string[]) => {
    const providers = scopes.flatMap((scope) => [Guard, Home].map((provide) => ({ provide, scope })));
    return new App({ providers, controllers: [Home], middlewares: [Guard], imports: [new HttpModule()] }).get(
      HttpKernel,
    );
  };
  assert.throws(() => build('request'), {
    name: 'DependenciesUnmetError',
    message: /2 problems[^]*Home serves requests, but exists only in scope "request"[^]*Guard serves requests/,
  });
  assert.ok(build('request', 'http') instanceof HttpKernel);
});

it('a class that is listed in another scope serves requests through an export or an override', async () => {
  class Guard {
    execute(_request: HttpRequest, response: HttpResponse) {
      response.end('guarded');
    }
  }
  const forRequests = { provide: Guard, scope: 'http' };
  const appWith = (...imports: AppModule[]) =>
    new App({
      providers: [{ provide: Guard, scope: 'job' }],
      middlewares: [Guard],
      imports: [new HttpModule(), ...imports],
    });
  const exporting = new AppModule({ providers: [forRequests], exports: [Guard] });
  for (const app of [appWith(exporting), appWith().override(forRequests)]) {
    assert.equal((await app.get(HttpKernel).request(HttpRequest.GET('/'))).bodyString, 'guarded');
  }
});
