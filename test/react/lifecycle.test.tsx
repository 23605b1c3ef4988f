import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { InjectorContext, InjectorModule } from 'mortise';
import { ServiceContainer, useService } from 'mortise/react';
import { Activity, StrictMode, Suspense, use, useEffect, useLayoutEffect } from 'react';
import { renderToString } from 'react-dom/server';
import { collectUntil } from '../support/collect-until.js';
import { createRoot, newElement, page } from './support.js';

let log: string[];
let made: number;
beforeEach(() => void ([log, made] = [[], 0]));

class Socket {
  readonly id = ++made;
  private readonly log = log;
  private closed = false;

  send(message: string) {
    this.log.push(this.closed ? `${message} AFTER CLOSE` : message);
  }

  [Symbol.dispose]() {
    this.closed = true;
    this.log.push(`close socket ${this.id}`);
  }
}

class Channel {
  constructor(readonly socket: Socket) {}

  async [Symbol.asyncDispose]() {
    await tick();
    this.socket.send('close channel');
  }
}

function Chat() {
  const socket = useService(Socket);
  useLayoutEffect(() => () => socket.send('layout cleanup'), [socket]);
  useEffect(() => () => socket.send('cleanup'), [socket]);
  return `socket ${socket.id};`;
}

function Room() {
  return `channel on ${useService(Channel).socket.id};`;
}

const chat = (key?: string) => (
  <ServiceContainer key={key} providers={[Socket]}>
    <Chat />
  </ServiceContainer>
);
const closings = () => log.filter((line) => /close/i.test(line));

test("StrictMode's double render and trial unmount make one service, and dispose none", async (t) => {
  const { show, text } = page(t);
  await show(chat());
  await show(chat());
  assert.deepEqual([text(), made, log], ['socket 1;', 1, ['layout cleanup', 'cleanup']]);
});

test("an unmount disposes once, after the children's cleanups", async (t) => {
  const { show } = page(t);
  await show(chat());
  log.length = 0;
  await show(null);
  await show(<p />);
  assert.deepEqual(log, ['layout cleanup', 'cleanup', 'close socket 1']);
});

test('disposal waits for passive cleanups that React runs in a later task than the commit', async (t) => {
  Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: false });
  t.after(() => Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true }));
  const root = createRoot(newElement());
  root.render(<StrictMode>{chat()}</StrictMode>);
  while (!log.includes('cleanup')) await tick();
  log.length = 0;
  root.render(null);
  while (log.length < 3) await tick();
  assert.deepEqual(log, ['layout cleanup', 'cleanup', 'close socket 1']);
  root.unmount();
});

test('a new key ends the container and starts another', async (t) => {
  const { show, text } = page(t);
  await show(chat('a'));
  await show(chat('b'));
  assert.deepEqual([text(), closings()], ['socket 2;', ['close socket 1']]);
});

test('a nested container finishes its disposal before the enclosing one begins', async (t) => {
  const { show } = page(t);
  await show(
    <ServiceContainer providers={[Socket]}>
      <ServiceContainer providers={[Channel]}>
        <Room />
      </ServiceContainer>
    </ServiceContainer>,
  );
  await show(null);
  await tick();
  assert.deepEqual(log, ['close channel', 'close socket 1']);
});

test('unmounting a nested container leaves what it borrowed from the enclosing one', async (t) => {
  const { show, text } = page(t);
  const app = (inRoom: boolean) => (
    <ServiceContainer providers={[Socket]}>
      {inRoom ? <ServiceContainer providers={[Channel]} children={<Room />} /> : <Chat />}
    </ServiceContainer>
  );
  await show(app(true));
  await show(app(false));
  await tick();
  assert.deepEqual([text(), closings()], ['socket 1;', ['close channel']]);
});

test('a hidden Activity keeps its container, which ends even if it is unmounted while hidden', async (t) => {
  const { show, text } = page(t);
  for (const mode of ['visible', 'hidden', 'visible', 'hidden'] as const) {
    await show(<Activity mode={mode}>{chat()}</Activity>);
    if (mode === 'visible') assert.equal(text(), 'socket 1;');
  }
  assert.deepEqual(closings(), []);
  await show(null);
  assert.deepEqual(closings(), ['close socket 1']);
});

test('a container that Suspense hides and shows again keeps its services', async (t) => {
  const { show, text } = page(t);
  const never = new Promise<string>(() => {});
  const Wait = () => use(never);
  const app = (waiting: boolean) => (
    <Suspense fallback="wait">
      {chat()}
      {waiting && <Wait />}
    </Suspense>
  );
  for (const waiting of [false, true, false]) await show(app(waiting));
  assert.deepEqual([text(), closings()], ['socket 1;', []]);
});

test('what a dropped render made is disposed with the enclosing container at the latest, and before it', async (t) => {
  const { show, text } = page(t);
  const never = new Promise<string>(() => {});
  const Wait = () => useService(Channel) && use(never);
  await show(
    <ServiceContainer providers={[Socket]}>
      <Suspense fallback="wait">
        <ServiceContainer providers={[Channel]} children={<Wait />} />
      </Suspense>
    </ServiceContainer>,
  );
  assert.equal(text(), 'wait');
  await show(null);
  await tick();
  assert.deepEqual([...new Set(log)], ['close channel', 'close socket 1']);
});

test('what a server render made is disposed when it is garbage, and a mounted container is not', async (t) => {
  await page(t).show(chat());
  for (let render = 0; render < 3; render++) renderToString(chat());
  await collectUntil(() => closings().length >= 2);
  assert.ok(closings().includes('close socket 2') && closings().includes('close socket 3'), `${closings()}`);
  assert.ok(!closings().includes('close socket 1'));
});

test('a module function runs once for each mount, and its module is disposed', async (t) => {
  const { show, text } = page(t);
  const module = t.mock.fn(() => new InjectorModule([Socket]));
  const both = ['a', 'b'].map((key) => <ServiceContainer key={key} module={module} children={<Chat />} />);
  await show(both);
  assert.deepEqual([text(), module.mock.callCount()], ['socket 1;socket 2;', 2]);
  await show(null);
  assert.deepEqual(closings(), ['close socket 1', 'close socket 2']);
});

test("a module instance is shared and stays the caller's, but the providers beside it do not", async (t) => {
  const { show, text } = page(t);
  const module = new InjectorModule([Socket]);
  await show([
    <ServiceContainer key="a" module={module} children={<Chat />} />,
    <ServiceContainer key="b" module={module} providers={[Channel]} children={<Room />} />,
  ]);
  assert.equal(text(), 'socket 1;channel on 1;');
  await show(null);
  await tick();
  assert.deepEqual(closings(), ['close channel']);
  await new InjectorContext(module).dispose();
  assert.deepEqual(closings(), ['close channel', 'close socket 1']);
});

test('a transient stays the same from render to render, and each one made ends with the container', async (t) => {
  const { show, text } = page(t);
  const app = () => <ServiceContainer providers={[{ provide: Socket, transient: true }]} children={<Chat />} />;
  await show(app());
  const first = text();
  await show(app());
  assert.deepEqual([text(), closings()], [first, []]);
  await show(null);
  assert.deepEqual([closings().length, new Set(closings()).size], [made, made]);
});

test('a disposal that fails is logged, and the enclosing container is still disposed', async (t) => {
  const logged = t.mock.method(console, 'error', () => {});
  const { show } = page(t);
  await show(
    <ServiceContainer providers={[Socket]}>
      <ServiceContainer providers={[{ provide: Channel, dispose: () => assert.fail('stuck') }]} children={<Room />} />
    </ServiceContainer>,
  );
  await show(null);
  assert.deepEqual(
    logged.mock.calls.map((call) => call.arguments[0].message),
    ['Disposal failed: stuck'],
  );
  assert.deepEqual(log, ['close socket 1']);
});
