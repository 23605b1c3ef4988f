export { FrameworkConfig, HttpConfig } from './config.js';
export {
  HttpAccessDeniedError,
  HttpBadRequestError,
  HttpConflictError,
  HttpError,
  HttpGoneError,
  HttpInternalServerError,
  HttpMethodNotAllowedError,
  HttpNotAcceptableError,
  HttpNotFoundError,
  HttpNotImplementedError,
  HttpPayloadTooLargeError,
  HttpServiceUnavailableError,
  HttpTimeoutError,
  HttpTooManyRequestsError,
  HttpUnauthorizedError,
  HttpUnprocessableEntityError,
  HttpUnsupportedMediaTypeError,
  HttpValidationError,
  type HttpInputIssue,
} from './errors.js';
export type { MemoryHttpResponse } from './in-process.js';
export type { HttpBody, HttpHeader, HttpQueries, HttpQuery } from './input/types.js';
export { HttpKernel } from './kernel.js';
export type { RequestBuilder } from './messages/request-builder.js';
export { HttpRequest } from './messages/request.js';
export { HttpResponse, type CookieOptions } from './messages/response.js';
export { HtmlResponse, JSONResponse, Redirect } from './messages/results.js';
export { httpMiddleware, type HttpMiddlewareBuilder } from './middleware/builder.js';
export type {
  HttpErrorMiddleware,
  HttpErrorMiddlewareFunction,
  HttpMiddleware,
  HttpMiddlewareFunction,
  HttpNext,
  HttpRouteFilter,
} from './middleware/types.js';
export { FrameworkModule, HttpModule } from './module.js';
export { http } from './routing/decorators.js';
export { HttpServer } from './server.js';
