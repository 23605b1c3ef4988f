import assert from 'node:assert/strict';
import { test } from 'node:test';
import { InjectionToken, InjectorContext, InjectorModule, Tag, provide } from 'mortise';
import { provideServices, ServiceContainer, useService, wrapComponent } from 'mortise/react';
import { act, Component, memo } from 'react';
import { renderToString } from 'react-dom/server';
import { hydrateRoot, newElement, page } from './support.js';

interface Greeter {
  greet(name: string): string;
}
class English implements Greeter {
  greet(name: string) {
    return `Hello ${name}.`;
  }
}
class French implements Greeter {
  greet(name: string) {
    return `Salut ${name}.`;
  }
}
class Visits {
  count = 0;
}
class Theme {
  colour = 'green';
}

const ByType = () => useService<Greeter>().greet('Ada');
const Counter = () => `visit ${++useService(Visits).count}.`;
function Greeting({ name }: { name: string }, greeter: Greeter, visits?: Visits) {
  return greeter.greet(name) + (visits ? ' Again.' : '');
}
const Injected = wrapComponent(Greeting);
const textOf = (element: React.ReactNode) => renderToString(element).replaceAll(/<!--.*?-->/g, '');

test('useService takes a class, a string, an InjectionToken or a type', () => {
  const port = new InjectionToken<number>('port');
  const All = () => [useService(Theme).colour, useService('host'), useService(port), ByType()].join(' ');
  const providers = [Theme, English, { provide: 'host', useValue: 'local' }, { provide: port, useValue: 0 }];
  assert.equal(textOf(<ServiceContainer providers={providers} children={<All />} />), 'green local 0 Hello Ada.');
});

test('the nearest container wins, and what it lacks comes from the enclosing one', () => {
  const app = (
    <ServiceContainer providers={[English, Visits]}>
      <ServiceContainer providers={[French]}>
        <ByType />
        <Counter />
      </ServiceContainer>
      <ByType />
      <Counter />
    </ServiceContainer>
  );
  assert.equal(textOf(app), 'Salut Ada.visit 1.Hello Ada.visit 2.');
});

test('what the server rendered hydrates without a mismatch', async (t) => {
  const app = <ServiceContainer providers={[English]} children={<Injected name="Bo" />} />;
  const element = Object.assign(newElement(), { innerHTML: renderToString(app) });
  const onRecoverableError = t.mock.fn();
  const root = await act(async () => hydrateRoot(element, app, { onRecoverableError }));
  assert.deepEqual([element.textContent, onRecoverableError.mock.callCount()], ['Hello Bo.', 0]);
  await act(async () => root.unmount());
});

test("state is a config class, whole or by option, for components and for a module's providers", () => {
  class Size {
    pixels = 3;
  }
  class Pen {
    constructor(
      readonly colour: Theme['colour'],
      readonly size: Size,
    ) {}
  }
  const Line = () => `${useService(Theme).colour} ${useService(Pen).colour} ${useService(Pen).size.pixels}`;
  const module = () => new InjectorModule([Pen]).setConfigDefinition(Size);
  assert.equal(textOf(<ServiceContainer state={Theme} module={module} children={<Line />} />), 'green green 3');
});

test('each mount has its own state, which nested containers see', () => {
  const app = (
    <ServiceContainer state={Visits}>
      <Counter />
      <ServiceContainer children={<Counter />} />
    </ServiceContainer>
  );
  assert.equal(textOf(app) + textOf(app), 'visit 1.visit 2.visit 1.visit 2.');
});

test("under a nested module instance, its providers, overrides and tags join the enclosing container's", () => {
  class Parts extends Tag<string> {}
  const part = (name: string) => Parts.provide({ provide: name, useValue: name });
  class Page {
    constructor(
      readonly greeter: Greeter,
      readonly theme: Theme,
      readonly parts: Parts,
    ) {}
  }
  const module = new InjectorModule([English, part('inner')]).override(provide<Greeter>(French));
  const Show = () => {
    const { greeter, theme, parts } = useService(Page);
    return `${greeter.greet('Ada')} ${theme.colour} ${parts.services} ${Counter()}`;
  };
  const app = (
    <ServiceContainer providers={[English, Visits, part('outer')]} state={Theme}>
      <ServiceContainer module={module}>
        <ServiceContainer providers={[Page]} children={<Show />} />
      </ServiceContainer>
    </ServiceContainer>
  );
  assert.equal(textOf(app) + textOf(app), 'Salut Ada. green outer,inner visit 1.'.repeat(2));
  assert.equal(new InjectorContext(module).getOrUndefined(Visits), undefined);
});

test('the value of an async factory can be read once its module has been started, and not before', async () => {
  const module = new InjectorModule([provide<Greeter>(async () => new French())]);
  const app = <ServiceContainer module={module} children={<ByType />} />;
  assert.throws(() => textOf(app), { name: 'AsyncProviderError' });
  await new InjectorContext(module).start();
  assert.equal(textOf(app), 'Salut Ada.');
});

test('wrapComponent injects the parameters after props from the nearest container', () => {
  const app = (
    <ServiceContainer providers={[English]}>
      <Injected name="Ada" />
      <ServiceContainer providers={[French, Visits]} children={<Injected name="Bo" />} />
    </ServiceContainer>
  );
  assert.equal(textOf(app), 'Hello Ada.Salut Bo. Again.');
});

test('given a container or a scope, wrapComponent uses that and needs no render', () => {
  const root = InjectorContext.forProviders([French, { provide: Visits, scope: 'visit' }]);
  const Bound = wrapComponent(Greeting, root.createChildScope('visit'));
  assert.equal(Bound({ name: 'Ada' }), 'Salut Ada. Again.');
  assert.equal(textOf(<ServiceContainer providers={[English]} children={<Bound name="Bo" />} />), 'Salut Bo. Again.');
});

test('a wrapped component follows its props, and keeps its transients', async (t) => {
  const { show, text } = page(t);
  const seen = new Set<Visits>();
  const Named = wrapComponent(({ name }: { name: string }, visits: Visits) => seen.add(visits) && name);
  const app = (name: string) => (
    <ServiceContainer providers={[{ provide: Visits, transient: true }]} children={<Named name={name} />} />
  );
  await show(app('Ada'));
  const before = seen.size;
  await show(app('Bo'));
  assert.deepEqual([text(), seen.size], ['Bo', before]);
});

test('provideServices gives each mount a container of its own, inside the enclosing one', () => {
  const Own = provideServices(
    ({ name }: { name: string }, greeter: Greeter) => greeter.greet(name) + Counter(),
    [Visits],
  );
  const app = (
    <ServiceContainer providers={[English]}>
      <Own name="Ada" />
      <Own name="Bo" />
    </ServiceContainer>
  );
  assert.equal(textOf(app), 'Hello Ada.visit 1.Hello Bo.visit 1.');
});

test('provideServices also takes wrapped, memoised and class components', () => {
  class Classic extends Component<{ name: string }> {
    override render() {
      return <Injected name={this.props.name} />;
    }
  }
  for (const Own of [Injected, memo(Injected), Classic].map((each) => provideServices(each, [French]))) {
    assert.equal(textOf(<Own name="Ada" />), 'Salut Ada.');
  }
});

test('a mistake is an error that names the cause', () => {
  const inside = (props: object, child = <ByType />) => textOf(<ServiceContainer {...props} children={child} />);
  const once = new InjectorModule([English]);
  const Untyped = wrapComponent(new Function('props', 'service', '') as (props: object) => null);
  assert.throws(() => textOf(<ByType />), /calls useService has no container above it/);
  assert.throws(() => textOf(<Injected name="" />), /Greeting has no container above it/);
  assert.throws(() => inside({}), /Nothing provides Greeter/);
  assert.throws(() => inside({}, <Injected name="" />), /Greeter, which Greeting asks for as parameter 2, "greeter"/);
  assert.throws(() => inside({}, <Untyped />), /has no type information/);
  assert.throws(() => inside({ module: {} }), /must be an InjectorModule/);
  assert.throws(() => inside({ module: class Shop extends InjectorModule {} }), /Write \(\) => new Shop\(\)/);
  assert.throws(() => inside({ module: () => once }) + inside({ module: () => once }), /Make a new module in each/);
});

test('a state that is an object, and not a class, is refused with the fix', () => {
  assert.throws(() => textOf(<ServiceContainer state={{ count: 0 } as never} />), /`state` .* must be a class/);
});

test('a module instance that its owner has disposed is refused', async () => {
  const context = InjectorContext.forProviders([English]);
  await context.start();
  await context.dispose();
  assert.throws(() => textOf(<ServiceContainer module={context.rootModule} />), /container is disposed/);
});
