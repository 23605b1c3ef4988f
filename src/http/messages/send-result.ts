import { Readable } from 'node:stream';
import type { HttpResponse } from './response.js';
import { HttpResult } from './results.js';
import { BYTES_TYPE, isJsonType, JSON_TYPE, sendBody } from './send-body.js';
import { dropBodyHeaders } from './send-error.js';

/** For how many milliseconds a stream whose client has left may clean up before the request's scope is disposed. */
const WIND_DOWN = 2000;

/** In a response that was fetched, these describe the other connection, and a body that has since been decoded. */
const TRANSPORT_HEADERS = /^(connection|keep-alive|transfer-encoding|content-(encoding|length))$/;

/** Sends what an action returned. Only a stream gives a promise, which settles when the stream is done with. */
export function sendResult(response: HttpResponse, result: unknown): Promise<void> | void {
  if (result === undefined || result === null) return sendBody(response, '');
  if (typeof result === 'string' && !isJsonType(String(response.getHeader('content-type') ?? JSON_TYPE))) {
    return sendBody(response, result);
  }
  if (typeof result === 'object' && result.constructor !== Object && !Array.isArray(result)) {
    if (result instanceof HttpResult) return result.sendTo(response);
    if (result instanceof Error) throw result;
    if (isFetchResponse(result)) return sendFetchResponse(response, result);
    if (result instanceof Uint8Array) return sendBody(response, result, BYTES_TYPE);
    if (result instanceof ArrayBuffer) return sendBody(response, new Uint8Array(result), BYTES_TYPE);
    const stream = streamOf(result);
    if (stream) return sendStream(response, stream, (result instanceof Blob && result.type) || BYTES_TYPE);
  }
  const json = JSON.stringify(result) ?? '';
  // Iterators, such as those of `events.on` and of web streams, pass for plain objects, but hold no data.
  const stream = json === '{}' && streamOf(result as object);
  return stream ? sendStream(response, stream, BYTES_TYPE) : sendBody(response, json, JSON_TYPE);
}

/** Frees a result that will not be sent: a stream may hold a file or a cursor. */
export function discardResult(result: unknown): void {
  if (typeof result === 'object' && result !== null) discard(streamOf(result));
}

function discard(stream: Readable | undefined): void {
  stream?.on('error', () => {}).destroy();
}

function streamOf(result: object): Readable | undefined {
  if (isFetchResponse(result)) return result.body ? streamOf(result.body) : undefined;
  if (result instanceof Blob) return streamOf(result.stream());
  if (result instanceof ReadableStream) return Readable.fromWeb(result);
  if (!(Symbol.asyncIterator in result)) return undefined;
  return 'pipe' in result ? (result as Readable) : Readable.from(result as AsyncIterable<unknown>);
}

/** Not `instanceof`, since naming `Response` makes Node load its whole HTTP client. */
function isFetchResponse(result: object): result is Response {
  return (result as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag] === 'Response';
}

function sendFetchResponse(response: HttpResponse, result: Response): Promise<void> | void {
  response.status(result.status);
  for (const [name, value] of result.headers) {
    if (name === 'set-cookie') response.append(name, value);
    else if (result.type === 'default' || !TRANSPORT_HEADERS.test(name)) response.set(name, value);
  }
  const stream = streamOf(result);
  return stream ? sendStream(response, stream, BYTES_TYPE) : sendBody(response, '');
}

async function sendStream(response: HttpResponse, stream: Readable, type: string): Promise<void> {
  if (!response.headersSent && !response.hasHeader('content-type')) response.setHeader('content-type', type);
  if (response.req.method === 'HEAD') {
    discard(stream);
    return void response.end();
  }
  let timer: NodeJS.Timeout | undefined;
  let startTimer!: () => void;
  // A generator cannot be stopped while it waits, and what it waits for may come only when the scope is disposed.
  const abandoned = new Promise<void>((resolve) => (startTimer = () => (timer = setTimeout(resolve, WIND_DOWN))));
  response.once('close', startTimer);
  try {
    await Promise.race([copy(stream, response), abandoned]);
  } catch (error) {
    if (!response.headersSent) dropBodyHeaders(response);
    throw error;
  } finally {
    response.off('close', startTimer);
    clearTimeout(timer);
  }
}

/**
 * Not `pipeline`, which would destroy the response when the stream fails before its first byte, while a 500 can still
 * be sent, and would throw a chunk that cannot be written out of an event handler.
 */
async function copy(stream: Readable, response: HttpResponse): Promise<void> {
  let closed = false;
  let resume: (() => void) | undefined;
  response.on('drain', () => resume?.());
  response.once('close', () => {
    closed = true;
    discard(stream);
    resume?.();
  });
  try {
    for await (const chunk of stream) {
      if (!response.write(chunk) && !closed) await new Promise<void>((resolve) => (resume = resolve));
    }
    response.end();
  } catch (error) {
    if (!closed) throw error;
  }
}
