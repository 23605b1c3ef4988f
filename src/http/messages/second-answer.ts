import type { HttpResponse } from './response.js';

// An answer cannot replace one that has begun. Its text would be added to the first, whose status stands, and the client
// would take the two for one whole body. Both functions change one response, so other requests pay nothing for them.

/**
 * Calls `refuse` in place of an `end` that follows a change of status after the head was sent. Late headers are ignored:
 * Node would throw at them, into a callback that nobody guards.
 */
export function refuseSecondStatus(response: HttpResponse, refuse: () => void): void {
  for (const name of ['setHeader', 'appendHeader', 'removeHeader'] as const) {
    const method = response[name];
    response[name] = (...args: unknown[]): HttpResponse =>
      response.headersSent ? response : Reflect.apply(method, response, args);
  }
  const { writeHead, end } = response;
  let sent = response.statusCode;
  response.writeHead = (status: number, ...rest: unknown[]): HttpResponse => {
    if (response.headersSent) return Object.assign(response, { statusCode: status });
    Reflect.apply(writeHead, response, [status, ...rest]);
    sent = response.statusCode;
    return response;
  };
  response.end = (...args: unknown[]): HttpResponse => {
    const isSecond = response.headersSent && !response.writableEnded && response.statusCode !== sent;
    if (!isSecond) return Reflect.apply(end, response, args) as HttpResponse;
    response.statusCode = sent;
    refuse();
    return response;
  };
}

/** For a response that has begun: calls `refuse` in place of the methods that send a whole body. */
export function refuseSecondBody(response: HttpResponse, refuse: () => void): void {
  response.send = response.json = (): HttpResponse => {
    refuse();
    return response;
  };
}
