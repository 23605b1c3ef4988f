import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { it } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { App, AppModule, createModuleClass } from 'mortise/app';
import {
  http,
  HttpAccessDeniedError,
  HttpKernel,
  httpMiddleware,
  HttpModule,
  HttpRequest,
  HttpResponse,
} from 'mortise/http';
import type { HttpBody, HttpErrorMiddlewareFunction, HttpMiddlewareFunction, HttpNext } from 'mortise/http';
import { inProcess, mark } from './support.js';

const use = (label: string) => httpMiddleware.for(mark(label));

let actions = 0;
class Home {
  @http.GET('/')
  @http.name('pages.home')
  home() {
    actions++;
    return 'home';
  }

  @http.GET('/api')
  @http.GET('/api/a/b')
  @http.GET('/apiary')
  @http.ANY('/any')
  other() {}

  @http.GET('/fails')
  fails() {
    throw new Error('action');
  }
}
const controllers = [Home];

it("the order is the modules' lists depth first, the controller, the route, and then order()", async (t) => {
  @http.middleware(mark('controller'))
  class Ordered {
    @http.GET('/')
    @http.middleware(mark('route 1'), use('first').order(-1))
    @http.middleware(mark('route 2'))
    action() {}
  }
  const inner = new AppModule({ middlewares: [use('inner')] });
  const a = new AppModule({ middlewares: [use('last').order(1), use('a')], imports: [inner] });
  const b = new AppModule({ middlewares: [mark('b')], controllers: [Ordered] });
  const { get } = await inProcess(t, { middlewares: [use('root')], imports: [a, b] });
  assert.equal((await get('/')).getHeader('ran'), 'first, root, a, inner, b, controller, route 1, route 2, last');
});

it('a class comes from the registering module, and is a singleton if nobody provides it', async (t) => {
  class Secret {
    value = 'private';
  }
  class Counter {
    calls = 0;
    constructor(private secret: Secret) {}
    execute(_request: HttpRequest, response: HttpResponse, next: HttpNext) {
      response.set('ran', `${this.secret.value} ${++this.calls}`);
      next();
    }
  }
  const ran = async (...providers: { provide: typeof Counter; scope: string }[]) => {
    const module = new AppModule({ providers: [Secret, ...providers], middlewares: [Counter] });
    const { get } = await inProcess(t, { controllers, imports: [module] });
    return [(await get('/')).getHeader('ran'), (await get('/')).getHeader('ran')];
  };
  assert.deepEqual(await ran(), ['private 1', 'private 2']);
  assert.deepEqual(await ran({ provide: Counter, scope: 'http' }), ['private 1', 'private 1']);
  await assert.rejects(inProcess(t, { middlewares: [Counter] }), /Nothing provides Secret/);
});

it('a class that an import exports is used, and a subclass stands in only for an abstract one', async (t) => {
  abstract class Abstract {
    abstract execute(request: HttpRequest, response: HttpResponse, next: HttpNext): void;
  }
  class Base extends Abstract {
    label = 'base';
    execute(request: HttpRequest, response: HttpResponse, next: HttpNext) {
      mark(this.label)(request, response, next);
    }
  }
  class Sub extends Base {
    override label = 'sub';
  }
  const ran = async (definition: Parameters<typeof inProcess>[1]) =>
    (await (await inProcess(t, { controllers, ...definition })).get('/')).getHeader('ran');
  const provider = { provide: Base, useValue: Object.assign(new Base(), { label: 'exported' }) };
  const exporter = new AppModule({ providers: [provider], exports: [Base] });
  assert.equal(await ran({ imports: [new AppModule({ middlewares: [Base] }), exporter] }), 'exported');
  assert.equal(await ran({ providers: [Sub], middlewares: [Sub, Base] }), 'sub, base');
  assert.equal(await ran({ providers: [Sub], middlewares: [Abstract] }), 'sub');
});

it('fields and different filters must all hold; arguments and repeated calls are alternatives', async (t) => {
  const middlewares = [
    use('fields').forRoutes({ path: '/', httpMethod: 'POST' }),
    use('filters').forRouteNames('pages.*').forRoutes({ path: 'api' }),
    use('arguments').forRoutes({ path: 'api' }, { path: '/' }),
    use('calls').forRouteNames('other').forRouteNames('*.home'),
  ];
  const { get } = await inProcess(t, { controllers, middlewares });
  assert.equal((await get('/')).getHeader('ran'), 'arguments, calls');
});

it('a path is anchored, its * crosses slashes, and api/* covers /api', async (t) => {
  const middlewares = ['api/*', '/api', 'a/b', '*/b', 'api*'].map((path) => use(path).forRoutes({ path }));
  const { get } = await inProcess(t, { controllers, middlewares });
  assert.equal((await get('/api')).getHeader('ran'), 'api/*, /api, api*');
  assert.equal((await get('/api/a/b')).getHeader('ran'), 'api/*, */b, api*');
  assert.equal((await get('/apiary')).getHeader('ran'), 'api*');
});

it("a method filter looks at the request's method on an ANY route", async (t) => {
  const middlewares = [
    use('post').forRoutes({ httpMethod: 'POST' }),
    use('not get').excludeRoutes({ httpMethod: 'GET' }),
  ];
  const { request } = await inProcess(t, { controllers, middlewares });
  assert.equal((await request(HttpRequest.POST('/any'))).getHeader('ran'), 'post, not get');
  assert.equal((await request(HttpRequest.HEAD('/any'))).getHeader('ran'), undefined);
});

it("forModule covers a module's imports, and forSelfModules does not", async (t) => {
  const inner = new AppModule({ controllers });
  class Outer extends createModuleClass({ imports: [inner], middlewares: [use('self').forSelfModules()] }) {}
  const { get } = await inProcess(t, { imports: [new Outer()], middlewares: [use('module').forModules(Outer)] });
  assert.equal((await get('/')).getHeader('ran'), 'module');
});

it('a builder is not changed by what is derived from it', async (t) => {
  const base = use('base');
  base.forRouteNames('nothing');
  assert.equal((await (await inProcess(t, { controllers, middlewares: [base] })).get('/')).getHeader('ran'), 'base');
});

it('a filter that selects no route is a warning at start', async (t) => {
  class Users {
    @http.GET('/users/:name')
    show() {}
  }
  const named = (name: string) => httpMiddleware.for(Object.defineProperty(mark(name), 'name', { value: name }));
  const middlewares = [
    named('typo').forRouteNames('pages.hom'),
    named('path').forRoutes({ path: 'user/*' }),
    named('expression').forRoutes({ pathRegExp: /^\/admin/ }),
    named('value').forRoutes({ path: 'users/root' }),
    named('files').mount('/assets'),
    named('global'),
  ];
  const { warnings } = await inProcess(t, { controllers: [Home, Users], middlewares });
  assert.deepEqual(
    warnings,
    ['typo', 'path', 'expression'].map((name) => `The filters of middleware ${name} select no route.`),
  );
});

it('a mistake in a builder is refused where it is written', () => {
  const wrong = (value: unknown) => value as never;
  assert.throws(() => httpMiddleware.for(wrong(undefined)), /takes a function.*import cycle/);
  assert.throws(() => use('').forControllers(wrong(undefined)), /forControllers takes classes/);
  assert.throws(() => use('').forRoutes(wrong({ paht: '/' })), /forRoutes takes objects with any of path/);
  assert.throws(() => use('').excludeRoutes(wrong(/a/)), /excludeRoutes takes objects/);
  assert.throws(() => use('').forRoutes(wrong({ httpMethod: 'get' })), /upper case/);
  assert.throws(() => use('').timeout(0), /timeout takes milliseconds/);
  assert.throws(() => use('').timeout(1, wrong('skip')), /'reject' or 'continue'/);
  assert.throws(() => use('').mount('/users/:id'), /without parameters/);
});

it('middleware that a hook adds too late is a build error, not a missing guard', async (t) => {
  class Late extends AppModule {
    override postProcess() {
      this.addMiddleware(mark('late'));
    }
  }
  assert.throws(() => new App({ imports: [new HttpModule(), new Late()] }).get(HttpKernel), /Add it in process\(\)/);
  assert.equal((await (await inProcess(t, { imports: [new Late()] })).get('/')).getHeader('ran'), 'late');
});

it('only middleware that is global, or filtered by path and method, sees a request with no route', async (t) => {
  const middlewares = [
    use('global'),
    use('path').forRoutes({ path: 'none/*', httpMethod: 'GET' }),
    use('other path').forRoutes({ path: 'api/*' }),
    use('not excluded').excludeRoutes({ path: 'api/*' }),
    use('excluded').excludeRoutes({ path: 'none/*' }),
    use('controller').forControllers(Home),
    use('name').excludeRouteNames('a'),
    use('group').forRoutes({ excludeGroup: 'a' }),
    use('module').forSelfModules(),
  ];
  const response = await (await inProcess(t, { controllers, middlewares })).get('/none/such');
  assert.deepEqual([response.statusCode, response.getHeader('ran')], [404, 'global, path, not excluded']);
});

it('a preflight meets the middleware of the route that it asks about, and never its action', async (t) => {
  const ran: string[] = [];
  class Notes {
    @http.PUT('/a/:id')
    @http.PUT('/b/:id')
    @http.ANY('/c')
    @http.middleware(mark('asked'))
    write() {
      ran.push('write');
    }

    @http.OPTIONS('/b/:key')
    @http.middleware(mark('options'))
    options(key: string) {
      ran.push(key);
    }
  }
  const { request } = await inProcess(t, { controllers: [Notes], middlewares: [use('global')] });
  const ask = async (path: string, method = 'PUT') => {
    const headers = { origin: 'https://app.example', 'access-control-request-method': method };
    const response = await request(HttpRequest.OPTIONS(path).headers(headers));
    return [response.statusCode, response.getHeader('ran')];
  };
  assert.deepEqual(await ask('/a/1'), [405, 'global, asked']);
  assert.deepEqual(await ask('/b/2'), [200, 'global, asked, options']);
  assert.deepEqual(await ask('/c'), [405, 'global, asked']);
  assert.deepEqual(await ask('/a/1', 'constructor'), [405, 'global']);
  assert.deepEqual(await ask('/none'), [404, 'global']);
  assert.deepEqual(ran, ['2']);
});

it('mounted middleware does not see its prefix, and what follows does', async (t) => {
  const note: HttpMiddlewareFunction = ({ baseUrl, url, path, originalUrl }, response, next) => {
    response.append('ran', [baseUrl, url, path, originalUrl].join(' '));
    next();
  };
  const { get } = await inProcess(t, { controllers, middlewares: [httpMiddleware.for(note).mount('api/'), note] });
  const seen = async (path: string) => String((await get(path)).getHeader('ran')).split(', ');
  assert.deepEqual(await seen('/api/a%2F/?q'), [
    '/api /a%2F/?q /a%2F/ /api/a%2F/?q',
    '/api/a%2F/?q /api/a%2F/ /api/a%2F/?q',
  ]);
  assert.equal((await seen('/api?q'))[0], '/api /?q / /api?q');
  assert.equal((await seen('/%61pi/a'))[0], '/api /a /a /%61pi/a');
  assert.equal((await seen('//api/a%20b'))[0], '/api /a%20b /a%20b //api/a%20b');
  assert.equal((await seen('/apiary')).length, 1);
});

it('ending the response ends the chain, even if next() follows and the end is put off', async (t) => {
  const defer: HttpMiddlewareFunction = (_request, response, next) => {
    const end = response.end.bind(response);
    response.end = (body?: unknown) => (void setImmediate().then(() => end(body)), response);
    next();
  };
  const refuse: HttpMiddlewareFunction = (_request, response, next) => (response.sendStatus(401), next());
  const before = actions;
  for (const middlewares of [[refuse], [defer, refuse]]) {
    const response = await (await inProcess(t, { controllers, middlewares })).get('/');
    assert.deepEqual([response.statusCode, response.bodyString], [401, 'Unauthorized']);
  }
  assert.equal(actions, before);
});

const failures: Record<string, HttpMiddlewareFunction> = {
  'next(error)': (_request, _response, next) => next(new HttpAccessDeniedError()),
  'a throw': () => {
    throw new HttpAccessDeniedError();
  },
  'a rejection': () => Promise.reject(new HttpAccessDeniedError()),
};

for (const [kind, failure] of Object.entries(failures)) {
  it(`${kind} goes to error middleware, which cannot bring the action back`, async (t) => {
    const forgive: HttpErrorMiddlewareFunction = (error, _request, response, next) => {
      response.append('ran', error.name);
      next();
    };
    const before = actions;
    const { get } = await inProcess(t, { controllers, middlewares: [forgive, failure, use('after'), forgive] });
    const response = await get('/');
    assert.deepEqual([response.statusCode, actions], [403, before]);
    assert.equal(response.getHeader('ran'), 'HttpAccessDeniedError, HttpAccessDeniedError');
  });
}

it("a rejection with no reason, and Express's next('route'), stop the action too", async (t) => {
  const status = async (middleware: HttpMiddlewareFunction) =>
    (await (await inProcess(t, { controllers, middlewares: [middleware] })).get('/')).statusCode;
  assert.equal(await status(() => Promise.reject()), 500);
  assert.equal(await status((_request, _response, next) => next('route')), 404);
  assert.equal(await status((_request, _response, next) => next(null)), 200);
});

it("error middleware, as a class too, gets an action's error, may replace it, and may answer", async (t) => {
  const replace: HttpErrorMiddlewareFunction = async (error, _request, _response, _next) => {
    throw new Error(`replaced ${error.message}`);
  };
  class Render {
    execute(error: Error, _request: HttpRequest, response: HttpResponse, _next: HttpNext) {
      response.status(502).send(error.message);
    }
  }
  const { get, errors } = await inProcess(t, { controllers, middlewares: [replace, Render] });
  const response = await get('/fails');
  assert.deepEqual([response.statusCode, response.bodyString, errors], [502, 'replaced action', []]);
  assert.deepEqual([(await get('/')).statusCode, (await get('/none')).statusCode], [200, 404]);
});

it('a second next() is ignored with a warning, and a throw after the action is only logged', async (t) => {
  const twice: HttpMiddlewareFunction = (_request, _response, next) => {
    next();
    next();
    throw new Error('afterwards');
  };
  const before = actions;
  const { get, warnings, errors } = await inProcess(t, { controllers, middlewares: [twice] });
  assert.deepEqual([(await get('/')).json, actions], ['home', before + 1]);
  assert.deepEqual(warnings, ['GET /: Middleware twice called next() twice. The second call is ignored.']);
  assert.match(errors[0], /afterwards/);
});

it('AsyncLocalStorage context reaches the action, across a body, an async provider and a skip', async (t) => {
  const storage = new AsyncLocalStorage<unknown>();
  class Slow {}
  class Traced {
    @http.POST('/')
    trace(_body: HttpBody<number>, _slow: Slow) {
      return storage.getStore();
    }
  }
  const open: HttpMiddlewareFunction = (request, _response, next) => storage.run(request.query.id, next);
  const { request } = await inProcess(t, {
    controllers: [Traced],
    providers: [{ provide: Slow, scope: 'http', useFactory: () => setImmediate(new Slow()) }],
    middlewares: [open, httpMiddleware.for(() => {}).timeout(1)],
  });
  const responses = await Promise.all(['a', 'b'].map((id) => request(HttpRequest.POST(`/?id=${id}`).json(1))));
  assert.deepEqual(
    responses.map(({ json }) => json),
    ['a', 'b'],
  );
});

it('on a preflight, middleware that is filtered by OPTIONS keeps its place before a guard', async (t) => {
  const middlewares = [use('options').forRoutes({ httpMethod: 'OPTIONS' }), use('guard').forControllers(Home)];
  const { request } = await inProcess(t, { controllers, middlewares });
  const headers = { origin: 'https://app.example', 'access-control-request-method': 'GET' };
  assert.equal((await request(HttpRequest.OPTIONS('/').headers(headers))).getHeader('ran'), 'options, guard');
});

it('a preflight does not meet a guard that the route which it asks about is free of', async (t) => {
  @http.middleware(mark('cors'))
  class Open {
    @http.PUT('/public/:id')
    @http.PUT('/login')
    write() {}
  }
  class Rest {
    @http.ANY('/*')
    @http.middleware(mark('catch-all'))
    rest() {}
  }
  const middlewares = [use('guard').excludeRoutes({ path: 'public/:id' }, { path: 'login', httpMethod: 'PUT' })];
  const headers = { origin: 'https://app.example', 'access-control-request-method': 'PUT' };
  for (const listed of [[Open], [Open, Rest]]) {
    const { request } = await inProcess(t, { controllers: listed, middlewares });
    const ran = async (path: string) => (await request(HttpRequest.OPTIONS(path).headers(headers))).getHeader('ran');
    assert.deepEqual([await ran('/public/1'), await ran('/login')], ['cors', 'cors']);
    assert.match(String(await ran('/other')), /^guard/);
  }
});

it("a decorator's filter is a warning if it selects no route of any controller that has it", async (t) => {
  @http.middleware(
    use('').forRoutes({ httpMethod: 'POST' }),
    httpMiddleware.for(function typo() {}).forRouteNames('ad'),
  )
  class Base {}
  class Reads extends Base {
    @http.GET('/')
    read() {}
  }
  class Writes extends Base {
    @http.POST('/')
    @http.name('add')
    write() {}
  }
  const { warnings } = await inProcess(t, { controllers: [Reads, Writes] });
  assert.deepEqual(warnings, ['The filters of middleware typo select no route.']);
});
