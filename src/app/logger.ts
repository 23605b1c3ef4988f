import { describe } from '../reflection/read.js';

/**
 * Where an application and its services write. This class writes to the console, and is the default. Provide any object
 * with these four methods in its place, such as a pino logger.
 *
 * Each method takes a message, or details and then a message: `logger.error({ err }, 'The import failed')`.
 */
export class Logger {
  /** Something failed. */
  error(message: unknown, ...more: unknown[]): void {
    console.error(...messageFirst(message, more));
  }

  /** Something is likely a mistake. */
  warn(message: unknown, ...more: unknown[]): void {
    console.warn(...messageFirst(message, more));
  }

  /** Something happened as it should. */
  info(message: unknown, ...more: unknown[]): void {
    console.info(...messageFirst(message, more));
  }

  /** Detail for whoever is looking for a fault. */
  debug(message: unknown, ...more: unknown[]): void {
    console.debug(...messageFirst(message, more));
  }
}

describe(Logger, { id: 'mortise/app#Logger', parameters: [] });

function messageFirst(first: unknown, more: unknown[]): unknown[] {
  // The `%s` keeps a `%d` or `%c` in the message, which may hold a URL, from consuming the details.
  return typeof first === 'object' && typeof more[0] === 'string'
    ? ['%s', more[0], first, ...more.slice(1)]
    : [first, ...more];
}
