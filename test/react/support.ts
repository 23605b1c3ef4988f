import { setImmediate as tick } from 'node:timers/promises';
import type { TestContext } from 'node:test';
import { Window } from 'happy-dom';
import { act, createElement, StrictMode } from 'react';
import type { ReactNode } from 'react';

const window = new Window();
Object.defineProperty(globalThis, 'navigator', { value: window.navigator, configurable: true });
Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
// React DOM looks for a document as it loads.
export const { createRoot, hydrateRoot } = await import('react-dom/client');

export function newElement() {
  return window.document.createElement('div') as unknown as HTMLElement;
}

/** A page in StrictMode. `show` renders, and waits for whatever disposal that sets off. */
export function page(t: TestContext) {
  const element = newElement();
  const root = createRoot(element);
  t.after(() => act(async () => root.unmount()));
  return {
    text: () => element.textContent,
    async show(content: ReactNode) {
      await act(async () => root.render(createElement(StrictMode, null, content)));
      await tick();
    },
  };
}
