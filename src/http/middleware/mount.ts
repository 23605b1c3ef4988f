import type { HttpRequest } from '../messages/request.js';
import { originForm, pathOf, spellingsOf } from '../url.js';

/** Moves a prefix from `request.url` to `request.baseUrl`. Returns a function that moves it back. */
export function mount(request: HttpRequest, prefix: string): () => void {
  const { url, baseUrl } = request;
  const path = pathOf(url);
  request.url = (pathBelow(prefix, path) || '/') + originForm(url).slice(path.length);
  request.baseUrl = baseUrl + prefix;
  return () => {
    request.url = url;
    request.baseUrl = baseUrl;
  };
}

function pathBelow(prefix: string, path: string): string {
  const isBelow = (spelling: string): boolean => `${spelling}/`.startsWith(`${prefix}/`);
  const depth = prefix.split('/').length;
  const steps = path.split('/');
  const rest = steps.splice(depth);
  if (decodeURIComponent(steps.join('/')) === prefix) return ['', ...rest].join('/');
  // The prefix shows only in another spelling, or earlier middleware has rewritten the URL.
  const spelling = spellingsOf(path).find(isBelow);
  return spelling?.slice(prefix.length).split('/').map(encodeURIComponent).join('/') ?? path;
}
