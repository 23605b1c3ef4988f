import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { type Files, outputOf, repository, type Sandbox } from '../test/support/sandbox.js';
import { installed, tool } from './support/installed.js';

const TSC = join(repository, 'node_modules/typescript/bin/tsc');
const compilerOptions = { module: 'nodenext', target: 'es2022', lib: ['esnext', 'dom'], strict: true, types: [] };

/** A library that offers two interfaces named Options, provides a Mailer, and asks its user for a Transport. */
const library = (folder: string): Files => ({
  [`${folder}/package.json`]: {
    name: 'post',
    version: '1.0.0',
    type: 'module',
    exports: './dist/index.js',
    files: ['dist'],
  },
  [`${folder}/tsconfig.json`]: { compilerOptions: { ...compilerOptions, rootDir: 'src', outDir: 'dist' } },
  [`${folder}/src/mail/options.ts`]: `
    export interface Options { label: string }
    export class MailOptions implements Options { label = 'mail'; }`,
  [`${folder}/src/queue/options.ts`]: `
    export interface Options { label: string }
    export class QueueOptions implements Options { label = 'queue'; }`,
  [`${folder}/src/mail/mailer.ts`]: `
    export interface Transport { carry(text: string): string }
    export interface Mailer { send(text: string): string }
    export class PostMailer implements Mailer {
      constructor(private transport: Transport) {}
      send(text: string) { return this.transport.carry(text); }
    }`,
  [`${folder}/src/index.ts`]: `
    import { PostMailer } from './mail/mailer.js';
    import { MailOptions } from './mail/options.js';
    import { QueueOptions } from './queue/options.js';
    export type { Mailer, Transport } from './mail/mailer.js';
    export type { Options as MailOptions } from './mail/options.js';
    export type { Options as QueueOptions } from './queue/options.js';
    export const providers = [PostMailer, MailOptions, QueueOptions];`,
});

const program = (parameters: string, result: string) => `
  import { Injector } from 'mortise';
  import { providers } from 'post';
  import type { Mailer, MailOptions, QueueOptions, Transport } from 'post';
  class Pigeon implements Transport { carry(text: string) { return 'pigeon: ' + text; } }
  class Signup { constructor(readonly mailer: Mailer, ${parameters}) {} }
  const signup = Injector.from([...providers, Pigeon, Signup]).get(Signup);
  console.log(signup.mailer.send(${result}));`;

const WITH_NAMESAKES = program(
  'readonly mail: MailOptions, readonly queue: QueueOptions',
  `signup.mail.label + ' ' + signup.queue.label`,
);

async function compile(project: Sandbox, folder: string) {
  await outputOf(project.mortise('build', '--project', folder));
  await outputOf(project.node(TSC, '--project', folder, '--declaration', '--emitDeclarationOnly'));
}

const npm = (project: Sandbox, ...args: string[]) =>
  outputOf(project.start('npm', ...args, '--silent', '--offline', '--no-audit', '--no-fund').ended);

/** Packs the library and installs it under `app/`, in a project that has never seen its source. */
async function consumerOf(author: Sandbox, main: string) {
  await npm(author, 'pack', './post');
  const consumer = installed(undefined, { 'app/package.json': { name: 'shop', type: 'module' }, 'app/main.ts': main });
  await npm(consumer, 'install', '--prefix', 'app', author.path('post-1.0.0.tgz'));
  return consumer;
}

test('a packed library offers interfaces, two of one name among them, and asks for one', async () => {
  const author = installed(undefined, library('post'));
  await compile(author, 'post');
  const consumer = await consumerOf(author, WITH_NAMESAKES);
  assert.equal(await outputOf(consumer.mortise('run', 'app/main.ts')), 'pigeon: mail queue');
});

test('so does a library in an npm workspace, under run and build alike', async () => {
  const project = installed(undefined, {
    ...library('repo/packages/post'),
    'repo/package.json': { private: true, workspaces: ['packages/*'] },
    'repo/packages/shop/package.json': { name: 'shop', type: 'module', dependencies: { post: '1.0.0' } },
    'repo/packages/shop/tsconfig.json': { compilerOptions: { ...compilerOptions, rootDir: 'src', outDir: 'dist' } },
    'repo/packages/shop/src/main.ts': WITH_NAMESAKES,
  });
  await npm(project, 'install', '--prefix', 'repo');
  await compile(project, 'repo/packages/post');
  assert.equal(await outputOf(project.mortise('run', 'repo/packages/shop/src/main.ts')), 'pigeon: mail queue');
  await compile(project, 'repo/packages/shop');
  assert.equal(await outputOf(project.node('repo/packages/shop/dist/main.js')), 'pigeon: mail queue');
});

test('with its declarations bundled, unique names still match, and namesakes are an error and not a guess', async () => {
  const author = installed(undefined, library('post'));
  await compile(author, 'post');
  author.write({
    'bundle.mjs': `
      import { rollup } from 'rollup';
      import { dts } from 'rollup-plugin-dts';
      const bundle = await rollup({ input: 'post/dist/index.d.ts', plugins: [dts()] });
      await bundle.write({ file: 'post/dist/index.d.ts' });`,
  });
  await outputOf(author.link('rollup').link('rollup-plugin-dts', tool('rollup-plugin-dts')).node('bundle.mjs'));
  for (const file of readdirSync(author.path('post/dist'), { recursive: true }) as string[]) {
    if (file.endsWith('.d.ts') && file !== 'index.d.ts') rmSync(author.path(`post/dist/${file}`));
  }
  assert.match(author.read('post/dist/index.d.ts'), /interface Options\$1/);

  const consumer = await consumerOf(author, program('', `'hello'`));
  assert.equal(await outputOf(consumer.mortise('run', 'app/main.ts')), 'pigeon: hello');
  const { status, stderr } = await consumer.write({ 'app/main.ts': WITH_NAMESAKES }).mortise('run', 'app/main.ts');
  assert.equal(status, 1);
  assert.match(stderr, /Options/);
});
