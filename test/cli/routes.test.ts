import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { outputOf } from '../support/sandbox.js';
import { project } from './support.js';

const SERVICE = `
  import { FrameworkModule, http, httpMiddleware } from 'mortise/http';
  function log(request, response, next) {}
  function early(request, response, next) {}
  function admins(request, response, next) {}
  function rescue(error, request, response, next) {}
  class Audit { constructor() { throw new Error('constructed'); } execute() {} }
  class Users {
    @http.GET('/users/:id') @http.name('user') show(id: string) {}
    @http.POST('/users') @http.middleware(Audit) add() {}
  }
  const middlewares = [rescue, log, httpMiddleware.for(early).order(-1), httpMiddleware.for(admins).forRoutes({ path: '/users/root' })];
  await new App({ controllers: [Users], middlewares, imports: [new FrameworkModule({ port: 0 })] }).run();`;

describe('mortise routes', { concurrency: 2 }, () => {
  test('lists each route with its middleware in running order', async () => {
    assert.deepEqual((await outputOf(project(SERVICE).mortise('routes', 'main.ts'))).split('\n'), [
      'Method  Path        Action             Middleware',
      'GET     /users/:id  Users.show (user)  early > log > admins?; on error: rescue',
      'POST    /users      Users.add          early > log > Audit; on error: rescue',
      '',
      "? runs for only some of the route's paths or methods",
    ]);
  });

  test('gives JSON', async () => {
    const [{ method, path, middleware }] = JSON.parse(
      await outputOf(project(SERVICE).mortise('routes', 'main.ts', '--json')),
    );
    assert.deepEqual(
      [method, path, middleware[2]],
      ['GET', '/users/:id', { name: 'admins', handlesErrors: false, conditional: true }],
    );
  });

  test('fails for an application that serves no HTTP', async () => {
    const { status, stderr } = await project('export default new App();').mortise('routes', 'main.ts');
    assert.equal(status, 1);
    assert.match(stderr, /imports no HttpModule or FrameworkModule/);
  });
});
