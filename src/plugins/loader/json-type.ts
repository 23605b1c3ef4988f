import type { LoadHookContext } from 'node:module';

/**
 * Lets JSON be imported with no `with { type: 'json' }`. tsc forbids the attribute in a CommonJS package, whose files
 * the loader runs as ES modules all the same.
 */
export function withJsonType(url: string, context: LoadHookContext): LoadHookContext {
  const isJson = url.startsWith('file:') && url.endsWith('.json');
  return isJson ? { ...context, importAttributes: { type: 'json', ...context.importAttributes } } : context;
}
