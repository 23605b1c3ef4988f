// React's streaming renderer cannot share a process with its DOM renderer, so it has a file of its own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { InjectorModule } from 'mortise';
import { ServiceContainer, useService } from 'mortise/react';
import { Suspense, use } from 'react';
import { prerender } from 'react-dom/static';

class Visits {
  count = 0;
}
const Counter = () => `visit ${++useService(Visits).count}.`;

test('server renders of one element share nothing, even when they overlap', async () => {
  const later = new Promise<string>((resolve) => setImmediate(resolve, ''));
  const Slow = () => use(later) + Counter();
  const app = (
    <ServiceContainer module={() => new InjectorModule([Visits])}>
      <Counter />
      <Suspense children={<Slow />} />
    </ServiceContainer>
  );
  const render = async () => new Response((await prerender(app)).prelude).text();
  for (const html of await Promise.all([render(), render()])) {
    assert.deepEqual(html.match(/visit \d/g), ['visit 1', 'visit 2']);
  }
});
