import { posix } from 'node:path';
import { parse } from 'node:querystring';

const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i;

/** A request target without the scheme and host that its absolute form has. */
export function originForm(url: string): string {
  if (url[0] === '/' || url === '*') return url;
  const rest = url.replace(ORIGIN, '');
  return rest[0] === '/' ? rest : `/${rest}`;
}

/** The path of a request target, still percent-encoded. */
export function pathOf(url: string): string {
  return before('#', before('?', originForm(url)));
}

/** The query of a request target, without its question mark. */
export function searchOf(url: string): string {
  const target = before('#', url);
  return target.slice(before('?', target).length + 1);
}

function before(mark: string, text: string): string {
  const index = text.indexOf(mark);
  return index === -1 ? text : text.slice(0, index);
}

/** Whether every percent sign starts an escape, and the escapes spell UTF-8. */
export function isWellEncoded(text: string): boolean {
  try {
    if (text.includes('%')) decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** Parses a query or a form. A repeated name gives an array. */
export function parseFields(text: string): Record<string, string | string[]> {
  const fields = parse(text, '&', '=', { maxKeys: 0 }) as Record<string, string | string[]>;
  // Harmless on this object, which has no prototype, but not on one that it is copied to.
  delete fields['__proto__'];
  return fields;
}

/** Escapes what may not stand in a URL, line breaks included, and leaves existing escapes alone. */
export function escapeUrl(url: string): string {
  // The detour through bytes mends lone surrogates, which encodeURI refuses.
  return Buffer.from(url)
    .toString()
    .replace(/[^!#-;=?-~]+/g, encodeURI);
}

/** Gives a path one leading slash and no trailing one. */
export function tidyPath(path: string): string {
  let end = path.length;
  while (path[end - 1] === '/') end--;
  return `/${path.slice(0, end).replace(/^\/+/, '')}`;
}

/**
 * What a path may be taken to mean: decoded, as the router reads it, and also with dot segments, doubled slashes and
 * backslashes resolved, as a file server or an upstream server would.
 */
export function spellingsOf(path: string): string[] {
  const decoded = decodeURIComponent(path);
  const resolved = tidyPath(posix.normalize(decoded.replaceAll('\\', '/')));
  return [decoded.length > 1 && decoded.endsWith('/') ? decoded.slice(0, -1) : decoded, resolved];
}
