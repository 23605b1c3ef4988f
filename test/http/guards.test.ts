import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { it } from 'node:test';
import { AppModule, createModuleClass } from 'mortise/app';
import { http, httpMiddleware, HttpRequest, HttpUnauthorizedError } from 'mortise/http';
import serveStatic from 'serve-static';
import { exact, inProcess, mark, served } from './support.js';

const guard = httpMiddleware.for(() => {
  throw new HttpUnauthorizedError();
});

/** Each spelling, and its status where /admin/keys is a fixed route, and where it is one path of a wildcard route. */
const spellings: [method: string, target: string, fixed: number, wildcard: number][] = [
  ['GET', '/admin/keys', 401, 401],
  ['HEAD', '/admin/keys', 401, 401],
  ['GET', '/admin/keys/', 401, 401],
  ['GET', '/admin/keys?next=/public', 401, 401],
  ['GET', '/admin/keys#/public', 401, 401],
  ['GET', '/%61dmin/%6beys', 401, 401],
  ['HEAD', '/%61%64%6D%69%6E/keys', 401, 401],
  ['GET', 'http://localhost/admin/keys', 401, 401],
  ['GET', 'HTTP://localhost:1/%61dmin/keys?a', 401, 401],
  ['GET', '/admin%2Fkeys', 401, 401],
  ['GET', '/admin%5Ckeys', 401, 401],
  ['GET', '/admin\\keys', 401, 401],
  ['GET', '//admin/keys', 401, 401],
  ['GET', '/admin//keys', 401, 401],
  ['GET', '/admin/keys//', 401, 401],
  ['GET', '/./admin/keys', 401, 401],
  ['GET', '/admin/./keys', 401, 401],
  ['GET', '/../admin/keys', 401, 401],
  ['GET', '/public/../admin/keys', 401, 401],
  ['GET', '/public/%2e%2E/admin/keys', 401, 401],
  ['GET', '/public/..%2fadmin/keys', 401, 401],
  ['GET', '/admin/keys%', 400, 400],
  ['GET', '/admin/%c0%afkeys', 400, 400],
  // These are other paths: the wildcard's action gets them as they are, and none of them is "admin/keys".
  ['GET', '/ADMIN/keys', 404, 200],
  ['GET', '/%2561dmin/keys', 404, 200],
  ['GET', '/admin;x/keys', 404, 200],
  ['GET', '/admin%00/keys', 404, 200],
];

const filters = {
  'a path': guard.forRoutes({ path: 'admin/keys' }),
  'a wildcard': guard.forRoutes({ path: 'admin/*' }),
  'an expression with the g flag': guard.forRoutes({ pathRegExp: /^\/admin\//g }),
  'a method and a path': guard.forRoutes({ httpMethod: 'GET', path: '/admin/*' }),
  'a mount': guard.mount('/admin'),
};

for (const [kind, middleware] of Object.entries(filters)) {
  it(`no spelling of a URL passes a guard that is placed by ${kind}`, async (t) => {
    const reached: string[] = [];
    class Fixed {
      @http.GET('/admin/keys')
      keys() {
        reached.push('admin/keys');
      }
    }
    class Wildcard {
      @http.GET('/*')
      any(request: HttpRequest) {
        reached.push(request.params['*']);
      }
    }
    const fixed = await served(t, { controllers: [Fixed], middlewares: [middleware] });
    const wildcard = await served(t, { controllers: [Wildcard], middlewares: [middleware] });
    for (const [method, target, ...expected] of spellings) {
      const answers = [await exact(fixed.url, target, { method }), await exact(wildcard.url, target, { method })];
      assert.deepEqual([method, target, ...answers.map(({ status }) => status)], [method, target, ...expected]);
    }
    assert.deepEqual(reached, ['ADMIN/keys', '%61dmin/keys', 'admin;x/keys', 'admin\0/keys']);
  });
}

it('no spelling of a URL reaches an action past the guard in its decorator', async (t) => {
  let reached = 0;
  class Admin {
    @http.GET('/admin/keys')
    @http.middleware(guard)
    keys() {
      reached++;
    }
  }
  const { url } = await served(t, { controllers: [Admin] });
  for (const [method, target] of spellings) {
    assert.ok([400, 401, 404].includes((await exact(url, target, { method })).status!), target);
  }
  assert.equal(reached, 0);
});

it('no spelling of a URL gets a guarded file from serve-static', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'mortise-files-'));
  t.after(() => rmSync(folder, { recursive: true }));
  for (const name of ['admin', 'public']) {
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, 'keys'), name);
  }
  for (const middleware of [guard.forRoutes({ path: 'admin/*' }), guard.excludeRoutes({ path: 'public/*' })]) {
    const { url } = await served(t, { middlewares: [middleware, httpMiddleware.for(serveStatic(folder))] });
    assert.equal((await exact(url, '/public/keys')).text, 'public');
    for (const [method, target] of spellings) {
      const { status, text } = await exact(url, target, { method });
      assert.ok(status !== 200 || /ADMIN/.test(target), `${target} gave ${text}`);
    }
  }
});

class Users {
  @http.GET('/users/:name')
  show(name: string) {
    return name;
  }
}

it('a path filter holds for one value of a parameter, however it is spelt', async (t) => {
  const { get } = await inProcess(t, { controllers: [Users], middlewares: [guard.forRoutes({ path: 'users/root' })] });
  for (const path of ['/users/root', '/users/r%6fot', '/users/root/']) assert.equal((await get(path)).statusCode, 401);
  assert.equal((await get('/users/ada')).statusCode, 200);
});

it('a wildcard covers a line break in a parameter', async (t) => {
  const { get } = await inProcess(t, { controllers: [Users], middlewares: [guard.forRoutes({ path: 'users/r*t' })] });
  assert.equal((await get('/users/r%0At')).statusCode, 401);
});

it('an exclusion goes by the template, so a client cannot choose to be excluded', async (t) => {
  const middlewares = [
    httpMiddleware.for(mark('value')).excludeRoutes({ path: 'users/login' }),
    httpMiddleware.for(mark('head')).excludeRoutes({ httpMethod: 'HEAD' }),
    httpMiddleware.for(mark('template')).excludeRoutes({ path: 'users/:name' }),
  ];
  const { request } = await inProcess(t, { controllers: [Users], middlewares });
  assert.equal((await request(HttpRequest.HEAD('/users/login'))).getHeader('ran'), 'value, head');
});

it('an anchored expression still guards where its last letter or its whole start is optional', async (t) => {
  for (const pathRegExp of [/^\/usersx?\/root/, /^\/other|root$/, /^\/USERS\/root/i, /^\/usersx{0,1}\/root/, /root/y]) {
    const { get } = await inProcess(t, { controllers: [Users], middlewares: [guard.forRoutes({ pathRegExp })] });
    const statuses = [await get('/users/root'), await get('/users/root'), await get('/users/ada')].map(
      (r) => r.statusCode,
    );
    assert.deepEqual(statuses, [401, 401, 200], String(pathRegExp));
  }
});

it('a guard for a listed import holds in every instance of the module class', async (t) => {
  class Secret {
    @http.GET('/')
    read() {}
  }
  const vault = new AppModule({ controllers: [Secret] });
  const guard = httpMiddleware.for((_request, response) => response.sendStatus(403)).forModule(vault);
  class Bank extends createModuleClass({ imports: [vault], middlewares: [guard] }) {}
  class Town extends createModuleClass({ imports: [new Bank()] }) {}
  for (const module of [new Bank(), new Town(), new Town()]) {
    assert.equal((await (await inProcess(t, { imports: [module] })).get('/')).statusCode, 403);
  }
});
