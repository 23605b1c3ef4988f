import type { ServerResponse } from 'node:http';

export const JSON_TYPE = 'application/json; charset=utf-8';
export const HTML_TYPE = 'text/html; charset=utf-8';
export const BYTES_TYPE = 'application/octet-stream';

/** Ends a response with a whole body. A type that was set earlier is kept. */
export function sendBody(response: ServerResponse, body: string | Uint8Array, type?: string): void {
  if (response.statusCode === 204 || response.statusCode === 304) return void response.end();
  if (!response.headersSent) {
    if (type !== undefined && !response.hasHeader('content-type')) response.setHeader('content-type', type);
    // Node would work the length out, but too late for middleware to read it, and not for HEAD.
    response.setHeader('content-length', String(Buffer.byteLength(body)));
  }
  if (response.req.method === 'HEAD') response.end();
  else response.end(body);
}

/** Whether a Content-Type names JSON: `application/json`, or a type such as `application/problem+json`. */
export function isJsonType(type: string): boolean {
  return /^application\/([^;\s]+\+)?json\s*(;|$)/i.test(type);
}
