import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { it, type TestContext } from 'node:test';
import { gzipSync } from 'node:zlib';
import { HtmlResponse, http, HttpError, HttpNotFoundError, HttpRequest, HttpResponse } from 'mortise/http';
import { HttpUnauthorizedError, JSONResponse, Redirect } from 'mortise/http';
import type { HttpErrorMiddlewareFunction } from 'mortise/http';
import { inProcess, listening } from './support.js';

const JSON_TYPE = 'application/json; charset=utf-8';
const BYTES = 'application/octet-stream';

async function answer(t: TestContext, action: (response: HttpResponse) => unknown, request = HttpRequest.GET('/')) {
  class Controller {
    @http.GET('/')
    run(response: HttpResponse) {
      return action(response);
    }
  }
  const app = await inProcess(t, { controllers: [Controller] });
  return Object.assign(await app.request(request), { errors: app.errors });
}

const fail = (error: unknown) => () => Promise.reject(error);
async function* letters() {
  yield* ['a', 'b'];
}

const results: [string, (response: HttpResponse) => unknown, number, string | undefined, string][] = [
  ['an object is JSON', () => ({ é: 1 }), 200, JSON_TYPE, '{"é":1}'],
  ['a promise is awaited', async () => [1], 200, JSON_TYPE, '[1]'],
  ['a string is JSON too', () => '<b>', 200, JSON_TYPE, '"<b>"'],
  ['0 is a value', () => 0, 200, JSON_TYPE, '0'],
  ['false is a value', () => false, 200, JSON_TYPE, 'false'],
  ['undefined is an empty 200', () => undefined, 200, undefined, ''],
  ['null is an empty 200', () => null, 200, undefined, ''],
  ['bytes go raw', () => Buffer.from('ab'), 200, BYTES, 'ab'],
  ['an ArrayBuffer goes raw', () => new Uint8Array([97]).buffer, 200, BYTES, 'a'],
  ['a stream goes raw', () => Readable.from(['a', 'b']), 200, BYTES, 'ab'],
  ['a web stream goes raw', () => new Blob(['ab']).stream(), 200, BYTES, 'ab'],
  ['an async generator goes raw', letters, 200, BYTES, 'ab'],
  ['an iterable object literal goes raw', () => ({ [Symbol.asyncIterator]: letters }), 200, BYTES, 'ab'],
  ["a web stream's iterator goes raw", () => new Blob(['ab']).stream().values(), 200, BYTES, 'ab'],
  ['a Blob has its own type', () => new Blob(['ab'], { type: 'text/csv' }), 200, 'text/csv', 'ab'],
  ['an earlier status is kept', (response) => (response.status(201), {}), 201, JSON_TYPE, '{}'],
  ['a 204 has no body', (response) => (response.status(204), {}), 204, undefined, ''],
  ['the response itself is no body', (response) => response.status(202), 202, undefined, ''],
  [
    'a string under a text type is sent as it is',
    (r) => (r.set('content-type', 'text/csv'), 'a'),
    200,
    'text/csv',
    'a',
  ],
  [
    'an earlier JSON type is kept',
    (r) => (r.set('content-type', 'application/x+json'), 'a'),
    200,
    'application/x+json',
    '"a"',
  ],
  ['HtmlResponse is HTML', () => new HtmlResponse('<b>', 410), 410, 'text/html; charset=utf-8', '<b>'],
  ['JSONResponse takes a status', () => new JSONResponse(null).status(201), 201, JSON_TYPE, 'null'],
  ['an action may end the response itself', (response) => (response.end('a'), 'ignored'), 200, undefined, 'a'],
  ['an action may pipe into the response', (r) => void Readable.from(letters()).pipe(r), 200, undefined, 'ab'],
  ['an action that began the response ends it', (r) => void r.write('a', () => r.end('b')), 200, undefined, 'ab'],
  ['HttpError gives its status', fail(new HttpError('Tea', 418)), 418, JSON_TYPE, '{"message":"Tea"}'],
  [
    'a named error has a default message',
    fail(new HttpUnauthorizedError()),
    401,
    JSON_TYPE,
    '{"message":"Unauthorized"}',
  ],
  [
    'an exposed error is answered',
    fail({ expose: true, statusCode: 409, message: 'No' }),
    409,
    JSON_TYPE,
    '{"message":"No"}',
  ],
];

for (const [rule, action, ...expected] of results) {
  it(rule, async (t) => {
    const response = await answer(t, action);
    assert.deepEqual([response.statusCode, response.getHeader('content-type'), response.bodyString], expected);
    assert.deepEqual(response.errors, []);
  });
}

it('anything else is logged, and gives a 500 that leaks nothing', async (t) => {
  const circular: Record<string, unknown> = {};
  circular.secret = circular;
  const faults = [
    fail(new Error('secret')),
    fail('secret'),
    fail(Object.assign(new Error('secret'), { status: 404 })),
    fail({ expose: true, status: 200, message: 'secret' }),
    () => circular,
  ];
  for (const fault of faults) {
    const { statusCode, json, errors } = await answer(t, fault, HttpRequest.GET('/?token=hidden'));
    assert.deepEqual([statusCode, json, errors.length], [500, { message: 'Internal Server Error' }, 1]);
    assert.match(errors[0], /secret[^]*GET \/ failed$/);
  }
  assert.equal((await answer(t, fail(undefined))).statusCode, 500);
});

it('an error drops the headers of the body that was planned, and keeps the others', async (t) => {
  const response = await answer(t, (outgoing) => {
    outgoing.set({ 'content-type': 'image/png', 'content-length': 9000, etag: 'a', 'x-trace': 'kept' });
    throw new HttpNotFoundError('Gone');
  });
  assert.deepEqual([response.json, response.getHeader('content-type')], [{ message: 'Gone' }, JSON_TYPE]);
  assert.deepEqual([response.getHeader('etag'), response.getHeader('x-trace')], [undefined, 'kept']);
});

it('HttpError refuses a status that is no error', () => {
  assert.throws(() => new HttpError('Fine', 200), RangeError);
  assert.equal(new HttpNotFoundError().name, 'HttpNotFoundError');
});

it('a redirect keeps escapes, and escapes line breaks', async (t) => {
  const plain = await answer(t, () => Redirect.toUrl('/a%20b?c=é').header('x-why', 'moved'));
  assert.deepEqual(
    [plain.statusCode, plain.headers.location, plain.headers['x-why']],
    [302, '/a%20b?c=%C3%A9', 'moved'],
  );
  const broken = await answer(t, () => Redirect.toUrl('/a\r\nSet-Cookie: b=c\ud800', 301));
  assert.deepEqual([broken.statusCode, broken.headers.location], [301, '/a%0D%0ASet-Cookie:%20b=c%EF%BF%BD']);
  assert.equal(broken.getHeader('set-cookie'), undefined);
});

it('a line break in a header value or a status text gives a 500, and no header', async (t) => {
  const value = 'a\r\nSet-Cookie: b=c';
  const actions = [
    (response: HttpResponse) => response.set('x-name', value),
    (response: HttpResponse) => response.cookie('name', 'v', { path: value }),
    (response: HttpResponse) => void (response.statusMessage = value),
    () => new JSONResponse({}).header('x-name', value),
  ];
  for (const action of actions) {
    const { statusCode, headers, errors } = await answer(t, action);
    assert.deepEqual([statusCode, headers['set-cookie'], errors.length], [500, undefined, 1]);
  }
});

it('a stream that fails before its first byte gives a 500, and so does one of objects', async (t) => {
  const failing = new Readable({ read: () => void failing.destroy(new Error('secret')) });
  for (const stream of [failing, Readable.from([{ not: 'bytes' }])]) {
    const { statusCode, json, errors } = await answer(t, () => stream);
    assert.deepEqual([statusCode, json, errors.length], [500, { message: 'Internal Server Error' }, 1]);
    assert.ok(stream.destroyed);
  }
});

it('a stream that fails half way breaks the response off', async (t) => {
  async function* failing() {
    yield 'a';
    throw new Error('disk');
  }
  await assert.rejects(answer(t, failing), { code: 'ECONNRESET' });
});

it('a stream that is not sent is destroyed', async (t) => {
  const [forHead, tooLate] = [new Readable({ read() {} }), new Readable({ read() {} })];
  await answer(t, () => forHead, HttpRequest.HEAD('/'));
  await answer(t, (response) => (response.end(), tooLate));
  assert.deepEqual([forHead.destroyed, tooLate.destroyed], [true, true]);
});

it('a write after the end does not end the process', async (t) => {
  const { bodyString, errors } = await answer(t, (response) => response.end('a').end('b'));
  assert.equal(bodyString, 'a');
  assert.match(errors[0], /write after end/);
});

it('an error that is returned counts as thrown', async (t) => {
  const meant = await answer(t, () => new HttpNotFoundError('Gone fishing'));
  assert.deepEqual([meant.statusCode, meant.json], [404, { message: 'Gone fishing' }]);
  const fault = await answer(t, () => Object.assign(new Error('no'), { password: 'hunter2' }));
  assert.deepEqual([fault.statusCode, fault.json, fault.errors.length], [500, { message: 'Internal Server Error' }, 1]);
});

it('a Response gives its status, headers and body', async (t) => {
  const headers: [string, string][] = [
    ['set-cookie', 'a=1'],
    ['set-cookie', 'b=2'],
  ];
  const made = await answer(t, () => Response.json([1], { status: 201, headers }));
  assert.deepEqual([made.statusCode, made.json, made.getHeader('set-cookie')], [201, [1], ['a=1', 'b=2']]);
  assert.equal((await answer(t, () => new Response(null, { status: 204 }))).statusCode, 204);
});

it('a fetched Response is passed on without the encoding that fetch has undone', async (t) => {
  const upstream = createServer((_request, response) =>
    response.setHeader('content-encoding', 'gzip').end(gzipSync('abc')),
  );
  const url = await listening(t, upstream);
  const passed = await answer(t, () => fetch(url));
  assert.deepEqual([passed.bodyString, passed.getHeader('content-encoding')], ['abc', undefined]);
});

async function withErrorMiddleware(t: TestContext, action: () => unknown, handle: (response: HttpResponse) => unknown) {
  class Controller {
    @http.GET('/')
    run() {
      return action();
    }
  }
  const middleware: HttpErrorMiddlewareFunction = (_error, _request, response, _next) => handle(response);
  return inProcess(t, { controllers: [Controller], middlewares: [middleware] });
}

async function* failsHalfWay() {
  yield 'a';
  throw new Error('disk');
}

it('an answer from error middleware is never added to a response that has begun', async (t) => {
  const answers: ((response: HttpResponse) => unknown)[] = [
    (response) => response.status(500).json({}),
    (response) => response.json({}),
    (response) => response.send('sorry'),
    (response) => response.sendStatus(500),
    (response) => response.redirect('/sorry'),
    (response) => response.status(500).end(),
    (response) => setImmediate(() => response.writeHead(500).end('sorry')),
  ];
  for (const handle of answers) {
    const { get, errors } = await withErrorMiddleware(t, failsHalfWay, handle);
    await assert.rejects(get('/'), { code: 'ECONNRESET' }, String(handle));
    assert.deepEqual([errors.length, errors[0].includes('disk')], [1, true], String(handle));
  }
});

it('error middleware may finish a response that has begun, with write and end', async (t) => {
  const { get } = await withErrorMiddleware(t, failsHalfWay, (response) => response.end(', failed'));
  assert.equal((await get('/')).bodyString, 'a, failed');
});

it("error middleware's answer has none of the headers of a stream that failed before its first byte", async (t) => {
  const body = () => new ReadableStream({ pull: fail(new Error('disk')) });
  const headers = { 'content-type': 'image/png', 'content-encoding': 'gzip' };
  for (const action of [body, () => new Response(body(), { headers })]) {
    const { get } = await withErrorMiddleware(t, action, (response) => response.status(502).json({}));
    const response = await get('/');
    assert.deepEqual(
      [response.statusCode, response.getHeader('content-type'), response.getHeader('content-encoding')],
      [502, JSON_TYPE, undefined],
    );
  }
});
