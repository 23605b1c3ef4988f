// A target has a `text`, a `limit`, and `figure(rows)`, which is undefined while a row that it needs is missing.

const valueOf = (rows, id) => rows.find((row) => row.id === id)?.value;

function ratio(value, other) {
  return value === undefined || other === undefined ? undefined : value / other;
}

/** The best value among some rows. One that was too slow or failed is beaten; one not yet measured leaves it open. */
function best(rows) {
  const able = rows.filter(({ unsupported }) => !unsupported);
  const values = able.flatMap(({ value }) => value ?? []);
  return able.every(({ result }) => result) && values.length > 0 ? Math.min(...values) : undefined;
}

export function within(limit, text, others, id = 'mortise') {
  const figure = (rows) => ratio(valueOf(rows, id), best(rows.filter((row) => others.includes(row.id))));
  return { text, limit, unit: '×', figure };
}

export function aheadOfPeers(text = 'no slower than any peer', id = 'mortise') {
  const figure = (rows) => ratio(valueOf(rows, id), best(rows.filter(({ role }) => role === 'peer')));
  return { text, limit: 1, unit: '×', figure };
}

export function atMost(limit, unit, id = 'mortise') {
  return { text: `at most ${limit} ${unit}`, limit, unit: ` ${unit}`, figure: (rows) => valueOf(rows, id) };
}

export function atLeast(limit, text, other) {
  return { ...within(limit, text, [other]), isMinimum: true };
}
