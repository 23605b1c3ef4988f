import assert from 'node:assert/strict';
import { it } from 'node:test';
import { InjectorError, type MapName } from 'mortise';
import { App, AppModule } from 'mortise/app';
import { FrameworkModule, http, HttpKernel, httpMiddleware, HttpModule, HttpRequest } from 'mortise/http';
import { Collection, type Book, type Page } from './fixtures/collection.js';
import { exact, inProcess, mark, served } from './support.js';

function build(...controllers: (new () => object)[]) {
  return new App({ controllers, imports: [new HttpModule()] }).get(HttpKernel);
}

it('each method has its decorator, and a base path is joined with one slash', async (t) => {
  @http.controller('things/')
  class Things {
    @http.GET()
    @http.POST('/')
    @http.PUT()
    @http.PATCH()
    @http.DELETE()
    @http.OPTIONS()
    @http.TRACE()
    all(request: HttpRequest) {
      return request.method;
    }

    @http.GET('deep/')
    deep() {
      return 'deep';
    }
  }
  const { request, get } = await inProcess(t, { controllers: [Things] });
  for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'TRACE'] as const) {
    assert.equal((await request(HttpRequest[method]('/things'))).json, method);
  }
  assert.equal((await get('/things/')).json, 'GET');
  assert.equal((await get('/things/deep')).json, 'deep');
});

it('HEAD follows GET unless it has a route, and ANY takes what is left', async (t) => {
  class Pages {
    @http.ANY('/a')
    @http.middleware(mark('any'))
    any() {}

    @http.GET('/a')
    @http.GET('/b')
    @http.middleware(mark('get'))
    get() {
      return 'body';
    }

    @http.HEAD('/b')
    @http.middleware(mark('head'))
    head() {}
  }
  const { request } = await inProcess(t, { controllers: [Pages] });
  const head = await request(HttpRequest.HEAD('/a'));
  assert.deepEqual([head.getHeader('ran'), head.getHeader('content-length'), head.bodyString], ['get', '6', '']);
  assert.equal((await request(HttpRequest.HEAD('/b'))).getHeader('ran'), 'head');
  assert.equal((await request(HttpRequest.DELETE('/a'))).getHeader('ran'), 'any');
});

it('an unknown path gets 404, and a wrong method 405 with Allow', async (t) => {
  class Notes {
    @http.GET('/notes/:id')
    @http.DELETE('/notes/:id')
    note() {}
  }
  const { request, get } = await inProcess(t, { controllers: [Notes] });
  const missing = await get('/nothing');
  assert.deepEqual([missing.statusCode, missing.json], [404, { message: 'Not Found' }]);
  const wrong = await request(HttpRequest.PUT('/notes/1'));
  assert.deepEqual([wrong.statusCode, wrong.getHeader('allow')], [405, 'DELETE, GET, HEAD']);
});

it('parameters are decoded exactly once, at any length', async (t) => {
  class Echo {
    @http.GET('/')
    @http.OPTIONS('/')
    root() {
      return 'root';
    }

    @http.GET('/v/:value')
    @http.GET('/café/:value')
    @http.GET('/100%/:value')
    @http.GET('/posts/:value/comments')
    value(value: string) {
      return value;
    }
  }
  const { url } = await served(t, { controllers: [Echo] });
  const long = 'x'.repeat(8000);
  const cases = {
    '/v/a%20b+c': 'a b+c',
    '/v/%E2%82%AC%F0%9F%98%80': '€😀',
    '/v/100%25': '100%',
    '/v/%2541': '%41',
    '/v/%25%32%46': '%2F',
    '/v/%252F%2F%2f': '%2F//',
    '/v/%23%3F%3B%26%40': '#?;&@',
    '/v/a;b=c': 'a;b=c',
    '/v/a?b=%': 'a',
    '/v/a#b': 'a',
    '/caf%C3%A9/a': 'a',
    '/100%25/a': 'a',
    [`/v/${long}`]: long,
    'http://localhost/v/a%2Fb?c': 'a/b',
    'http://localhost': 'root',
    'http://localhost?/v/a': 'root',
  };
  for (const [target, value] of Object.entries(cases)) assert.equal(JSON.parse((await exact(url, target)).text), value);
  for (const target of ['/v/%', '/v/%zz', '/v/%E2%82', '/v/%FF', '/nothing%']) {
    assert.equal((await exact(url, target)).status, 400, target);
  }
  for (const target of ['/v%2Fa', '/v/', '/v//', '/posts//comments', '/V/a']) {
    assert.equal((await exact(url, target)).status, 404, target);
  }
  assert.equal((await exact(url, '*', { method: 'OPTIONS' })).status, 404);
});

it('a path may hold patterns, several parameters in a step, an optional one and a wildcard', async (t) => {
  class Paths {
    @http.GET('/year/:year(^(19|20)\\d\\d$)/:month(\\d+)')
    year(year: number, month: number) {
      return [year, month];
    }

    @http.GET('/range/:from-:to.json')
    range(from: number, to: number) {
      return to - from;
    }

    @http.GET('/page/:page?')
    page(page = 1) {
      return page;
    }

    @http.GET('/files/*')
    file(rest: string & MapName<'*'>) {
      return rest;
    }

    @http.GET('/jobs::run')
    run() {
      return 'run';
    }
  }
  const { get } = await inProcess(t, { controllers: [Paths] });
  assert.deepEqual((await get('/year/1999/7')).json, [1999, 7]);
  assert.equal((await get('/year/2199/7')).statusCode, 404);
  assert.equal((await get('/range/3-10.json')).json, 7);
  assert.deepEqual([(await get('/page')).json, (await get('/page/4')).json], [1, 4]);
  assert.equal((await get('/files/a/b%20c')).json, 'a/b c');
  assert.equal((await get('/jobs:run')).json, 'run');
});

it('subclasses and overrides inherit actions, middleware, category and groups', async (t) => {
  @http.category('data')
  @http.group('a')
  @http.middleware(mark('base'))
  class Base {
    @(http.GET('/kept').group('b').middleware(mark('kept')))
    kept(): unknown {
      return 'base';
    }

    @(http.GET('/old').middleware(mark('old')))
    moved() {}
  }
  @http.controller('/sub')
  @http.middleware(mark('sub'))
  class Sub extends Base {
    override kept(request?: HttpRequest) {
      return request?.path;
    }

    @http.GET('/new')
    @http.middleware(mark('new'))
    override moved() {}
  }
  const middlewares = [
    httpMiddleware.for(mark('labels')).forRoutes({ category: 'data', group: 'a' }),
    httpMiddleware.for(mark('b')).forRoutes({ group: 'b' }).forControllers(Base),
  ];
  const { get } = await inProcess(t, { controllers: [Base, Sub], middlewares });
  const kept = await get('/sub/kept');
  assert.deepEqual([kept.json, kept.getHeader('ran')], ['/sub/kept', 'labels, b, base, sub, kept']);
  assert.equal((await get('/sub/new')).getHeader('ran'), 'labels, base, sub, old, new');
  assert.equal((await get('/sub/old')).statusCode, 404);
  assert.equal((await get('/old')).getHeader('ran'), 'labels, base, old');
});

it('a generic base controller validates the type that its subclass gives', async (t) => {
  class Books extends Collection<{ title: string }> {}
  const { request } = await inProcess(t, { controllers: [Books] });
  assert.deepEqual((await request(HttpRequest.POST('/').json({ title: 'a', extra: 1 }))).json, { title: 'a' });
  assert.equal((await request(HttpRequest.POST('/').json({ title: 1 }))).statusCode, 400);
});

it('a generic base controller takes named types, from any file and through any number of bases', async (t) => {
  class Paged<T> extends Collection<Page<T>> {}
  class Books extends Paged<Book> {}
  const { request } = await inProcess(t, { controllers: [Books] });
  const post = (title: string) => request(HttpRequest.POST('/').json({ items: [{ title }] }));
  assert.deepEqual((await post('ab')).json, { items: [{ title: 'ab', copies: 1 }] });
  assert.equal((await post('a')).json.errors[0].path, 'items.0.title');
});

it('a body class checks what it inherits from a generic base', async (t) => {
  class Envelope<T> {
    content!: T;
  }
  class Parcel extends Envelope<Page<Book>> {
    weight = 1;
  }
  class Parcels extends Collection<Parcel> {}
  const { request } = await inProcess(t, { controllers: [Parcels] });
  const post = (title: string) => request(HttpRequest.POST('/').json({ content: { items: [{ title }] } }));
  assert.deepEqual((await post('ab')).json, { content: { items: [{ title: 'ab', copies: 1 }] }, weight: 1 });
  assert.equal((await post('a')).statusCode, 400);
});

it('a generic base controller converts a path parameter to the enum that its subclass gives', async (t) => {
  enum Shelf {
    Low,
    High,
  }
  class Finder<Key> {
    @http.GET('/:key')
    find(key: Key) {
      return key;
    }
  }
  class Shelves extends Finder<Shelf> {}
  const { get } = await inProcess(t, { controllers: [Shelves] });
  assert.deepEqual([(await get('/1')).json, (await get('/2')).statusCode], [Shelf.High, 400]);
});

it('what is chained to one of two routes belongs to that route, and what is stacked to both', async (t) => {
  class Two {
    @(http.GET('/a').middleware(mark('a')))
    @http.GET('/b')
    @http.middleware(mark('both'))
    action() {}
  }
  const { get } = await inProcess(t, { controllers: [Two] });
  assert.deepEqual([(await get('/a')).getHeader('ran'), (await get('/b')).getHeader('ran')], ['a, both', 'both']);
});

it('another decorator that wraps the method loses neither the route nor its guard', async (t) => {
  const loud = (method: () => string) => () => method().toUpperCase();
  class Wrapped {
    @http.GET('/')
    @loud
    @http.middleware(mark('guard'))
    say() {
      return 'hi';
    }
  }
  const response = await (await inProcess(t, { controllers: [Wrapped] })).get('/');
  assert.deepEqual([response.json, response.getHeader('ran')], ['HI', 'guard']);
});

it('duplicate routes and bad paths are build errors, reported together', () => {
  class First {
    @http.GET('/users/:id')
    @http.ANY('/all')
    a() {}
  }
  class Second {
    @http.GET('/users/:name/')
    @http.ANY('/all')
    b() {}

    @http.GET('/a/*/b')
    c() {}
  }
  assert.throws(
    () => build(First, Second),
    (error: InjectorError) => {
      assert.ok(error instanceof InjectorError);
      assert.equal(error.problems.length, 3);
      assert.match(
        error.message,
        /GET \/users\/:name \(Second\.b\) is the same route as GET \/users\/:id \(First\.a\)/,
      );
      assert.match(error.message, /ANY \/all \(Second\.b\) is the same route/);
      assert.match(error.message, /Second\.c\) has a path that cannot be used/);
      return true;
    },
  );
});

it('a decorator in the wrong place is refused where it stands', () => {
  const anywhere = (decorator: unknown) => decorator as (...args: unknown[]) => void;
  assert.throws(() => {
    @anywhere(http.GET('/'))
    class Misplaced {}
    return Misplaced;
  }, /belongs on a method/);
  assert.throws(
    () =>
      class {
        @anywhere(http.controller()) action() {}
      },
    /belongs on a class/,
  );
  assert.throws(
    () =>
      class {
        @http.GET('/') static action() {}
      },
    /action cannot be an action/,
  );
  assert.throws(() => http.GET('/').POST('/'), /One chain declares one route/);
});

it('a decorator without its parentheses is refused, in both styles', () => {
  const bare = (decorator: unknown) => decorator as (...args: unknown[]) => void;
  class Legacy {
    action() {}
  }
  const descriptor = Object.getOwnPropertyDescriptor(Legacy.prototype, 'action');
  for (const call of ['GET', 'ANY', 'name', 'category', 'group'] as const) {
    const advice = new RegExp(`Call it: @http\\.${call}\\(`);
    assert.throws(
      () =>
        class {
          @bare(http[call]) action() {}
        },
      advice,
    );
    assert.throws(() => bare(http[call])(Legacy.prototype, 'action', descriptor), advice);
  }
  assert.throws(() => {
    @bare(http.controller)
    class Uncalled {}
    return Uncalled;
  }, /Call it: @http\.controller\(/);
});

it('a path or a label that is not a string is refused where it is written', () => {
  assert.throws(() => http.GET(['/a', '/b'] as never), /http\.GET takes a string, but got \[ '\/a', '\/b' \]\.$/);
  assert.throws(() => http.controller(/a/ as never), /http\.controller takes a string/);
  assert.throws(() => http.GET('/').group(['admin'] as never), /http\.group takes a string/);
  assert.throws(() => http.group('staff', undefined as never), /got undefined\. An import cycle/);
  assert.throws(() => http.category(undefined as never), /got undefined\. An import cycle/);
});

it('two HTTP modules in one app are a build error', () => {
  const app = new App({ imports: [new AppModule({ imports: [new HttpModule()] }), new FrameworkModule()] });
  assert.throws(() => app.get(HttpKernel), /one HttpModule or FrameworkModule/);
});

it('a decorator that is called by hand adds to those that are written, in its place', async (t) => {
  const Secured = (type: Function) => http.middleware(mark('composed'))(type);
  @http.middleware(mark('above'))
  @Secured
  @http.middleware(mark('below'))
  class Vault {
    @http.GET('/')
    open() {}
  }
  http.middleware(mark('afterwards'))(Vault);
  const { get } = await inProcess(t, { controllers: [Vault] });
  assert.equal((await get('/')).getHeader('ran'), 'afterwards, above, composed, below');
});

it("an override's name replaces one that is chained to the inherited route", async (t) => {
  class Open {
    @(http.GET('/list').name('open'))
    list() {}
  }
  @http.controller('/admin')
  class Admin extends Open {
    @http.name('admin')
    override list() {}
  }
  const middlewares = ['open', 'admin'].map((name) => httpMiddleware.for(mark(name)).forRouteNames(name));
  const { get } = await inProcess(t, { controllers: [Open, Admin], middlewares });
  assert.equal((await get('/list')).getHeader('ran'), 'open');
  assert.equal((await get('/admin/list')).getHeader('ran'), 'admin');
});

it('a controller that two modules list is a build error that names them', async (t) => {
  class Health {
    @http.GET('/')
    check() {}
  }
  const imports = ['a', 'b'].map((name) => new AppModule({ name, controllers: [Health] }));
  await assert.rejects(inProcess(t, { imports }), /The modules a and b both list Health/);
});
