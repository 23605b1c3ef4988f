import assert from 'node:assert/strict';
import { test } from 'node:test';
import { outputOf } from '../support/sandbox.js';
import { filesIn, strictProject, tsc } from '../support/tsc.js';

test('these tests type-check, and a wrapped component keeps the types of its props', async () => {
  const tests = filesIn('test/react', /(\.tsx|support\.ts)$/);
  const sources = Object.entries({ ...tests, ...filesIn('test/support', /^collect-until/) });
  const files = {
    ...Object.fromEntries(sources.map(([name, text]) => [name, text.replace('../support/', './')])),
    'props.tsx': `
      import { provideServices, useService, wrapComponent } from 'mortise/react';
      class Cart { items = 0; }
      const Badge = (props: { label: string }, cart: Cart) => props.label + cart.items;
      const [Wrapped, Provided] = [wrapComponent(Badge), provideServices(Badge, [Cart])];
      const Bare = wrapComponent(() => null);
      export const fine = [<Wrapped label="" />, <Provided label="" />, <Bare />];
      // @ts-expect-error The label is missing.
      export const missing = <Wrapped />;
      // @ts-expect-error The label is no string.
      export const wrong = <Provided label={1} />;
      // @ts-expect-error It is a Cart.
      export const useText = (): string => useService(Cart);`,
  };
  const sandbox = strictProject(files, { noEmit: true }, ['react', 'react-dom', 'happy-dom']);
  assert.equal(await outputOf(tsc(sandbox)), '');
});
