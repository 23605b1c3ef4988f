/** One of the runtime's own modules, where there is a way to get it without an import. A browser has none. */
export function builtinModule(name: string | undefined): unknown {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return name ? process?.getBuiltinModule?.(name) : undefined;
}
