import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { Injector } from 'mortise';
import { transform } from 'mortise/compiler';
import { parseSync } from 'oxc-parser';
import { repository, Sandbox } from '../support/sandbox.js';
import { descriptorOf, load } from './program.js';

/** Transforms every file of a package's source, and loads a minified bundle of the results. */
async function transformed(name: string) {
  const folder = join(repository, 'node_modules', name, 'src');
  const outputs = new Map<string, string>();
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    path.endsWith('.ts'),
  )) {
    const path = join(folder, file);
    const { code, map } = transform(readFileSync(path, 'utf8'), path);
    if (map) assert.deepEqual(parseSync(path, code).errors, [], path);
    outputs.set(path, code);
  }
  assert.ok(outputs.size > 200);
  const sandbox = new Sandbox();
  await build({
    entryPoints: [join(folder, 'index.ts')],
    outfile: sandbox.path('bundle.mjs'),
    bundle: true,
    minify: true,
    format: 'esm',
    logLevel: 'error',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    plugins: [
      {
        name: 'transformed',
        setup: (bundler) =>
          bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({ contents: outputs.get(path)!, loader: 'ts' })),
      },
    ],
  });
  return load(sandbox, 'bundle.mjs');
}

test('RxJS works after the transform, and its classes can be injected', async () => {
  const rx = await transformed('rxjs');
  const doubled = rx.range(1, 4).pipe(
    rx.filter((n: number) => n > 1),
    rx.mergeMap((n: number) => rx.of(n * 2).pipe(rx.delay(1))),
    rx.toArray(),
  );
  assert.deepEqual(await rx.firstValueFrom(doubled), [4, 6, 8]);
  assert.equal(descriptorOf(rx.Subject).id, 'rxjs:src/internal/Subject.ts#Subject');
  assert.ok(Injector.from([rx.Subject]).get(rx.Observable) instanceof rx.Subject);
});

test('Zod works after the transform', async () => {
  const { z } = await transformed('zod');
  const user = z.object({ name: z.string().min(2), tags: z.array(z.enum(['a', 'b'])).default([]) });
  assert.deepEqual(user.parse({ name: 'Ada' }), { name: 'Ada', tags: [] });
  assert.deepEqual(
    user.safeParse({ name: 'A', tags: ['c'] }).error.issues.map(({ code }: any) => code),
    ['too_small', 'invalid_value'],
  );
  assert.match(descriptorOf(z.core.$ZodAsyncError).id, /^zod:src\/v4\/core\/core\.ts#/);
});
