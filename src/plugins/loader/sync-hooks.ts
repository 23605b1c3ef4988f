import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module';
import { fileURLToPath } from 'node:url';
import { withJsonType } from './json-type.js';
import type { Loader } from './loader.js';

type Hook<Context, Output> = (
  request: string,
  context: Context,
  next: (request: string, context: Context) => Output,
) => Output;

/** What `module.registerHooks` takes. The types of Node 20 do not have it. */
export interface SyncHooks {
  readonly resolve: Hook<ResolveHookContext, ResolveFnOutput>;
  readonly load: Hook<LoadHookContext, LoadFnOutput>;
}

/** Hooks that run on the program's own thread, for `import` and `require` alike. */
export function syncHooks(loader: Loader): SyncHooks {
  return {
    resolve(specifier, context, next) {
      const { parentURL, conditions } = context;
      // `require` takes paths where `import` takes URLs.
      if (parentURL?.startsWith('file:') && [...conditions].includes('require')) {
        return next(loader.find(specifier, fileURLToPath(parentURL)) ?? specifier, context);
      }
      try {
        return next(loader.findUrl(specifier, parentURL) ?? specifier, context);
      } catch (error) {
        return next(loader.findAfterFailure(error, parentURL), context);
      }
    },
    load(url, context, next) {
      const compiled = loader.loadUrl(url);
      return compiled
        ? { format: compiled.format, source: compiled.code, shortCircuit: true }
        : next(url, withJsonType(url, context));
    },
  };
}
