import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { outputOf, repository, Sandbox } from '../support/sandbox.js';

/** Runs a program beside a library that has a copy of Mortise to itself. */
function besideSecondCopy(library: string, program: string) {
  const sandbox = Sandbox.linked({
    'lib/package.json': { name: 'lib', type: 'module' },
    'lib/index.ts': library,
    'main.ts': program,
  });
  for (const part of ['dist', 'package.json']) {
    cpSync(join(repository, part), sandbox.path(`lib/node_modules/mortise/${part}`), { recursive: true });
  }
  sandbox.write({ 'lib/node_modules/package.json': {} });
  for (const name of ['dotenv', 'jsonc-parser', 'find-my-way', 'cookie', 'proxy-addr']) {
    sandbox.link(name);
  }
  return outputOf(sandbox.mortise('run', 'main.ts'));
}

test('providers, types, tokens, tags and start hooks made with another copy of Mortise work', async () => {
  const output = await besideSecondCopy(
    `import { InjectionToken, InjectorContext, Tag, onStart, optional, provide, type Inject } from 'mortise';
     export { InjectorContext as Theirs };
     export interface Clock { now(): number }
     export const Zone = new InjectionToken<string>('zone');
     export class Jobs extends Tag<object> {}
     export class Unused extends Tag<object> {}
     class Sweep {
       static inject = [optional('absent')];
       constructor(readonly absent: unknown) {}
       [onStart]() { console.log('started', this.absent); }
     }
     export class Report {
       constructor(readonly clock: Clock, readonly zone: Inject<string, typeof Zone>, readonly context: InjectorContext) {}
     }
     export const providers = [provide<Clock>(() => ({ now: () => 7 })), { provide: Zone, useValue: 'UTC' }, Jobs.provide(Sweep), Report];`,
    `import { InjectorContext } from 'mortise';
     import { Jobs, Report, Theirs, Unused, providers } from './lib/index.js';
     const context = InjectorContext.forProviders(providers);
     await context.start();
     const report = context.get(Report);
     console.log(Theirs === InjectorContext, report.clock.now(), report.zone, report.context === context);
     console.log(context.get(Jobs).services.length, context.get(Unused).services.length);`,
  );
  assert.equal(output, 'started undefined\nfalse 7 UTC true\n1 0');
});

test('a module from another copy of Mortise is refused, with the cause and the fix', async () => {
  const output = await besideSecondCopy(
    `import { InjectorModule } from 'mortise';
     import { AppModule } from 'mortise/app';
     export const plain = new InjectorModule();
     export const full = new AppModule({});`,
    `import { InjectorModule } from 'mortise';
     import { App } from 'mortise/app';
     import { full, plain } from './lib/index.js';
     const attempts = [() => new InjectorModule().addImport(plain), () => new InjectorModule([], plain), () => new App({ imports: [full] })];
     for (const attempt of attempts) try { attempt(); } catch (error) { console.log(error.message); }`,
  );
  const messages = output.split('\n');
  assert.equal(messages.length, 3);
  for (const message of messages) assert.match(message, /second copy of Mortise.*npm dedupe/);
});

test('a controller or middleware from another copy of Mortise is refused, never left out in silence', async () => {
  const output = await besideSecondCopy(
    `import { http, httpMiddleware } from 'mortise/http';
     export const guard = httpMiddleware.for(() => {});
     export const guarded = http.middleware(() => {});
     export class Pages { @http.GET('/') home() {} }`,
    `import { App } from 'mortise/app';
     import { HttpKernel, HttpModule, http } from 'mortise/http';
     import { Pages, guard, guarded } from './lib/index.js';
     class Mixed { @http.GET('/') @guarded home() {} }
     for (const definition of [{ controllers: [Pages] }, { controllers: [Mixed] }, { middlewares: [guard] }]) {
       try { new App({ ...definition, imports: [new HttpModule()] }).get(HttpKernel); } catch (error) { console.log(error.message); }
     }`,
  );
  assert.equal(output.match(/second copy of Mortise.*npm dedupe/g)?.length, 3, output);
});
