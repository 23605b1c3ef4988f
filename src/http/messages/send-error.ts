import { STATUS_CODES, type ServerResponse } from 'node:http';
import { HttpValidationError, isErrorStatus } from '../errors.js';
import { JSON_TYPE, sendBody } from './send-body.js';

/** What `HttpError` and the errors of Express middleware have in common. */
interface ExposedError {
  readonly expose?: unknown;
  readonly status?: unknown;
  readonly statusCode?: unknown;
  readonly message?: unknown;
}

/** Headers about the body that was to be sent. Others, such as those of CORS, hold for the error too. */
const BODY_HEADERS = /^(content-(type|length|encoding|disposition|language|range)|etag|last-modified)$/;

/** The status of an error that is meant for the client. Undefined for a fault. */
export function exposedStatus(error: unknown): number | undefined {
  const { expose, status, statusCode } = (error ?? {}) as ExposedError;
  return expose === true ? [status, statusCode].find(isErrorStatus) : undefined;
}

/** Answers with an error. Of a fault, the client learns nothing. */
export function sendError(response: ServerResponse, error: unknown): void {
  const status = exposedStatus(error);
  if (status === undefined) return sendStatus(response, 500);
  const { message } = error as ExposedError;
  const errors = error instanceof HttpValidationError ? error.errors : undefined;
  sendStatus(response, status, { message: typeof message === 'string' ? message : STATUS_CODES[status], errors });
}

/** Answers with a status in place of whatever was being prepared. */
export function sendStatus(response: ServerResponse, status: number, body?: object): void {
  if (response.headersSent) return breakOff(response);
  dropBodyHeaders(response);
  if (status >= 400) response.removeHeader('location');
  response.statusCode = status;
  if (response.req.httpVersionMajor < 2) response.statusMessage = '';
  sendBody(response, JSON.stringify(body ?? { message: STATUS_CODES[status] }), JSON_TYPE);
}

/** Forgets a body that was planned, so that its headers do not describe the one that takes its place. */
export function dropBodyHeaders(response: ServerResponse): void {
  for (const name of response.getHeaderNames()) if (BODY_HEADERS.test(name)) response.removeHeader(name);
}

/** When it is too late for a status, this is the one way left to say that the body is incomplete. */
export function breakOff(response: ServerResponse): void {
  // Without an error, an HTTP/2 stream is reset with NO_ERROR, which a client may take for the end of the body.
  response.destroy(response.req.httpVersionMajor < 2 ? undefined : new Error('The response was broken off'));
}
