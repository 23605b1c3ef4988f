import type { HttpMiddlewareFunction } from './types.js';

/** Whether a function is a whole Express app. A router has `handle` too, but no settings. */
export function isExpressApp(handler: Function): handler is HttpMiddlewareFunction {
  const { handle, set } = handler as { handle?: unknown; set?: unknown };
  return typeof handle === 'function' && typeof set === 'function';
}

/**
 * An Express app gives the request and response its own prototypes, and leaves them on. What follows it would then get
 * that app's `ip` and `query`, not ours.
 */
export function containExpressApp(app: HttpMiddlewareFunction): HttpMiddlewareFunction {
  return (request, response, next) => {
    const [requestBase, responseBase] = [request, response].map(Object.getPrototypeOf);
    // As a property of the response itself, it survives both changes of prototype.
    const locals = { value: response.locals, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(response, 'locals', locals);
    return app(request, response, (error) => {
      Object.setPrototypeOf(request, requestBase);
      Object.setPrototypeOf(response, responseBase);
      next(error);
    });
  };
}
