import { createElement, useMemo } from 'react';
import type { ComponentClass, FunctionComponent, ReactElement, ReactNode } from 'react';
import type { InjectorContext } from '../container/context.js';
import { injectedFunction } from '../container/injected-function.js';
import type { Injector } from '../container/injector.js';
import type { ProviderWithScope } from '../container/providers.js';
import type { Scope } from '../container/resolvers.js';
import { tokenLabel } from '../container/tokens.js';
import { describe, descriptorOf } from '../reflection/read.js';
import { ServiceContainer, useContainer } from './service-container.js';

/**
 * A component whose parameters after `props` are injected: from `container` if given, so that it can be called outside
 * a render, and else from the nearest `ServiceContainer`. It needs the transform.
 */
export function wrapComponent<P = {}, R = ReactNode>(
  component: (props: P, ...services: any[]) => R,
  container?: InjectorContext,
): (props: P) => R {
  const name = nameOf(component);
  const servicesFrom = serviceReader(component);
  const useNearest = (): unknown[] => {
    const nearest = useContainer(name);
    return useMemo(() => servicesFrom(nearest), [nearest]);
  };
  const wrapped = (props: P): R => component(props, ...(container ? servicesFrom(container) : useNearest()));
  return Object.assign(wrapped, { displayName: name });
}

/** A component with a container of its own, one for each mount. Its parameters after `props` are injected from there. */
export function provideServices<P = {}>(
  component: ((props: P, ...services: any[]) => ReactNode) | ComponentClass<P>,
  providers: ProviderWithScope[],
): (props: P) => ReactElement {
  // Classes, and what `memo` and `lazy` make, are React's to call.
  const isPlain = typeof component === 'function' && !component.prototype?.isReactComponent;
  const inner = (isPlain ? wrapComponent(component as FunctionComponent) : component) as FunctionComponent;
  const provided = (props: P): ReactElement =>
    createElement(ServiceContainer, { providers }, createElement(inner, props as object));
  return Object.assign(provided, { displayName: `provideServices(${nameOf(component)})` });
}

/** Gives the arguments that follow `props`. They are looked up once for each container. */
function serviceReader(component: Function): (container: InjectorContext) => unknown[] {
  const readers = new WeakMap<Injector, (scope?: Scope) => unknown[]>();
  return (container) => {
    const injector = container.getRootInjector();
    if (!readers.has(injector))
      readers.set(injector, injectedFunction(collectorFor(component), injector, 0, undefined, 1));
    return readers.get(injector)!(container.scope);
  };
}

/** A function that passes for the component, in lookups and in messages, and returns its arguments. */
function collectorFor(component: Function): (...args: unknown[]) => unknown[] {
  const collect = (...args: unknown[]): unknown[] => args;
  Object.defineProperties(collect, { name: { value: nameOf(component) }, length: { value: component.length } });
  return describe(collect, descriptorOf(component) ?? {});
}

function nameOf(component: Function & { displayName?: string }): string {
  return component.displayName ?? tokenLabel(component);
}
