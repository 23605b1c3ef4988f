import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { provide, type ProviderWithScope } from 'mortise';
import { HttpServer } from 'mortise/http';
import { createLibrary } from './library.js';
import type { Clock } from './loans/clock.js';

const folder = mkdtempSync(join(tmpdir(), 'library-'));
after(() => rmSync(folder, { recursive: true }));

const options: Record<string, object> = {
  framework: { port: 0 },
  database: { folder },
  auth: { tokens: { ada: 'ada-test-token', ben: 'ben-test-token', cy: 'cy-test-token' } },
  loans: { perMember: 1 },
};

async function startLibrary(...overrides: ProviderWithScope[]) {
  const app = createLibrary()
    .addConfigLoader({ load: (module) => options[module.name!] })
    .override(...overrides);
  await app.start();
  async function call(method: string, path: string, member?: string, body?: object) {
    const headers = {
      'content-type': 'application/json',
      ...(member && { authorization: `Bearer ${member}-test-token` }),
    };
    const response = await fetch(app.get(HttpServer).url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    return { status: response.status, headers: response.headers, json: text && JSON.parse(text) };
  }
  return { call, [Symbol.asyncDispose]: () => app.stop() };
}

test('a loan is due by the clock, which a test can replace although it is private', async () => {
  await using library = await startLibrary(provide<Clock>({ useValue: { now: () => new Date('2030-01-01T12:00Z') } }));
  const { status, json } = await library.call('POST', '/loans', 'ada', { bookId: 1 });
  assert.deepEqual([status, json.due], [201, '2030-01-22']);
});

test('what was stored survives a restart', async () => {
  const book = { title: 'Emma', author: 'Jane Austen', available: 1 };
  let id: number;
  {
    await using first = await startLibrary();
    id = (await first.call('POST', '/books', 'ada', book)).json.id;
  }
  await using second = await startLibrary();
  assert.deepEqual((await second.call('GET', '/books?after=3')).json, [{ id, ...book }]);
});

test('the API', async (context) => {
  await using library = await startLibrary();
  const { call } = library;
  const copiesOf = async (id: number) => (await call('GET', `/books/${id}`)).json.available;

  await context.test('lends the last copy once, and takes it back from its borrower alone', async () => {
    const answers = await Promise.all(['ben', 'cy'].map((member) => call('POST', '/loans', member, { bookId: 2 })));
    assert.deepEqual(answers.map(({ status }) => status).sort(), [201, 409]);
    const winner = answers.findIndex(({ status }) => status === 201);
    const path = `/loans/${answers[winner].json.id}`;
    assert.equal((await call('DELETE', path, 'ada')).status, 404);
    assert.equal((await call('DELETE', path, ['ben', 'cy'][winner])).status, 204);
    assert.equal(await copiesOf(2), 1);
  });

  await context.test('rolls back a loan that is refused half way', async () => {
    assert.equal((await call('POST', '/loans', 'ben', { bookId: 3 })).status, 201);
    assert.equal((await call('POST', '/loans', 'ben', { bookId: 3 })).status, 409);
    assert.equal(await copiesOf(3), 4);
  });

  await context.test('lets only members past the catalogue', async () => {
    assert.equal((await call('GET', '/loans')).status, 401);
    assert.equal((await call('POST', '/books', 'nobody', {})).status, 401);
  });

  await context.test('refuses what the database could not hold', async () => {
    const { status, json } = await call('POST', '/books', 'ada', { title: 'a\0', author: 'b', available: -1 });
    assert.deepEqual([status, json.errors.map(({ path }: { path: string }) => path)], [400, ['title', 'available']]);
    assert.equal((await call('GET', '/books/9999999999')).status, 400);
  });

  await context.test('runs helmet, cors and compression', async () => {
    const { headers } = await call('GET', '/books');
    const names = ['x-content-type-options', 'access-control-allow-origin', 'vary'];
    assert.deepEqual(
      names.map((name) => headers.get(name)),
      ['nosniff', '*', 'Accept-Encoding'],
    );
  });
});
