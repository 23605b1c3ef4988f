import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { outputOf, repository, Sandbox, type Started } from '../support/sandbox.js';

const folder = join(repository, 'examples/library');
const main = join(folder, 'main.ts');

async function urlOf(server: Started) {
  await server.prints('/books/1');
  return /Try: curl (\S+)/.exec(server.stdout)![1];
}

test('the library type-checks strictly', async () => {
  assert.equal(
    await outputOf(new Sandbox().node(join(repository, 'node_modules/typescript/bin/tsc'), '-p', folder)),
    '',
  );
});

test('its .env.example holds the defaults, and nothing unknown', async () => {
  const sandboxes = [Sandbox.linked(), Sandbox.linked({ '.env': readFileSync(join(folder, '.env.example'), 'utf8') })];
  const [defaults, example] = await Promise.all(
    sandboxes.map(async (one) => JSON.parse(await outputOf(one.mortise('config', main, '--json', '--show-values')))),
  );
  const valueOf = ({ value }: { value: unknown }) => value;
  assert.deepEqual(example.map(valueOf), defaults.map(valueOf));
  assert.equal(example.filter(({ source }: { source?: string }) => source?.includes('.env')).length, 6);
});

test('it answers the line that it prints, keeps a second process out of its data, and recovers from a kill', async () => {
  const sandbox = Sandbox.linked();
  sandbox.env.PORT = '0';
  const first = sandbox.startMortise('run', main);
  const url = await urlOf(first);
  assert.equal(
    await (await fetch(url)).text(),
    '{"id":1,"title":"Frankenstein","author":"Mary Shelley","available":2}',
  );

  const second = await sandbox.mortise('run', main);
  assert.equal(second.status, 1);
  assert.match(second.stderr, new RegExp(`Process ${first.child.pid} is using .data/library`));

  const headers = { authorization: 'Bearer ada-demo-token', 'content-type': 'application/json' };
  assert.equal((await fetch(new URL('/loans', url), { method: 'POST', headers, body: '{"bookId":1}' })).status, 201);
  await first.stop('SIGKILL');

  const third = sandbox.startMortise('run', main);
  assert.match(await (await fetch(await urlOf(third))).text(), /"available":1/);
  assert.equal((await third.stop()).status, 0);
});
