import { finished } from 'node:stream';
import { HttpBadRequestError, HttpPayloadTooLargeError, HttpUnsupportedMediaTypeError, malformed } from '../errors.js';
import type { HttpRequest } from '../messages/request.js';
import { isJsonType } from '../messages/send-body.js';
import { isWellEncoded, parseFields } from '../url.js';

/** For how many milliseconds the rest of a refused body is read and dropped. */
const LINGER = 2000;

/** Whether the values in a request's body are text that stands for other types, as in a form. */
export function hasTextBody(request: HttpRequest): boolean {
  return !isJsonType(request.headers['content-type'] ?? 'application/json');
}

/** Fills `request.body`, unless there is none or middleware has parsed it. Gives a promise if there is work to do. */
export function loadBody(request: HttpRequest, limit: number): Promise<void> | undefined {
  if (!mayHaveBody(request)) return undefined;
  const { body } = request;
  const taken = request.readableDidRead || request.readableEnded;
  // The parsers of Express 4 leave `{}` on a request whose type they do not handle.
  if (body !== undefined && (taken || Object.keys(body ?? {}).length > 0)) return undefined;
  if (request.readableDidRead) throw new Error('Middleware read the body, but did not leave it in request.body.');
  return request.readableEnded ? undefined : parseBody(request, limit);
}

export function mayHaveBody({ headers, httpVersionMajor }: HttpRequest): boolean {
  const length = headers['content-length'];
  return length === undefined ? httpVersionMajor > 1 || 'transfer-encoding' in headers : Number(length) > 0;
}

async function parseBody(request: HttpRequest, limit: number): Promise<void> {
  const { 'content-type': type = '', 'content-encoding': encoding = 'identity' } = request.headers;
  if (Number(request.headers['content-length']) > limit) throw tooLarge(request, limit);
  const isForm = /^application\/x-www-form-urlencoded\s*(;|$)/i.test(type);
  // A chunked body may turn out to be empty, and then it needs no type.
  const bytes = isForm || isJsonType(type) || type === '' ? await readBytes(request, limit) : undefined;
  if (bytes?.length === 0) return;
  if (!bytes || type === '') {
    throw new HttpUnsupportedMediaTypeError('The body must be application/json or application/x-www-form-urlencoded');
  }
  if (encoding.toLowerCase() !== 'identity') throw new HttpUnsupportedMediaTypeError('The body must not be compressed');
  const text = decode(bytes, /;\s*charset\s*=\s*"?([^";\s]+)/i.exec(type)?.[1]);
  request.body = isForm ? parseForm(text) : parseJson(text);
}

function readBytes(request: HttpRequest, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const collect = (data: Buffer | string): void => {
      const chunk = typeof data === 'string' ? Buffer.from(data, request.readableEncoding!) : data;
      size += chunk.length;
      if (size <= limit) return void chunks.push(chunk);
      chunks.length = 0;
      request.off('data', collect);
      reject(tooLarge(request, limit));
    };
    request.on('data', collect).resume();
    finished(request, (cause) => {
      if (cause) reject(new HttpBadRequestError('The body is incomplete', { cause }));
      else resolve(Buffer.concat(chunks));
    });
  });
}

/** Hanging up at once would reset the connection under a client that is still sending, before it has read the 413. */
function tooLarge(request: HttpRequest, limit: number): Error {
  const { socket } = request;
  const timer = setTimeout(() => request.complete || socket.destroy(), LINGER).unref();
  // The timer holds the request, and through it the scope, so it must not outlive the connection.
  const stop = (): void => {
    clearTimeout(timer);
    socket.off('close', stop);
  };
  socket.on('close', stop);
  request.once('end', stop).resume();
  return new HttpPayloadTooLargeError(`The body is larger than ${limit} bytes`);
}

function decode(bytes: Buffer, declared = 'utf-8'): string {
  const mark = bytes.subarray(0, 3).toString('hex');
  const marked = mark === 'efbbbf' ? 'utf-8' : { fffe: 'utf-16le', feff: 'utf-16be' }[mark.slice(0, 4)];
  try {
    return new TextDecoder(marked ?? declared, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) throw new HttpUnsupportedMediaTypeError('The charset of the body is not known');
    throw malformed('The body is not valid text in its charset');
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw malformed('The body is not valid JSON');
  }
}

function parseForm(text: string): unknown {
  if (!isWellEncoded(text)) throw malformed('The body is not percent-encoded UTF-8');
  return parseFields(text);
}
