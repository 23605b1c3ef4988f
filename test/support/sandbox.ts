import assert from 'node:assert/strict';
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repository = fileURLToPath(new URL('../..', import.meta.url));

/** File contents by path. An object is written as JSON. */
export type Files = Record<string, string | object>;

const folders: string[] = [];
const running = new Set<ChildProcessWithoutNullStreams>();

process.on('exit', () => {
  for (const child of running) child.kill();
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A process whose output is kept. */
export class Started {
  stdout = '';
  stderr = '';
  readonly ended: Promise<{ status: number | null; signal: string | null; stdout: string; stderr: string }>;
  #seen = 0;
  #all = '';

  constructor(readonly child: ChildProcessWithoutNullStreams) {
    running.add(child);
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('utf8').on('data', (text: string) => {
        this[stream] += text;
        this.#all += text;
        child.emit('output');
      });
    }
    this.ended = once(child, 'close').then(([status, signal]) => {
      running.delete(child);
      child.emit('output');
      return { status, signal, stdout: this.stdout, stderr: this.stderr };
    });
  }

  /** Waits until the text appears on either stream, after whatever was last waited for. */
  async prints(text: string) {
    const signal = AbortSignal.timeout(60_000);
    while (!this.#all.includes(text, this.#seen)) {
      assert.ok(running.has(this.child) && !signal.aborted, `"${text}" never came. The output was:\n${this.#all}`);
      await once(this.child, 'output', { signal }).catch(() => {});
    }
    this.#seen = this.#all.indexOf(text, this.#seen) + text.length;
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.ended;
  }
}

/** A user's project in a temporary folder, which is removed when the tests end. */
export class Sandbox {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'mortise-')));
  readonly env: NodeJS.ProcessEnv = { ...process.env, NODE_TEST_CONTEXT: undefined, NO_COLOR: '1' };

  /** An ES module package in which `mortise` is a link to this repository. */
  static linked(files: Files = {}) {
    return new Sandbox({ 'package.json': { name: 'app', type: 'module' }, ...files }).link('mortise', repository);
  }

  constructor(files: Files = {}) {
    folders.push(this.root);
    this.write(files);
  }

  path(name: string) {
    return join(this.root, name);
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), typeof content === 'string' ? content : JSON.stringify(content));
    }
    return this;
  }

  /** Makes a package importable: by default, the copy that this repository has. */
  link(name: string, target = join(repository, 'node_modules', name)) {
    const link = this.path(`node_modules/${name}`);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(target, link, 'junction');
    return this;
  }

  start(command: string, ...args: string[]) {
    return new Started(spawn(command, args, { cwd: this.root, env: this.env }));
  }

  startMortise(...args: string[]) {
    return this.start(process.execPath, this.path('node_modules/mortise/dist/cli/main.js'), ...args);
  }

  mortise(...args: string[]) {
    return this.startMortise(...args).ended;
  }

  node(...args: string[]) {
    return this.start(process.execPath, ...args).ended;
  }
}

/** What a process printed, once it is known to have succeeded with no warning. */
export async function outputOf(ended: Started['ended']) {
  const { status, stdout, stderr } = await ended;
  assert.deepEqual({ status, stderr }, { status: 0, stderr: '' }, `${stdout}\n${stderr}`);
  return stdout.trimEnd();
}
