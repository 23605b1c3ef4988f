import type { InjectorContext } from '../container/context.js';
import { InjectorError } from '../reflection/errors.js';

/** What running needs of an application. */
interface Runnable {
  start(): Promise<void>;
  stop(): Promise<void>;
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** A terminal or a supervisor signals the whole process group, and a parent such as npm then forwards its own copy. */
const ECHO_MS = 100;

/** After what may be an echo or a real second signal, one service may hold up the stop for this long. */
const PATIENCE_MS = 2000;

/** Ties an application to the process: its signals, its event loop and its exit code. */
export class ProcessRun {
  private started = false;
  private stopping = false;
  private firstSignal?: { name: string; at: number };

  constructor(
    private readonly app: Runnable,
    private readonly context: InjectorContext,
  ) {}

  async start(): Promise<void> {
    for (const signal of SIGNALS) process.on(signal, this.onSignal);
    process.on('beforeExit', this.onIdle);
    await this.app.start().catch(fail);
    this.started = true;
    // The process is about to exit, and the caller must not go on to use services that are being disposed.
    if (this.firstSignal) await new Promise(() => {});
  }

  /** Gives the signals back, once the application has stopped. */
  release(): void {
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
    process.off('beforeExit', this.onIdle);
  }

  private readonly onSignal = (name: string): void => {
    const at = performance.now();
    if (!this.firstSignal) {
      this.firstSignal = { name, at };
      // A stop that waits on nothing would otherwise let the process end in silence, as if all were disposed.
      setInterval(() => {}, 2 ** 30);
      this.app.stop().then(() => process.exit(0), fail);
    } else if (name === this.firstSignal.name && at - this.firstSignal.at < ECHO_MS) {
      this.abandonIfStuck(name);
    } else {
      this.abandon(`A second signal, ${name}, ended the stop`);
    }
  };

  private readonly onIdle = (): void => {
    if (!this.started || this.stopping) this.abandon('Nothing was left to run, and the application gave up');
    this.stopping = true;
    // The immediate turns the loop once more, so that a stop that can never finish comes back here.
    setImmediate(() => this.app.stop().catch(fail));
  };

  private abandonIfStuck(signal: string): void {
    const waitingFor = this.context.disposing;
    setTimeout(() => {
      if (waitingFor && waitingFor === this.context.disposing)
        this.abandon(`A second signal, ${signal}, ended the stop`);
      this.abandonIfStuck(signal);
    }, PATIENCE_MS);
  }

  private abandon(reason: string): never {
    const service = this.context.disposing;
    const other = this.started ? 'requests to finish' : 'services to start';
    console.error(`${reason} while waiting for ${service ?? other}.`);
    process.exit(1);
  }
}

/** Straight to the console: the logger may be what failed, or be disposed by now. */
function fail(error: unknown): never {
  // Our own messages say where to look, and their stacks only lead into Mortise.
  console.error(error instanceof InjectorError ? `${error.name}: ${error.message}` : error);
  process.exit(1);
}
