import { IncomingMessage, ServerResponse } from 'node:http';
import { HttpRequest } from './request.js';
import { HttpResponse } from './response.js';
import { SETTINGS } from './settings.js';

const extended = new WeakMap<object, object>([
  [IncomingMessage.prototype, HttpRequest.prototype],
  [ServerResponse.prototype, HttpResponse.prototype],
  [HttpRequest.prototype, HttpRequest.prototype],
  [HttpResponse.prototype, HttpResponse.prototype],
]);

/**
 * Gives the request and response of somebody else's server our members. Returns a function that puts them back as they
 * were, for that server or for another kernel.
 */
export function adopt(request: object, response: object): () => void {
  const { params, [SETTINGS]: settings } = request as HttpRequest;
  const requestBase = extend(request, HttpRequest.prototype);
  const responseBase = extend(response, HttpResponse.prototype);
  return () => {
    Object.setPrototypeOf(request, requestBase);
    Object.setPrototypeOf(response, responseBase);
    (request as HttpRequest).params = params;
    (request as HttpRequest)[SETTINGS] = settings;
  };
}

/** Returns the prototype that the message had. */
function extend(message: object, ours: object): object {
  const base = Object.getPrototypeOf(message) as object;
  let prototype = extended.get(base);
  if (!prototype) {
    // What the host has stays, since its own middleware relies on it. But Express's `query` cannot be written.
    const members = Object.entries(Object.getOwnPropertyDescriptors(ours));
    const missing = members.filter(([name]) => name === 'query' || !(name in base));
    extended.set(base, (prototype = Object.create(base, Object.fromEntries(missing)) as object));
  }
  Object.setPrototypeOf(message, prototype);
  return base;
}
