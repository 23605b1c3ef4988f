// The hooks for versions of Node without `registerHooks`. Node runs this file on a thread of its own.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { withJsonType } from './json-type.js';
import { Loader, type LoaderOptions } from './loader.js';

let loader: Loader;

export const initialize: InitializeHook<LoaderOptions> = (options) => {
  loader = new Loader(options);
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL } = context;
  try {
    return await next(loader.findUrl(specifier, parentURL) ?? specifier, context);
  } catch (error) {
    return next(loader.findAfterFailure(error, parentURL), context);
  }
};

export const load: LoadHook = (url, context, next) => {
  const compiled = loader.loadUrl(url);
  return compiled
    ? { format: compiled.format, source: compiled.code, shortCircuit: true }
    : next(url, withJsonType(url, context));
};
