/** Counts `import type` as an import, so that `--watch` and `--findRelatedTests` notice a changed type. */
export function extract(code: string, _file: string, extractImports: (code: string) => Set<string>): Set<string> {
  return extractImports(code.replace(/\b(import|export)\s+type\b/g, '$1'));
}
