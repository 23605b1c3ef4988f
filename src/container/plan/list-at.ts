/** The list under a key. It is added, empty, if there is none. */
export function listAt<K, V>(lists: Map<K, V[]>, key: K): V[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}
