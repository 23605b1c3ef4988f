import assert from 'node:assert/strict';
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { compile } from '../harness/compile.mjs';
import { benchFolder } from '../harness/paths.mjs';
import { atLeast } from '../harness/targets.mjs';

const WARM_UP_SECONDS = 2;
const MEASURE_SECONDS = 2;
const CONNECTIONS = 32;

const entrants = [
  { id: 'node', name: 'Bare `node:http`', role: 'reference', compiler: 'plain' },
  { id: 'fastify', name: 'Fastify, no container', role: 'reference', compiler: 'plain' },
  { id: 'mortise', name: 'Mortise', role: 'mortise', compiler: 'mortise' },
  { id: 'fastify-awilix', name: 'Fastify with Awilix', role: 'peer', compiler: 'plain' },
  { id: 'deepkit', name: 'Deepkit', role: 'peer', compiler: 'deepkit' },
  { id: 'nest', name: 'NestJS on Fastify', role: 'peer', compiler: 'metadata' },
];

/** Both middlewares must run, and the scoped service must see each request's own header. */
async function verify(origin) {
  const ask = (id, headers) => fetch(`${origin}/users/${id}`, { headers, signal: AbortSignal.timeout(10_000) });
  for (const [id, viewer] of ['ada', 'grace'].entries()) {
    const response = await ask(id, { 'x-viewer': viewer });
    assert.deepEqual(await response.json(), { user: { id, name: `User ${id}` }, viewer });
    assert.equal(response.headers.get('x-served-by'), 'bench');
  }
  assert.equal((await ask(1, {})).status, 401);
}

async function requestsPerSecond(origin, seconds) {
  const args = [
    '-t1',
    `-c${CONNECTIONS}`,
    `-d${seconds}s`,
    '--timeout=10s',
    '-H',
    'x-viewer: ada',
    `${origin}/users/42`,
  ];
  const { stdout } = await promisify(execFile)('wrk', args);
  const rate = Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
  if (/Non-2xx|Socket errors/.test(stdout) || !(rate > 0)) throw new Error('Some requests failed.', { cause: stdout });
  return rate;
}

async function sample(program) {
  const server = spawn(process.execPath, [program], { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  const exited = once(server, 'exit');
  try {
    const listening = once(server, 'message', { signal: AbortSignal.timeout(30_000) });
    const [port] = await Promise.race([listening, exited.then(() => [])]);
    if (!port) throw new Error('The server ended before it listened.');
    const origin = `http://127.0.0.1:${port}`;
    await verify(origin);
    await requestsPerSecond(origin, WARM_UP_SECONDS);
    const rate = await requestsPerSecond(origin, MEASURE_SECONDS);
    await verify(origin);
    return rate;
  } finally {
    server.kill('SIGKILL');
    await exited;
  }
}

export const http = {
  id: 'http',
  title: 'HTTP',
  unit: 'requests/s',
  higherIsBetter: true,
  rounds: 7,
  baseline: 'node',
  entrants,
  targets: [atLeast(0.9, 'at least 0.9 of Fastify with no container', 'fastify')],
  obstacle() {
    if (spawnSync('wrk', ['--version']).error?.code !== 'ENOENT') return undefined;
    return 'Not measured: wrk is not on PATH. Install it with `apt install wrk` or `brew install wrk`.';
  },
  async prepare(entrant) {
    const read = (name) => readFileSync(join(benchFolder, 'servers', `${name}.ts`), 'utf8');
    for (const name of ['services', 'middleware']) await compile(entrant, name, read(name));
    const program = await compile(entrant, 'server', read(entrant.id));
    return () => sample(program);
  },
};
