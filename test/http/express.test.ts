import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { it } from 'node:test';
import { gunzipSync, gzipSync } from 'node:zlib';
import compression from 'compression';
import cookieParser from 'cookie-parser';
import cors from 'cors';
import { doubleCsrf } from 'csrf-csrf';
import express from 'express';
import { rateLimit } from 'express-rate-limit';
import session from 'express-session';
import { body, query, validationResult } from 'express-validator';
import helmet from 'helmet';
import { createProxyMiddleware } from 'http-proxy-middleware';
import morgan from 'morgan';
import { http, httpMiddleware, HttpRequest, HttpResponse, HttpUnauthorizedError } from 'mortise/http';
import type { HttpBody, HttpMiddlewareFunction, HttpQuery } from 'mortise/http';
import multer from 'multer';
import { Passport } from 'passport';
import { Strategy } from 'passport-local';
import { pinoHttp } from 'pino-http';
import serveStatic from 'serve-static';
import { exact, inProcess, listening, postJson, served, until } from './support.js';

declare module 'express-session' {
  interface SessionData {
    visits: number;
  }
}

const LONG = 'mortise '.repeat(100_000);

class Notes {
  @http.GET('/notes/:id')
  show(id: number) {
    return { id };
  }

  @http.POST('/notes')
  add(note: HttpBody<{ title: string; stars?: number }>) {
    return note;
  }

  @http.GET('/long')
  long() {
    return LONG;
  }

  @http.GET('/stream')
  stream(response: HttpResponse) {
    response.set('content-type', 'text/plain');
    return Readable.from([LONG, LONG, LONG]);
  }
}
const controllers = [Notes];

const cookiesOf = (response: Response) =>
  response.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
const sessions = () => session({ secret: 'for tests', resave: false, saveUninitialized: false });

it('compression gzips a result, and a stream under backpressure', async (t) => {
  const { url } = await served(t, { controllers, middlewares: [compression()] });
  const headers = { 'accept-encoding': 'gzip' };
  assert.equal(gunzipSync((await exact(url, '/long', { headers })).body).toString(), `"${LONG}"`);
  assert.equal(gunzipSync((await exact(url, '/stream', { headers })).body).toString(), LONG.repeat(3));
  assert.equal((await exact(url, '/notes/1', { headers })).text, '{"id":1}');
});

it('cors answers a preflight for one controller, and marks its answers and errors', async (t) => {
  const origin = 'https://app.example';
  const { call } = await served(t, {
    controllers,
    middlewares: [httpMiddleware.for(cors({ origin: [origin] })).forControllers(Notes)],
  });
  const allowed = (response: Response) => [response.status, response.headers.get('access-control-allow-origin')];
  const preflight = await call('/notes', {
    method: 'OPTIONS',
    headers: { origin, 'access-control-request-method': 'POST' },
  });
  assert.deepEqual(allowed(preflight), [204, origin]);
  assert.deepEqual(allowed(await call('/notes/x', { headers: { origin } })), [400, origin]);
  assert.deepEqual(allowed(await call('/notes/1', { headers: { origin: 'https://other.example' } })), [200, null]);
});

it('helmet sets its headers, on a 404 too', async (t) => {
  const { call } = await served(t, { controllers, middlewares: [helmet()] });
  for (const path of ['/notes/1', '/none']) {
    assert.match((await call(path)).headers.get('content-security-policy')!, /default-src 'self'/);
  }
});

it('morgan and pino-http log the request as it was answered', async (t) => {
  const lines: string[] = [];
  const stream = { write: (line: string) => void lines.push(line) };
  const middlewares = [
    morgan(':remote-addr :method :url :status :res[content-length]', { stream }),
    pinoHttp({}, stream),
  ];
  await (await served(t, { controllers, middlewares })).call('/notes/7?a=b');
  await until(() => lines.length === 2);
  const [plain, json] = lines.sort();
  assert.equal(plain, '127.0.0.1 GET /notes/7?a=b 200 8\n');
  const { req, res } = JSON.parse(json);
  assert.deepEqual([req.url, req.query, req.params, res.statusCode], ['/notes/7?a=b', { a: 'b' }, { id: '7' }, 200]);
});

it('express.json and express.urlencoded parse the body, which is then validated, and their errors keep their status', async (t) => {
  const { call } = await served(t, { controllers, middlewares: [express.json({ limit: 100 }), express.urlencoded()] });
  const zipped = { ...postJson(0, { 'content-encoding': 'gzip' }), body: gzipSync('{"title":"a","admin":true}') };
  assert.deepEqual(await (await call('/notes', zipped)).json(), { title: 'a' });
  const form = { method: 'POST', body: new URLSearchParams({ title: 'a', stars: '3' }) };
  assert.deepEqual(await (await call('/notes', form)).json(), { title: 'a', stars: 3 });
  assert.equal((await call('/notes', postJson({ title: 1 }))).status, 400);
  assert.equal((await call('/notes', { ...postJson(0), body: '{' })).status, 400);
  assert.equal((await call('/notes', postJson({ title: LONG.slice(0, 200) }))).status, 413);
});

it('cookie-parser reads the signed and JSON cookies that a response sets', async (t) => {
  class Jar {
    @http.GET('/')
    jar(request: HttpRequest, response: HttpResponse) {
      response.cookie('user', 'ada', { signed: true }).cookie('cart', { items: 2 });
      return [Reflect.get(request, 'signedCookies'), Reflect.get(request, 'cookies')];
    }
  }
  const { call } = await served(t, { controllers: [Jar], middlewares: [cookieParser('for tests')] });
  const cookie = cookiesOf(await call('/'));
  assert.deepEqual(await (await call('/', { headers: { cookie } })).json(), [{ user: 'ada' }, { cart: { items: 2 } }]);
  const [altered] = (await (
    await call('/', { headers: { cookie: cookie.replace('ada', 'eve') } })
  ).json()) as unknown[];
  assert.deepEqual(altered, { user: false });
});

it('express-session keeps a session between requests', async (t) => {
  class Visits {
    @http.GET('/')
    count({ session: data }: HttpRequest) {
      return (data.visits = (data.visits ?? 0) + 1);
    }
  }
  const { call } = await served(t, { controllers: [Visits], middlewares: [compression(), sessions()] });
  const first = await call('/');
  assert.equal(await first.json(), 1);
  assert.equal(await (await call('/', { headers: { cookie: cookiesOf(first) } })).json(), 2);
  assert.equal(await (await call('/')).json(), 1);
});

it('express-rate-limit counts each client behind a proxy apart', async (t) => {
  const complaints = t.mock.method(console, 'error');
  const { call } = await served(t, { controllers, middlewares: [rateLimit({ limit: 1 })] }, { trustProxy: 1 });
  const from = (client: string) => call('/notes/1', { headers: { 'x-forwarded-for': client } });
  const [first, second, other] = [await from('192.0.2.1'), await from('192.0.2.1'), await from('192.0.2.2')];
  assert.deepEqual([first.status, second.status, other.status], [200, 429, 200]);
  assert.match(await second.text(), /Too many requests/);
  assert.equal(complaints.mock.callCount(), 0);
});

it('multer takes an upload, and its fields become the body', async (t) => {
  const storage = new AsyncLocalStorage<string>();
  class Uploads {
    @http.POST('/')
    @http.middleware((_request, _response, next) => storage.run('traced', next))
    @http.middleware(multer().single('file'))
    upload(fields: HttpBody<{ pages: number }>, { file }: HttpRequest) {
      return [fields, file?.originalname, file?.size, storage.getStore()];
    }
  }
  const form = new FormData();
  form.set('pages', '3');
  form.set('file', new Blob([LONG]), 'book.txt');
  const response = await (await served(t, { controllers: [Uploads] })).call('/', { method: 'POST', body: form });
  assert.deepEqual(await response.json(), [{ pages: 3 }, 'book.txt', LONG.length, 'traced']);
});

it('serve-static serves files under a mount, with ranges and redirects, and passes the rest on', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'mortise-static-'));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'a b.txt'), 'abcdef');
  const { call } = await served(t, {
    controllers,
    middlewares: [httpMiddleware.for(serveStatic(folder)).mount('/notes')],
  });
  assert.equal(await (await call('/notes/a%20b.txt', { headers: { range: 'bytes=1-2' } })).text(), 'bc');
  assert.equal((await call('/notes')).headers.get('location'), '/notes/');
  assert.deepEqual(await (await call('/notes/1')).json(), { id: 1 });
  assert.equal((await call('/a%20b.txt')).status, 404);
});

it('passport logs a user in with a local strategy, and keeps them in the session', async (t) => {
  const passport = new Passport();
  passport.use(new Strategy((name, password, done) => done(null, password === 'open sesame' && { name })));
  passport.serializeUser((user, done) => done(null, user));
  passport.deserializeUser((user: Express.User, done) => done(null, user));
  class Account {
    @http.POST('/login')
    @http.middleware(passport.authenticate('local', { successRedirect: '/me' }))
    login() {}

    @http.GET('/me')
    me(request: HttpRequest) {
      if (!request.isAuthenticated()) throw new HttpUnauthorizedError();
      return request.user;
    }
  }
  const middlewares = [express.json(), sessions(), passport.initialize(), passport.session()];
  const { call } = await served(t, { controllers: [Account], middlewares });
  assert.equal((await call('/login', postJson({ username: 'ada', password: 'wrong' }))).status, 401);
  assert.equal((await call('/me')).status, 401);
  const login = await call('/login', postJson({ username: 'ada', password: 'open sesame' }));
  assert.deepEqual([login.status, login.headers.get('location'), await login.text()], [302, '/me', '']);
  assert.deepEqual(await (await call('/me', { headers: { cookie: cookiesOf(login) } })).json(), { name: 'ada' });
});

it('csrf-csrf refuses a write without its token', async (t) => {
  const { doubleCsrfProtection } = doubleCsrf({ getSecret: () => 'for tests', getSessionIdentifier: () => 'ada' });
  class Token {
    @http.GET('/token')
    token(request: HttpRequest) {
      return Reflect.get(request, 'csrfToken')();
    }
  }
  const { call } = await served(t, {
    controllers: [Notes, Token],
    middlewares: [cookieParser(), doubleCsrfProtection],
  });
  const issued = await call('/token');
  const cookie = cookiesOf(issued);
  const refused = await call('/notes', postJson({ title: 'a' }, { cookie }));
  assert.deepEqual([refused.status, await refused.json()], [403, { message: 'invalid csrf token' }]);
  const token = (await issued.json()) as string;
  assert.equal((await call('/notes', postJson({ title: 'a' }, { cookie, 'x-csrf-token': token }))).status, 200);
});

it('express-validator checks and cleans the body and the query', async (t) => {
  class Signup {
    @http.POST('/')
    @http.middleware(express.json(), body('email').trim().isEmail(), query('plan').toLowerCase())
    signup(form: HttpBody<{ email: string }>, plan: HttpQuery<'free'>, request: HttpRequest) {
      return [form.email, plan, Object.keys(validationResult(request).mapped())];
    }
  }
  const { call } = await served(t, { controllers: [Signup] });
  const send = async (email: string) => (await call('/?plan=FREE', postJson({ email }))).json();
  assert.deepEqual(await send(' ada@shop.example '), ['ada@shop.example', 'free', []]);
  assert.deepEqual(await send('ada'), ['ada', 'free', ['email']]);
});

it('http-proxy-middleware forwards to a second server', async (t) => {
  const upstream = createServer(async (request, response) => {
    response.writeHead(201).end(`${request.method} ${request.url} ${await text(request)}`);
  });
  const proxy = httpMiddleware.for(createProxyMiddleware({ target: await listening(t, upstream) })).mount('/old');
  const { call } = await served(t, { controllers, middlewares: [proxy] });
  const response = await call('/old/orders?a=b', postJson([1]));
  assert.deepEqual([response.status, await response.text()], [201, 'POST /orders?a=b [1]']);
  assert.equal((await call('/notes/1')).status, 200);
});

it('an Express router runs as middleware', async (t) => {
  const router = express
    .Router()
    .get('/:name', (request, response) => void response.json([request.baseUrl, request.params]));
  const { call } = await served(t, {
    controllers,
    middlewares: [httpMiddleware.for(router).mount('/old'), express.Router()],
  });
  assert.deepEqual(await (await call('/old/ada')).json(), ['/old', { name: 'ada' }]);
  assert.deepEqual(await (await call('/notes/1')).json(), { id: 1 });
});

it('the kernel mounts inside an Express app, and hands back what it has no route for', async (t) => {
  const rewrite: HttpMiddlewareFunction = (request, response, next) => {
    request.query = { ...request.query, seen: 'yes' };
    response.set('ran', [request.baseUrl, request.originalUrl, request.query.seen, response.locals.from].join(' '));
    next();
  };
  const { kernel } = await inProcess(t, { controllers, middlewares: [rewrite] });
  const outer = express().set('query parser', 'extended');
  outer.use(compression(), express.json(), (_request, response, next) => ((response.locals.from = 'express'), next()));
  outer.use('/v2', kernel.handleRequest);
  outer.all('/v2/:rest', (request, response) => {
    response.type('json').send({ query: request.query, rest: request.params.rest, json: request.accepts('json') });
  });
  const url = await listening(t, createServer(outer));

  const added = await fetch(`${url}/v2/notes`, postJson({ title: 'a', admin: true }));
  assert.deepEqual([await added.json(), added.headers.get('ran')], [{ title: 'a' }, '/v2 /v2/notes yes express']);
  assert.equal((await fetch(`${url}/v2/long`)).headers.get('content-encoding'), 'gzip');
  assert.equal((await fetch(`${url}/v2/notes/x`)).status, 400);
  assert.deepEqual(await (await fetch(`${url}/v2/other?a[b]=c`)).json(), {
    query: { a: { b: 'c' } },
    rest: 'other',
    json: 'json',
  });
});

it('a whole Express app works as middleware, and as what a plain server falls back on', async (t) => {
  const legacy = express().get('/old', (request, response) => void response.type('text').send(request.query.a));
  const { call } = await served(t, { controllers, middlewares: [legacy] });
  assert.equal(await (await call('/old?a=b')).text(), 'b');
  assert.deepEqual(await (await call('/notes/1')).json(), { id: 1 });

  const { kernel } = await inProcess(t, { controllers });
  const server = createServer((request, response) =>
    kernel.handleRequest(request, response, () => legacy(request, response)),
  );
  assert.equal(await (await fetch(`${await listening(t, server)}/old?a=c`)).text(), 'c');
});

class Echo {
  @http.GET('/echo/:id')
  echo(id: number, plan: HttpQuery<string>, request: HttpRequest, response: HttpResponse) {
    return [id, plan, request.ip, { ...response.locals }];
  }
}

const forwarded = HttpRequest.GET('/echo/1?plan=FREE').header('x-forwarded-for', '10.0.0.1');

it('an Express app in the chain shares the locals, and leaves the request as it found it', async (t) => {
  const identify: HttpMiddlewareFunction = (_request, response, next) => ((response.locals.user = 'ada'), next());
  const legacy = express().use((_request, response, next) => ((response.locals.seen = response.locals.user), next()));
  const middlewares = [identify, legacy, query('plan').toLowerCase()];
  const { request } = await inProcess(t, { controllers: [Echo], middlewares }, { trustProxy: true });
  assert.deepEqual((await request(forwarded)).json, [1, 'free', '10.0.0.1', { user: 'ada', seen: 'ada' }]);
});

it("another app's kernel in the chain leaves the parameters and trustProxy as it found them", async (t) => {
  const { kernel } = await inProcess(t, { controllers }, { trustProxy: true });
  const { request, get } = await inProcess(t, { controllers: [Echo], middlewares: [kernel.handleRequest] });
  assert.deepEqual((await get('/notes/2')).json, { id: 2 });
  assert.deepEqual((await request(forwarded)).json, [1, 'FREE', '127.0.0.1', {}]);
});
