import type { Member, TypeNode } from '../reflection/descriptor.js';
import { describe } from '../reflection/read.js';
import { MAX_TIMEOUT } from './middleware/builder.js';
import type { TimeoutAction } from './middleware/types.js';
import { expressSettings, type TrustProxy } from './messages/settings.js';

/** The options of `HttpModule`. */
export class HttpConfig {
  /** The largest body that an `HttpBody` parameter reads, in bytes. */
  bodyLimit: number = 1024 * 1024;
  /** Whose `X-Forwarded-*` headers to believe: nobody's, everybody's, so many hops', or those of these subnets. */
  trustProxy: TrustProxy = false;
  /** How many milliseconds a stop waits for requests in flight. */
  gracefulShutdownTimeout: number = 5000;
  /** How many milliseconds a middleware may take to call `next()`. */
  middlewareTimeout: number = 4000;
  /** What happens then. Unset, it is skipped, unless the promise that it returned is still pending. */
  onMiddlewareTimeout?: TimeoutAction;
}

/** The options of `FrameworkModule`. */
export class FrameworkConfig extends HttpConfig {
  /** The port, also read from `PORT`. 0 picks a free one. */
  port: number = 8080;
  /** The address to listen on. In a container, use `0.0.0.0`. */
  host: string = '127.0.0.1';
}

const literal = (value: string | number): TypeNode => ({ kind: 'literal', value });
const all = (...types: TypeNode[]): TypeNode => ({ kind: 'intersection', types });
const either = (...types: TypeNode[]): TypeNode => ({ kind: 'union', types });
const constraint = (name: string, ...args: TypeNode[]): TypeNode => ({ kind: 'ref', id: `mortise#${name}`, args });
const option = (name: string, type: TypeNode): Member => ({ name, type, initialised: true });

function integer(least: number, most: number): TypeNode {
  return all(constraint('integer'), constraint('Minimum', literal(least)), constraint('Maximum', literal(most)));
}

function checkProxies(proxies: string | string[]): string | undefined {
  try {
    expressSettings(proxies);
    return undefined;
  } catch {
    return 'it takes addresses, subnets such as 10.0.0.0/8, and the words loopback, linklocal and uniquelocal';
  }
}

const STRING: TypeNode = { kind: 'string' };
const PROXIES = all(
  either(STRING, { kind: 'array', element: STRING }),
  constraint('Validate', { kind: 'typeof', name: 'checkProxies', value: () => checkProxies }),
);

describe(HttpConfig, {
  id: 'mortise/http#HttpConfig',
  members: [
    option('bodyLimit', integer(0, Number.MAX_SAFE_INTEGER)),
    option('trustProxy', either({ kind: 'boolean' }, integer(0, 255), PROXIES)),
    option('gracefulShutdownTimeout', integer(0, MAX_TIMEOUT)),
    option('middlewareTimeout', integer(1, MAX_TIMEOUT)),
    { name: 'onMiddlewareTimeout', type: either(literal('reject'), literal('continue')), optional: true },
  ],
});

describe(FrameworkConfig, {
  id: 'mortise/http#FrameworkConfig',
  members: [
    option('port', all(integer(0, 65_535), constraint('Env', literal('PORT')))),
    option('host', all(STRING, constraint('MinLength', literal(1)))),
  ],
});
