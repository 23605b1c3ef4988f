/** A parameter of a path, or with no `name` the plain text between two. */
interface Part {
  readonly text: string;
  readonly name?: string;
  /** Without its parentheses. */
  readonly pattern?: string;
}

/** The names of a template's parameters, without the wildcard. */
export function parameterNames(template: string): string[] {
  return partsOf(template).flatMap(({ name }) => name ?? []);
}

/**
 * The paths to give the router for a template (two, if its last parameter is optional), each under a key that is the
 * same for paths which the router cannot tell apart.
 */
export function shapesOf(template: string): Map<string, string> {
  const optional = /\/:[^/()]*\?$/.exec(template);
  const paths = optional ? [template.slice(0, -1), template.slice(0, optional.index) || '/'] : [template];
  return new Map(paths.map(partsOf).map((parts) => [parts.map(shapeOf).join(''), parts.map(routerText).join('')]));
}

function shapeOf({ text, name, pattern }: Part): string {
  if (name === undefined) return text;
  return pattern === undefined ? ':' : ':()';
}

/** The router takes every capturing group for a parameter, so one inside a pattern would shift those after it. */
function routerText({ text, name, pattern }: Part): string {
  if (pattern === undefined) return text;
  const groups = /\\.|\[(?:\\.|[^\\\]])*\]|(\((?:\?<\w+>|(?!\?)))/g;
  return `:${name}(${pattern.replace(groups, (found, opening?: string) => (opening ? '(?:' : found))})`;
}

/** As find-my-way reads a path: `::` is a plain colon, and a name ends at a slash, a dot, a dash or its pattern. */
function partsOf(template: string): Part[] {
  if (template === '') return [];
  const [text, name] = /^(?:(?:::|[^:])+|:([^/.\-(?]*))/.exec(template)!;
  const end = name !== undefined && template[text.length] === '(' ? closingOf(template, text.length) : undefined;
  const part: Part =
    end === undefined
      ? { text, name }
      : { text: template.slice(0, end + 1), name, pattern: template.slice(text.length + 1, end) };
  return [part, ...partsOf(template.slice(part.text.length))];
}

function closingOf(text: string, opening: number): number | undefined {
  for (let at = opening, depth = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '(') depth++;
    else if (text[at] === ')' && --depth === 0) return at;
  }
  return undefined;
}
