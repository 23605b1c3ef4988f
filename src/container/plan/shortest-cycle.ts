/** The shortest cycle that begins with the edge from `first` to `second`. It starts and ends with `first`. */
export function shortestCycle<T>(first: T, second: T, successorsOf: (item: T) => Iterable<T>): T[] | undefined {
  // A Map's iterator also visits what is added on the way, so this is a breadth-first search.
  const cameFrom = new Map([[second, first]]);
  for (const item of cameFrom.keys()) {
    for (const next of successorsOf(item)) if (!cameFrom.has(next)) cameFrom.set(next, item);
  }
  if (!cameFrom.has(first)) return undefined;
  const path = [first];
  do path.push(cameFrom.get(path.at(-1)!)!);
  while (path.at(-1) !== first);
  return path.reverse();
}
