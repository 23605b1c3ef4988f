import { mayHaveBody } from '../input/body.js';
import type { HttpRequest } from '../messages/request.js';

/** Counts a middleware's time. It pauses while the body is being read, since the client decides how long that takes. */
export class Clock {
  #timer: NodeJS.Timeout;
  #unwatch: (() => void) | undefined;

  constructor(
    private readonly request: HttpRequest,
    milliseconds: number,
    private readonly expire: () => void,
  ) {
    this.#timer = setTimeout(() => this.#ring(), milliseconds);
    if (mayHaveBody(request) && !request.readableEnded) this.#watchBody(milliseconds);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#unwatch?.();
  }

  /** During a pause it looks again later, since the reader may give up before the body ends. */
  #ring(): void {
    if (this.#unwatch && isBeingRead(this.request)) return void this.#timer.refresh();
    this.stop();
    this.expire();
  }

  #watchBody(milliseconds: number): void {
    const { request } = this;
    const started = performance.now();
    let spent = isBeingRead(request) ? 0 : undefined;
    const pause = (event: string | symbol): void => {
      if (event === 'data' || event === 'readable') spent ??= performance.now() - started;
    };
    const resume = (): void => {
      if (spent === undefined) return;
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#ring(), Math.max(milliseconds - spent, 1));
    };
    request.on('newListener', pause).on('end', resume);
    this.#unwatch = () => request.off('newListener', pause).off('end', resume);
  }
}

function isBeingRead(request: HttpRequest): boolean {
  return (
    !request.readableEnded &&
    !request.destroyed &&
    request.listenerCount('data') + request.listenerCount('readable') > 0
  );
}
