import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Sandbox } from '../support/sandbox.js';
import { load } from './program.js';

test("React's call sites get their types in a JSX file, and a foreign class may be passed as an attribute", async () => {
  const sandbox = Sandbox.linked({
    'tsconfig.json': { compilerOptions: { jsx: 'react-jsx' } },
    'main.tsx': `
      import { EventEmitter } from 'node:events';
      import { renderToString } from 'react-dom/server';
      import { ServiceContainer, provideServices, useService, wrapComponent } from 'mortise/react';
      class Clock { now = 7; }
      const Hooked = () => <b>{useService<Clock>().now}</b>;
      const Wrapped = wrapComponent((props: {}, clock: Clock) => <b>{clock.now}</b>);
      function Named(props: {}, clock: Clock) { return <b>{clock.now}</b>; }
      const Own = provideServices(Named, [Clock]);
      const Given = ({ token, children }: any) => <ServiceContainer providers={[{ provide: token, useValue: 7 }]}>{children}</ServiceContainer>;
      const Foreign = () => <b>{useService<EventEmitter>()}</b>;
      export const html = renderToString(
        <><ServiceContainer providers={[Clock]}><Hooked /><Wrapped /></ServiceContainer><Own /><Given token={EventEmitter}><Foreign /></Given></>,
      );`,
  });
  const { html } = await load(sandbox.link('react').link('react-dom'), 'main.tsx');
  assert.equal(html, '<b>7</b>'.repeat(4));
});
