import type { AppModule } from '../../app/module.js';
import type { MiddlewareRule } from './builder.js';
import { containExpressApp, isExpressApp } from './express-app.js';

/** A rule, placed in the module that registered it. */
export interface Middleware {
  readonly rule: MiddlewareRule;
  readonly module: AppModule;
  /** What is called, unless it is a class. */
  readonly handler: Function;
  /** For warnings and the route list. */
  readonly name: string;
  /** The container makes it, and its `execute` is called. */
  readonly isClass: boolean;
  /** It takes four arguments, and runs only after an error. */
  readonly handlesErrors: boolean;
}

/** `place` says where it was written, and names a function that has no name. */
export function placeMiddleware(rule: MiddlewareRule, module: AppModule, place: string): Middleware {
  const { handler } = rule;
  const execute: unknown = handler.prototype?.execute;
  const hasMethod = typeof execute === 'function';
  return {
    rule,
    module,
    handler: isExpressApp(handler) ? containExpressApp(handler) : handler,
    name: handler.name || `(anonymous, ${place})`,
    // `execute` may also be abstract, or a property. Only a class has a prototype that cannot be replaced.
    isClass: hasMethod || Object.getOwnPropertyDescriptor(handler, 'prototype')?.writable === false,
    handlesErrors: (hasMethod ? execute : handler).length === 4,
  };
}
