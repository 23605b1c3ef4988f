// Pieces of TypeScript that the contenders' programs share.

/** The name of the parameter and property that hold a service, and its token where tokens are strings. */
export const keyOf = (name) => name[0].toLowerCase() + name.slice(1);

export const quotedKey = (name) => `'${keyOf(name)}'`;

export const lines = (items, write) => items.map(write).join('\n');

export const having = (graph, lifetime) => graph.filter((service) => service.lifetime === lifetime);

export const names = (services) => services.map(({ name }) => name).join(', ');

export const parameter = (name) => `readonly ${keyOf(name)}: ${name}`;

/** A service's class. Contenders differ only in what they must add to it. */
export function classOf(service, { decorator = '', heritage = '', member = '', inject = parameter, disposer } = {}) {
  const members = [
    member,
    service.needs.length > 0 && `constructor(${service.needs.map(inject).join(', ')}) {}`,
    service.disposable && `disposals = 0; ${disposer ?? 'dispose'}() { this.disposals++; }`,
  ];
  return `${decorator} class ${service.name} ${heritage} { ${members.filter(Boolean).join(' ')} }`.trim();
}

/** The async factory of a service, with its dependencies as typed parameters. */
export function factoryOf({ name, needs }) {
  return `async (${needs.map((need) => `${keyOf(need)}: ${need}`)}) => new ${name}(${needs.map(keyOf)})`;
}

/** One statement for each service, as a loop where there are many: less code to parse, as in a real application. */
export function each(services, statement) {
  if (services.length <= 16) return lines(services, ({ name }) => statement(name, quotedKey(name)));
  const body = statement('type', 'key');
  return /\bkey\b/.test(body)
    ? `for (const [key, type] of Object.entries({ ${services.map(({ name }) => `${keyOf(name)}: ${name}`)} })) ${body}`
    : `for (const type of [${names(services)}]) ${body}`;
}

/** The start of every program: imports, classes, and a `container` that is ready for use. */
export function preamble(contender, graph, options = {}) {
  return [
    lines(Object.entries(contender.imports), ([from, list]) => `import ${list && `{ ${list} } from `}'${from}';`),
    lines(graph, (service) => contender.declare(service)),
    contender.setUp(graph, options),
  ].join('\n');
}

/** An expression for the list of all a graph's singletons, in order. */
export function getAll(contender, graph) {
  if (contender.getAll) return contender.getAll(graph);
  return `[${graph.map(({ name }) => contender.token(name))}].map((token) => ${contender.lookUp('token')})`;
}

/** An expression for one service, from the container. */
export function getOne(contender, name) {
  return contender.get?.(name) ?? contender.lookUp(contender.token(name));
}
