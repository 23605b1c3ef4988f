import assert from 'node:assert/strict';
import { it, type TestContext } from 'node:test';
import { http, HttpRequest, type HttpConfig, type HttpMiddlewareFunction, type HttpQuery } from 'mortise/http';
import { inProcess } from './support.js';

async function answer(
  t: TestContext,
  middleware: HttpMiddlewareFunction,
  request = HttpRequest.GET('/'),
  config: Partial<HttpConfig> = {},
) {
  return (await inProcess(t, { middlewares: [middleware] }, config)).request(request);
}

it('forwarded headers count only as far as trustProxy says', async (t) => {
  const request = HttpRequest.GET('/').headers({
    host: '[::1]:80',
    'x-forwarded-for': '192.0.2.1, 10.0.0.7',
    'x-forwarded-proto': 'https, http',
    'x-forwarded-host': 'shop.example:443',
  });
  const echo: HttpMiddlewareFunction = ({ ip, protocol, secure, hostname, app }, response) =>
    response.json([ip, protocol, secure, hostname, app.get('trust proxy')]);
  const direct = ['http', false, '[::1]'];
  const proxied = ['https', true, 'shop.example'];
  const cases: [HttpConfig['trustProxy'], ...unknown[]][] = [
    [false, '127.0.0.1', ...direct],
    ['10.0.0.0/8', '127.0.0.1', ...direct],
    [1, '10.0.0.7', ...proxied],
    [['loopback'], '10.0.0.7', ...proxied],
    ['loopback, 10.0.0.0/8', '192.0.2.1', ...proxied],
    [true, '192.0.2.1', ...proxied],
  ];
  for (const [trustProxy, ...expected] of cases) {
    assert.deepEqual((await answer(t, echo, request, { trustProxy })).json, [...expected, trustProxy]);
  }
});

it('get reads a header in any case, and nothing that the headers inherit', async (t) => {
  const echo: HttpMiddlewareFunction = (request, response) =>
    response.json([request.get('X-A'), request.header('Referrer'), request.get('constructor')]);
  assert.deepEqual((await answer(t, echo, HttpRequest.GET('/').headers({ 'x-a': 1, referer: '/b' }))).json, [
    '1',
    '/b',
    null,
  ]);
});

it('an action gets what middleware wrote into query, params and locals', async (t) => {
  class Echo {
    @http.GET('/:id')
    echo(id: string, a: HttpQuery<string>, b: HttpQuery<string>, request: HttpRequest) {
      return [id, a, b, request.res.locals.user];
    }
  }
  const change: HttpMiddlewareFunction = (request, response, next) => {
    request.query.a = 'changed';
    request.query = { ...request.query, b: 'replaced' };
    request.params.id += '!';
    response.locals.user = 'ada';
    next();
  };
  const { get } = await inProcess(t, { controllers: [Echo], middlewares: [change] });
  assert.deepEqual((await get('/7?a=1&b=2')).json, ['7!', 'changed', 'replaced', 'ada']);
});

it('send picks a type by what it is given', async (t) => {
  const cases = [
    ['<p>', 'text/html; charset=utf-8', '<p>'],
    [Buffer.from('a'), 'application/octet-stream', 'a'],
    [{ a: 1 }, 'application/json; charset=utf-8', '{"a":1}'],
    [undefined, undefined, ''],
  ];
  for (const [body, ...expected] of cases) {
    const response = await answer(t, (_request, outgoing) => outgoing.send(body));
    assert.deepEqual([response.getHeader('Content-Type'), response.bodyString], expected);
  }
});

it('set, get, append and redirect work as in Express', async (t) => {
  const response = await answer(t, (_request, outgoing) => {
    outgoing
      .set({ a: 1 })
      .append('a', ['2', '3'])
      .header('b', String(outgoing.get('A')));
    outgoing.redirect(303, '/next page');
  });
  const { a, b, location } = response.headers;
  assert.deepEqual([response.statusCode, a, b, location], [303, '1, 2, 3', '1,2,3', '/next%20page']);
});

it('cookie takes milliseconds and escapes its value, and clearCookie expires it', async (t) => {
  const response = await answer(t, (_request, outgoing) =>
    outgoing
      .cookie('a', 'x;\ny', { maxAge: 60_000, httpOnly: true })
      .clearCookie('b', { path: '/in', maxAge: 5 })
      .end(),
  );
  const [set, cleared] = response.headers['set-cookie']!;
  assert.match(set, /^a=x%3B%0Ay; Max-Age=60; Path=\/; Expires=.*GMT; HttpOnly$/);
  assert.equal(cleared, 'b=; Path=/in; Expires=Thu, 01 Jan 1970 00:00:00 GMT');
});

it('a bad status, and a signed cookie with no secret, are faults that name the cause', async (t) => {
  const misuse: HttpMiddlewareFunction = (request, response) =>
    request.path === '/status' ? response.status(42) : response.cookie('a', 'b', { signed: true });
  const { get, errors } = await inProcess(t, { middlewares: [misuse] });
  assert.deepEqual([(await get('/status')).statusCode, (await get('/cookie')).statusCode], [500, 500]);
  assert.match(errors.join(), /from 100 to 999, not 42[^]*cookieParser\(secret\)/);
});
