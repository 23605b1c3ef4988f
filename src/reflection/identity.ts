/**
 * A type's id names its declaration:
 *
 *     shop:src/mail.ts#Mailer          package, path in the package, name
 *     shop:src/mail.ts#setUp.Mailer    inside a function or namespace; `~2` after a step tells namesakes apart
 *     shop:dist/mail.d.ts#Mailer       the same declaration as its users see it: a published id
 *     shop:dist/mail.d.ts#Mailer!      the same, in a package that publishes several of that name
 *     events#EventEmitter              no declaration file: import specifier and name. Mortise's own types too
 *     #Date                            a global
 */
export function declaredId(packageName: string, path: string, name: string): string {
  return `${packageName}:${path}#${name}`;
}

export function ambientId(specifier: string, name: string): string {
  return `${specifier.replace(/^node:/, '')}#${name}`;
}

/** The name as its author wrote it, so without the `$1` that bundlers add to a declaration file. */
export function nameOfId(id: string): string {
  const name = /([^#.~!]*)(~\d+)?!?$/.exec(id)![1];
  return name.includes('$') && isPublishedId(id) ? name.replace(/\$\d+$/, '') : name;
}

export function isPublishedId(id: string): boolean {
  return /\.d\.[cm]?ts#/.test(id);
}

/** What a source id and its published id have in common: package and name, less the `$1` that bundlers add. */
export function familyOfId(id: string): string {
  return id.replace(/:.*#/, '#').replace(/(\$\d+)?!?$/, '');
}

/** The ids, among source ids of its family, that a published id may mean. More than one is doubt. */
export function sourcesOfPublishedId(published: string, family: readonly string[]): string[] {
  const path = pathOf(published);
  // In one folder with the sources, a declaration file is either a source's own twin or no copy at all.
  family = family.filter((id) => pathOf(id)[0] !== path[0] || `${pathOf(id)}` === `${path}`);
  let best: string[] = [];
  let longest = 1;
  for (const id of family) {
    const length = mirroredLength(path, pathOf(id));
    if (length > longest) [best, longest] = [[], length];
    if (length === longest) best.push(id);
  }
  // A bundled declaration file keeps nothing of the path, which leaves the name: enough, if it is unique.
  return best.length > 0 || published.endsWith('!') ? best : [...family];
}

function pathOf(id: string): string[] {
  return id.replace(/^[^:]*:|(\.d)?\.\w+#[^#]*$/g, '').split('/');
}

/** How many last steps two paths share, or 0 unless that is all of one of them but its top folder. */
function mirroredLength(a: readonly string[], b: readonly string[]): number {
  const shorter = Math.min(a.length, b.length);
  let shared = 0;
  while (shared < shorter && a.at(-1 - shared) === b.at(-1 - shared)) shared++;
  return shared >= shorter - 1 ? shared : 0;
}
