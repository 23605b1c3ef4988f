import assert from 'node:assert/strict';
import { it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { DependenciesUnmetError, provide } from 'mortise';
import type { Email, integer, MapName, Maximum, MinLength, PositiveNoZero, UUID, Validate } from 'mortise';
import { App, AppModule } from 'mortise/app';
import { http, HttpKernel, httpMiddleware, HttpModule, HttpRequest } from 'mortise/http';
import type { HttpBody, HttpHeader, HttpQueries, HttpQuery, MemoryHttpResponse } from 'mortise/http';
import { z } from 'zod';
import { inProcess } from './support.js';

interface Signup {
  name: string & MinLength<2>;
  email?: Email;
  born?: Date;
  age?: number;
  address?: { zip: integer };
}

class Paging {
  size: integer & Maximum<50> = 10;
  sortBy?: ('name' | 'age') & MapName<'sort_by'>;
}

type Page = HttpQuery<integer & PositiveNoZero>;
const coupon = z.object({ code: z.string().toUpperCase() });

class Inputs {
  @http.GET('/items/:id/:active')
  item(active: boolean, id: integer & PositiveNoZero) {
    return { id, active };
  }

  @http.GET('/search')
  search(
    q: HttpQuery<string>,
    tags?: HttpQuery<number[]>,
    page: Page = 1,
    max?: HttpQuery<number, { name: 'max-hits' }>,
  ) {
    return { q, tags, page, max };
  }

  @http.GET('/list')
  list(paging: HttpQueries<Paging>) {
    return { ...paging, instance: paging instanceof Paging };
  }

  @http.GET('/headers')
  headers(xRetryCount: HttpHeader<integer>, key: HttpHeader<string & MapName<'X-Key'>> | undefined) {
    return { xRetryCount, key };
  }

  @http.POST('/signup')
  signup(body: HttpBody<Signup>) {
    return { ...body, year: body.born?.getUTCFullYear() };
  }

  @http.POST('/any')
  any(body?: HttpBody<unknown>, query?: HttpQueries<Record<string, string>>) {
    return { body, query };
  }

  @http.POST('/coupon')
  coupon(body: HttpBody<z.infer<typeof coupon> & Validate<typeof coupon>>) {
    return body;
  }
}

const controllers = [Inputs];
const post = (path: string, type: string, body: string | Buffer) =>
  HttpRequest.POST(path).header('content-type', type).body(body);

function issues(response: MemoryHttpResponse) {
  assert.equal(response.statusCode, 400);
  return response.json.errors.map(({ path, code }: { path: string; code: string }) => `${path}: ${code}`);
}

it('path parameters are found by name, converted and validated', async (t) => {
  const { get } = await inProcess(t, { controllers });
  assert.deepEqual((await get('/items/7/yes')).json, { id: 7, active: true });
  assert.deepEqual((await get('/items/7x/yes')).json, {
    message: 'The request is not valid',
    errors: [{ path: 'id', code: 'type', message: 'must be a number' }],
  });
  assert.deepEqual(issues(await get('/items/0/maybe')), ['active: type', 'id: positiveNoZero']);
});

it('HttpQuery reads one field, through aliases, with defaults and other names', async (t) => {
  const { get } = await inProcess(t, { controllers });
  assert.deepEqual((await get('/search?q=a+b%26')).json, { q: 'a b&', page: 1 });
  assert.deepEqual((await get('/search?q=&tags=1&tags=2&page=3&max-hits=4')).json, {
    q: '',
    tags: [1, 2],
    page: 3,
    max: 4,
  });
  assert.deepEqual((await get('/search?q=a&tags=1,2&page=')).json, { q: 'a', tags: [1, 2], page: 1 });
  assert.deepEqual(issues(await get('/search?tags=1,x&page=0')), [
    'q: required',
    'tags.1: type',
    'page: positiveNoZero',
  ]);
  assert.deepEqual(issues(await get('/search?q=a&q=b')), ['q: type']);
  assert.deepEqual(issues(await get('/search?q=%E0%A4')), [': malformed']);
});

it('HttpQueries fills a class, with its defaults, and drops what it does not declare', async (t) => {
  const { get, request } = await inProcess(t, { controllers });
  const sorted = await request(HttpRequest.GET('/list').query({ sort_by: 'age', admin: true }));
  assert.deepEqual(sorted.json, { size: 10, sortBy: 'age', instance: true });
  assert.deepEqual(issues(await get('/list?size=51')), ['size: maximum']);
});

it('HttpHeader reads the header that its name or MapName gives', async (t) => {
  const { get, request } = await inProcess(t, { controllers });
  const response = await request(HttpRequest.GET('/headers').headers({ 'X-Retry-Count': 2, 'x-key': 'k' }));
  assert.deepEqual(response.json, { xRetryCount: 2, key: 'k' });
  assert.deepEqual(issues(await get('/headers')), ['x-retry-count: required']);
});

it('a JSON body is validated without converting strings, and undeclared keys are dropped', async (t) => {
  const { request } = await inProcess(t, { controllers });
  const good = await request(HttpRequest.POST('/signup').json({ name: 'Ada', born: '1815-12-10', admin: true }));
  assert.deepEqual(good.json, { name: 'Ada', born: '1815-12-10T00:00:00.000Z', year: 1815 });
  const bad = await request(HttpRequest.POST('/signup').json({ name: 'A', email: 'x', age: '3', address: {} }));
  assert.deepEqual(issues(bad), ['name: minLength', 'email: email', 'age: type', 'address.zip: required']);
  assert.deepEqual(issues(await request(HttpRequest.POST('/signup').json(null))), [': type']);
  assert.deepEqual(issues(await request(HttpRequest.POST('/signup'))), [': required']);
  assert.deepEqual((await request(HttpRequest.POST('/any'))).json, { query: {} });
});

it('a form body is text, and is converted', async (t) => {
  const { request } = await inProcess(t, { controllers });
  assert.deepEqual((await request(HttpRequest.POST('/signup').form({ name: 'Åda', age: 36 }))).json, {
    name: 'Åda',
    age: 36,
  });
  const garbled = await request(post('/signup', 'application/x-www-form-urlencoded', 'name=%C3%28'));
  assert.deepEqual(issues(garbled), [': malformed']);
});

it('a Standard Schema validates a body, and its output is the value', async (t) => {
  const { request } = await inProcess(t, { controllers });
  assert.deepEqual((await request(HttpRequest.POST('/coupon').json({ code: 'abc' }))).json, { code: 'ABC' });
  assert.deepEqual(issues(await request(HttpRequest.POST('/coupon').json({}))), ['code: validate']);
});

it('malformed JSON gets 400, and none of it is echoed', async (t) => {
  const { request, errors } = await inProcess(t, { controllers });
  for (const body of ['{"name": secret', ' ', Buffer.from('"\xff"', 'latin1')]) {
    const response = await request(post('/signup', 'application/json', body));
    assert.deepEqual(issues(response), [': malformed']);
    assert.doesNotMatch(response.bodyString, /secret/);
  }
  assert.deepEqual(errors, []);
});

it('a byte-order mark or a charset changes nothing about what is read', async (t) => {
  const { request } = await inProcess(t, { controllers });
  const text = '{"name":"Åsa"}';
  const bodies: [string, Buffer][] = [
    ['application/json', Buffer.from(`\ufeff${text}`)],
    ['Application/JSON; charset="UTF-8"', Buffer.from(text)],
    ['application/merge-patch+json', Buffer.from(text)],
    ['application/json; charset=iso-8859-1', Buffer.from(text, 'latin1')],
    ['application/json;charset=utf-16le', Buffer.from(text, 'utf16le')],
    ['application/json', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['application/json; charset=utf-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ];
  for (const [type, body] of bodies) {
    assert.deepEqual((await request(post('/signup', type, body))).json, { name: 'Åsa' }, type);
  }
});

it('an unknown media type, charset or encoding gets 415', async (t) => {
  const { request } = await inProcess(t, { controllers });
  const requests = [
    post('/any', 'text/plain', '{}'),
    post('/any', 'application/jsonp', '{}'),
    post('/any', 'application/json; charset=klingon', '{}'),
    post('/any', 'application/json', gzipSync('{}')).header('content-encoding', 'gzip'),
    HttpRequest.POST('/any').body('{}'),
  ];
  for (const one of requests) assert.equal((await request(one)).statusCode, 415);
});

it('a body of exactly the limit is read, and one byte more gets 413', async (t) => {
  const { request } = await inProcess(t, { controllers }, { bodyLimit: 10 });
  assert.equal((await request(HttpRequest.POST('/any').json('12345678'))).statusCode, 200);
  assert.equal((await request(HttpRequest.POST('/any').json('123456789'))).statusCode, 413);
});

it('the default limit is 1 MiB', async (t) => {
  const { request } = await inProcess(t, { controllers });
  assert.equal((await request(HttpRequest.POST('/any').json('x'.repeat(2 ** 20 - 2)))).statusCode, 200);
  assert.equal((await request(HttpRequest.POST('/any').json('x'.repeat(2 ** 20 - 1)))).statusCode, 413);
});

it('deep nesting gets 400, even where any value is welcome', async (t) => {
  const { request } = await inProcess(t, { controllers });
  const nested = (depth: number) => request(post('/any', 'application/json', '['.repeat(depth) + ']'.repeat(depth)));
  assert.equal((await nested(64)).statusCode, 200);
  for (const depth of [65, 400_000]) assert.match(issues(await nested(depth))[0], /: depth$/);
});

it('__proto__ in a body, a form or a query is dropped', async (t) => {
  const { request } = await inProcess(t, { controllers });
  const json = '{"__proto__":{"admin":true},"inner":{"\\u005f_proto__":{"admin":true}}}';
  const fromJson = await request(post('/any?__proto__=a&b=c', 'application/json', json));
  assert.equal(fromJson.bodyString, '{"body":{"inner":{}},"query":{"b":"c"}}');
  const fromForm = await request(post('/any', 'application/x-www-form-urlencoded', '__proto__=a&__proto__=b&c=d'));
  assert.equal(fromForm.bodyString, '{"body":{"c":"d"},"query":{}}');
  assert.equal('admin' in {}, false);
});

it('a body that middleware left is reused, and one that it swallowed is a logged fault, not a hang', async (t) => {
  const middleware = httpMiddleware.for((request, _response, next) => {
    if (request.query.mode === 'untouched') return ((request.body = {}), next());
    request.resume().on('end', () => {
      if (request.query.mode === 'parsed') request.body = { name: 'Parsed', admin: true };
      next();
    });
  });
  const { request, errors } = await inProcess(t, { controllers, middlewares: [middleware] });
  const send = (mode: string) => request(HttpRequest.POST(`/signup?mode=${mode}`).json({ name: 'Sent' }));
  assert.deepEqual((await send('parsed')).json, { name: 'Parsed' });
  assert.deepEqual((await send('untouched')).json, { name: 'Sent' });
  assert.equal((await send('swallowed')).statusCode, 500);
  assert.match(errors[0], /did not leave it in request\.body/);
});

it('parameters that nothing can supply are build errors, with their place', () => {
  interface Mailer {
    send(): void;
  }
  class Broken {
    @http.POST('/:id')
    send(id: string, mailer: Mailer, page: number, body: HttpBody<{ done: () => void }>) {
      return [id, mailer, page, body];
    }
  }
  assert.throws(
    () => new App({ controllers: [Broken], imports: [new HttpModule()] }).get(HttpKernel),
    (error: DependenciesUnmetError) => {
      assert.equal(error.problems.length, 3);
      assert.match(error.message, /Mailer, which Broken\.send asks for as parameter 2, "mailer"/);
      assert.match(error.message, /Nothing supplies the parameter "page" of Broken\.send[^]*Put :page in the route/);
      assert.match(error.message, /"body\.done" cannot be checked/);
      for (const { at } of error.problems) assert.match(at!, /input\.test\.ts:\d+$/);
      return true;
    },
  );
});

it('data that nothing supplies is blamed on the path or a missing marker, whatever its type', () => {
  interface Draft {
    title: string;
  }
  class Slips {
    @http.GET('/:key')
    find(
      id: integer,
      owner: UUID,
      since: Date,
      size: integer & Maximum<9>,
      order: 'up' | 'down',
      label: string | null,
      tags: Email[],
      point: [number, number],
      body: { title: string },
      draft: Draft,
      page: integer | undefined,
      limit?: integer,
    ) {
      return [id, owner, since, size, order, label, tags, point, body, draft, page, limit];
    }
  }
  assert.throws(
    () => new App({ controllers: [Slips], imports: [new HttpModule()] }).get(HttpKernel),
    ({ problems }: DependenciesUnmetError) => {
      assert.deepEqual(
        problems.map(({ fix }) => /^Put :(\w+) in the route's path/.exec(fix!)?.[1]),
        ['id', 'owner', 'since', 'draft', 'size', 'order', 'label', 'tags', 'point', 'body'],
      );
      return true;
    },
  );
});

it('a named scalar that some module provides is injected into an action', async (t) => {
  class Trace {
    @http.GET('/')
    show(requestId: UUID, now: Date) {
      return [requestId, now.getTime()];
    }
  }
  const { get } = await inProcess(t, {
    providers: [provide<UUID>({ scope: 'http', useFactory: () => 'id' }), { provide: Date, useValue: new Date(7) }],
    imports: [new AppModule({ controllers: [Trace] })],
  });
  assert.deepEqual((await get('/')).json, ['id', 7]);
});

it('without type information, an action may take no parameter', async (t) => {
  const decorated = (action: Function) => {
    const Plain = class {};
    Object.assign(Plain.prototype, { action });
    http.GET('/')(Plain.prototype, 'action', Object.getOwnPropertyDescriptor(Plain.prototype, 'action')!);
    return [Plain];
  };
  assert.equal((await (await inProcess(t, { controllers: decorated(() => 'fine') })).get('/')).json, 'fine');
  await assert.rejects(inProcess(t, { controllers: decorated((id: string) => id) }), /Turn the transform on/);
});

it("an action's rest parameter gets nothing", async (t) => {
  class Notes {
    @http.GET('/:id')
    show(id: string, ...rest: unknown[]) {
      return [id, ...rest];
    }
  }
  const { get } = await inProcess(t, { controllers: [Notes] });
  assert.deepEqual((await get('/first')).json, ['first']);
});
