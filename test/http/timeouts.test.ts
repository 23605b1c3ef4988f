import assert from 'node:assert/strict';
import { createHook } from 'node:async_hooks';
import { it, type TestContext } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { http, HttpAccessDeniedError, httpMiddleware, HttpModule, HttpRequest, HttpResponse } from 'mortise/http';
import type { HttpConfig, HttpErrorMiddlewareFunction, HttpMiddlewareBuilder, HttpNext } from 'mortise/http';
import { countedScopes, dial, gate, inProcess, mark, served, until } from './support.js';

function counted() {
  class Home {
    static calls = 0;
    @http.ANY('/')
    home() {
      Home.calls++;
      return 'home';
    }
  }
  return Home;
}

const stalled = httpMiddleware.for(function stalled() {});
const pending = httpMiddleware.for(function pending() {
  return new Promise(() => {});
});

async function outcome(t: TestContext, middleware: HttpMiddlewareBuilder, config: Partial<HttpConfig> = {}) {
  const Home = counted();
  const { get, warnings } = await inProcess(t, { controllers: [Home], middlewares: [middleware] }, config);
  return [(await get('/')).statusCode, Home.calls, ...warnings];
}

const skipped = (name: string) => [200, 1, `GET /: Middleware ${name} did not call next() within 5 ms. It is skipped.`];
const rejected = (name: string) => [
  503,
  0,
  `GET /: Middleware ${name} did not call next() within 5 ms. The request gets 503.`,
];

it('the default timeout is 4 seconds', () => {
  assert.equal(new HttpModule().config.middlewareTimeout, 4000);
});

it('the warning for a factory that was listed without being called says to call it', async (t) => {
  const makeGuard = () => mark('guard');
  const [, , warning] = await outcome(t, httpMiddleware.for(makeGuard).timeout(5));
  assert.match(String(warning), /makeGuard did not call next\(\).* It returned a function: .* call it/);
});

it('stalled middleware is skipped, unless its promise is still pending', async (t) => {
  assert.deepEqual(await outcome(t, stalled.timeout(5)), skipped('stalled'));
  assert.deepEqual(await outcome(t, httpMiddleware.for(async function settled() {}).timeout(5)), skipped('settled'));
  assert.deepEqual(await outcome(t, pending.timeout(5)), rejected('pending'));
});

it("'reject' always answers 503, and 'continue' always goes on", async (t) => {
  assert.deepEqual(await outcome(t, stalled.timeout(5, 'reject')), rejected('stalled'));
  assert.deepEqual(await outcome(t, pending.timeout(5, 'continue')), skipped('pending'));
});

it("the app's options hold for middleware that has none of its own", async (t) => {
  const config = { middlewareTimeout: 5, onMiddlewareTimeout: 'reject' } as const;
  assert.deepEqual(await outcome(t, stalled, config), rejected('stalled'));
  assert.deepEqual(await outcome(t, stalled.timeout(5, 'continue'), config), skipped('stalled'));
  const slow = httpMiddleware.for((_request, _response, next) => sleep(30).then(next));
  assert.deepEqual(await outcome(t, slow.timeout(Infinity), config), [200, 1]);
});

it('after a timeout, a late next() is ignored and a late answer does not throw', async (t) => {
  for (const [action, calls] of [
    ['reject', 0],
    ['continue', 1],
  ] as const) {
    const Home = counted();
    let late!: { response: HttpResponse; next: HttpNext };
    const middleware = httpMiddleware.for((_request, response, next) => void (late = { response, next }));
    const { get, warnings } = await inProcess(t, { controllers: [Home], middlewares: [middleware.timeout(1, action)] });
    await get('/');
    late.response.setHeader('late', '1').writeHead(401).end('late');
    late.next();
    assert.deepEqual([Home.calls, warnings.length], [calls, 1]);
  }
});

it('after a skip, a late next(error) still stops an action that has not started', async (t) => {
  const Home = counted();
  let refuse!: HttpNext;
  const middlewares = [
    httpMiddleware.for((_request, _response, next) => void (refuse = next)).timeout(1),
    httpMiddleware.for((_request, _response, next) => (refuse(new HttpAccessDeniedError()), next())),
  ];
  const { get } = await inProcess(t, { controllers: [Home], middlewares });
  assert.deepEqual([(await get('/')).statusCode, Home.calls], [403, 0]);
});

it('stalled error middleware is skipped, and the error is still answered', async (t) => {
  const stalls: HttpErrorMiddlewareFunction = (_error, _request, _response, _next) => {};
  const middlewares = [httpMiddleware.for(stalls).timeout(1), () => Promise.reject(new HttpAccessDeniedError())];
  assert.equal((await (await inProcess(t, { middlewares })).get('/')).statusCode, 403);
});

it('the clock stops once the response has begun', async (t) => {
  const streams = httpMiddleware.for(async (_request, response) => {
    response.write('a');
    await sleep(30);
    response.end('b');
  });
  assert.deepEqual(await outcome(t, streams.timeout(5)), [200, 0]);
});

it('the clock pauses while the body is being read, and runs again afterwards', async (t) => {
  const reading = gate();
  const reads = httpMiddleware.for((request) => (request.on('data', () => {}), reading.open()));
  const { url, warnings } = await served(t, { middlewares: [reads.timeout(5, 'reject')] });
  const line = await dial(url);
  line.socket.write('POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\na');
  await reading.opened;
  await sleep(40);
  assert.deepEqual([line.received, warnings], ['', []]);
  line.socket.write('b');
  await until(() => line.received.startsWith('HTTP/1.1 503'));
});

it('the time that was spent before the body was read still counts after it', async (t) => {
  let now = 0;
  t.mock.method(performance, 'now', () => now);
  const reads = httpMiddleware.for(async (request) => {
    await sleep(1);
    now += 3_600_000;
    request.on('data', () => {});
  });
  const { request } = await inProcess(t, { middlewares: [reads.timeout(3_600_000, 'reject')] });
  assert.equal((await request(HttpRequest.POST('/').body('a'))).statusCode, 503);
});

it('middleware whose promise never settles leaks no scope', async (t) => {
  class Held {}
  const { count, provider } = countedScopes(Held);
  class Hangs {
    constructor(_held: Held) {}
    execute(request: HttpRequest, response: HttpResponse, next: HttpNext) {
      if (request.path === '/answers') response.end();
      if (request.path === '/passes') setImmediate(next);
      return new Promise(() => {});
    }
  }
  const providers = [provider, { provide: Hangs, scope: 'http' }];
  const { get } = await inProcess(t, { providers, middlewares: [httpMiddleware.for(Hangs).timeout(20)] });
  for (const path of ['/answers', '/passes', '/stalls']) await get(path);
  await until(() => count.disposed === 3);
});

it('a request whose middleware calls next() at once makes no timer and no promise', async (t) => {
  const made: string[] = [];
  const hook = createHook({ init: (_id, type) => void made.push(type) });
  class Last {
    @http.GET('/:id')
    action(id: number, _request: HttpRequest) {
      return id;
    }
  }
  const measure = httpMiddleware.for((_request, _response, next) => {
    hook.enable();
    next();
    hook.disable();
  });
  const { get } = await inProcess(t, { controllers: [Last], middlewares: [measure, mark('a'), mark('b')] });
  // The first response makes Node start the timer of its Date header, and a test may meet that every second.
  const counts = [];
  for (let round = 0; round < 5; round++, made.length = 0) {
    assert.equal((await get('/7')).json, 7);
    counts.push(made.filter((type) => type === 'Timeout' || type === 'PROMISE').length);
  }
  assert.equal(Math.min(...counts), 0);
});

it('middleware that has no name is named by its place', async (t) => {
  class Stalls {
    @http.GET('/')
    @http.middleware(() => {})
    action() {}
  }
  const definition = { controllers: [Stalls], middlewares: [mark('a'), () => {}] };
  const { get, warnings } = await inProcess(t, definition, { middlewareTimeout: 1 });
  await get('/');
  assert.match(warnings.join(), /\(anonymous, entry 2 of root\) did not.*\(anonymous, on Stalls\.action\) did not/);
});

it("a skipped guard's late refusal breaks a response off, and its late headers do not", async (t) => {
  const download = async (wake: (response: HttpResponse) => unknown) => {
    class Files {
      @http.GET('/')
      async *file(response: HttpResponse) {
        response.status(206);
        yield 'a';
        await until(() => response.headersSent);
        wake(response);
        yield 'b';
      }
    }
    return (await inProcess(t, { controllers: [Files], middlewares: [stalled.timeout(1)] })).get('/');
  };
  const refusals: ((response: HttpResponse) => unknown)[] = [
    (response) => response.status(401).json('no'),
    (response) => response.writeHead(401).end(),
    (response) => Object.assign(response, { statusCode: 401 }).end('no'),
  ];
  for (const refuse of refusals) await assert.rejects(download(refuse), { code: 'ECONNRESET' });
  assert.equal((await download((response) => response.setHeader('late', '1'))).bodyString, 'ab');
});

it('a fault is still logged when its error middleware times out with 503', async (t) => {
  const hangs: HttpErrorMiddlewareFunction = (_error, _request, _response, _next) => new Promise(() => {});
  const middlewares = [httpMiddleware.for(hangs).timeout(1), () => Promise.reject(new Error('root cause'))];
  const { get, errors } = await inProcess(t, { middlewares });
  assert.deepEqual([(await get('/')).statusCode, errors.length], [503, 1]);
  assert.match(errors[0], /root cause/);
});

it("once an earlier error is being answered, a stalled middleware's timeout changes nothing", async (t) => {
  const failsLate = httpMiddleware.for((_request, _response, next) => (next(), Promise.reject(new Error('late'))));
  const explain: HttpErrorMiddlewareFunction = (_error, _request, response, _next) =>
    sleep(30).then(() => response.sendStatus(403));
  const { get, warnings } = await inProcess(t, { middlewares: [failsLate, stalled.timeout(5, 'reject'), explain] });
  assert.deepEqual([(await get('/')).statusCode, warnings], [403, []]);
});
