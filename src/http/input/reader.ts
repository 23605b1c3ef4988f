import { joinPath } from '../../schema/check.js';
import { compileSchema, type Issue } from '../../schema/schema.js';
import { malformed } from '../errors.js';
import type { HttpRequest } from '../messages/request.js';
import { isWellEncoded, searchOf } from '../url.js';
import { hasTextBody } from './body.js';
import type { Input } from './sources.js';

/** Gives a parameter's converted value, and adds what is wrong with it to `issues`. */
export type Reader = (request: HttpRequest, issues: Issue[]) => unknown;

export function readerOf({ source, key, type }: Input): Reader {
  const fromText = compileSchema(type, { text: true, unknownKeys: 'drop' });
  const named = (value: unknown, issues: Issue[]): unknown => {
    let at = issues.length;
    const converted = fromText(value, issues);
    for (; at < issues.length; at++) issues[at] = { ...issues[at], path: joinPath(key, issues[at].path) };
    return converted;
  };
  switch (source) {
    case 'path':
      return (request, issues) => named(request.params[key], issues);
    case 'header':
      return (request, issues) => named(own(request.headers, key), issues);
    case 'field':
      return (request, issues) => named(own(queryOf(request), key), issues);
    case 'query':
      return (request, issues) => fromText(queryOf(request), issues);
    case 'body': {
      const fromJson = compileSchema(type, { unknownKeys: 'drop' });
      return (request, issues) => (hasTextBody(request) ? fromText : fromJson)(request.body, issues);
    }
  }
}

function own(fields: Record<string, unknown>, key: string): unknown {
  return Object.hasOwn(fields, key) ? fields[key] : undefined;
}

/** `request.query` forgives bad escapes, as middleware expects. An action gets no garbled value. */
function queryOf(request: HttpRequest): Record<string, unknown> {
  if (!isWellEncoded(searchOf(request.url))) throw malformed('The query is not percent-encoded UTF-8');
  return request.query;
}
