import { createContext, createElement, useContext, useEffect, useInsertionEffect, useRef } from 'react';
import type { ReactElement, ReactNode, RefObject } from 'react';
import type { InjectorContext } from '../container/context.js';
import { InjectorError } from '../reflection/errors.js';
import type { Contents } from './contents.js';
import { Mount } from './mount.js';

/** The props of `ServiceContainer`. All but `children` are read once, when it mounts. */
export interface ServiceContainerProps extends Contents {
  children?: ReactNode;
}

/** React refers to this, and the mount does not: once it is garbage, nothing can render with that mount again. */
type Handle = RefObject<Mount | undefined>;

const Nearest = /* @__PURE__ */ createContext<Handle | undefined>(undefined);

/** React says nothing when it drops a render or finishes one on the server. Only the garbage collector can tell. */
let uncommitted: FinalizationRegistry<Mount> | undefined;

/** Gives its subtree a container, a child of the enclosing one, and disposes it on unmount. */
export function ServiceContainer({ children, ...contents }: ServiceContainerProps): ReactElement {
  const outer = useContext(Nearest);
  const handle: Handle = useRef(undefined);
  if (!handle.current) {
    handle.current = new Mount(contents, outer?.current);
    uncommitted ??= globalThis.FinalizationRegistry && new FinalizationRegistry((mount) => void mount.end());
    uncommitted?.register(handle, handle.current);
  }
  const mount = handle.current;
  // An insertion effect lasts through StrictMode's trial unmount and a hidden Activity. A passive effect lasts until
  // the children's passive cleanups run, which may be long after the commit. The container needs both.
  useInsertionEffect(mount.hold, [mount]);
  useEffect(mount.hold, [mount]);
  return createElement(Nearest, { value: handle }, children);
}

/** The nearest container. `asker` names the caller, for when there is none. */
export function useContainer(asker: string): InjectorContext {
  const mount = useContext(Nearest)?.current;
  if (mount) return mount.context;
  throw new InjectorError(`${asker} has no container above it. Render it inside a <ServiceContainer>.`);
}
