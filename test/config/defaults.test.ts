import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { ClassType, Env, Minimum } from 'mortise';
import { App } from 'mortise/app';
import { configError, isolateSources } from '../support/config.js';

isolateSources();

const configured = <T extends object>(config: ClassType<T>, values: object = {}): T =>
  new App({ config }).configure(values).loadConfigFromEnv().get(config);
const badPaths = (config: ClassType<object>, values: object) =>
  configError(() => configured(config, values)).problems.map(({ path }) => path);

enum Level {
  Info = 'info',
  Warn = 'warn',
}
type Port = number & Minimum<1>;

describe('an option with no annotation', () => {
  it('keeps the enums and assertions inside an object, and infers its other members', () => {
    class Settings {
      log = { level: Level.Info, size: Number('5'), sink: { port: 80 as Port, spare: [] as number[] } };
    }
    const bad = { log: { level: 'loud', size: 'big', sink: { port: 0 } } };
    assert.deepEqual(badPaths(Settings, bad), ['log.level', 'log.size', 'log.sink.port']);
    Object.assign(process.env, { APP_LOG_SINK_SPARE: '1,2', APP_LOG_SIZE: '7' });
    assert.deepEqual(configured(Settings).log, { level: 'info', size: 7, sink: { port: 80, spare: [1, 2] } });
  });

  it('keeps them through constants, lists and choices', () => {
    const usual = Level.Info;
    const shared = { level: usual };
    class Settings {
      constant = usual;
      group = shared;
      list = [Level.Info, Level.Warn];
      choice = process.env.QUIET ? Level.Warn : Level.Info;
      fallback = (process.env.NO_SUCH_LEVEL as Level | undefined) ?? Level.Info;
      angled = <Port>80;
    }
    const bad = { constant: 'x', group: { level: 'x' }, list: ['x'], choice: 'x', fallback: 'x', angled: 0 };
    assert.deepEqual(badPaths(Settings, bad), ['constant', 'group.level', 'list.0', 'choice', 'fallback', 'angled']);
    assert.equal(configured(Settings, { fallback: 'warn' }).fallback, Level.Warn);
  });

  it('has the type of what the constructor assigns', () => {
    class Settings {
      port;
      constructor() {
        this.port = 80;
      }
    }
    process.env.APP_PORT = '81';
    assert.equal(configured(Settings).port, 81);
  });
});

describe('a subclass that gives an option a new default', () => {
  class Base<T = unknown> {
    port: Port & Env<'BASE_PORT'> = 80;
    level: Level = Level.Info;
    spare: Port[] = [];
    retry: { times: Port; delay?: number } = { times: 1 };
    limit: number | string = 'none';
    extra?: T;
    bag: Record<string, unknown> = {};
  }

  it('keeps its constraints, its members and its variable', () => {
    class Middle extends Base {
      override port = 8000;
    }
    class Production extends Middle {
      override port = 8080;
      override level = Level.Warn;
      override spare = [1];
      override retry = { times: 3 };
    }
    const bad = { port: 0, level: 'x', spare: [0], retry: { times: 0 } };
    assert.deepEqual(badPaths(Production, bad), ['port', 'level', 'spare.0', 'retry.times']);
    assert.equal(configured(Production).port, 8080);
    process.env.BASE_PORT = '99';
    const { port, retry } = configured(Production, { retry: { delay: 5 } });
    assert.deepEqual([port, retry], [99, { times: 3, delay: 5 }]);
  });

  it('has the type of the default where that says more', () => {
    class Narrow extends Base {
      override limit = 5;
      override extra = 1;
      override bag = { size: 1 };
      override retry = { times: 1, jitter: false };
    }
    assert.deepEqual(badPaths(Narrow, { limit: 'none' }), ['limit']);
    Object.assign(process.env, { APP_EXTRA: '2', APP_BAG_SIZE: '3', APP_RETRY_JITTER: 'on' });
    const { extra, bag, retry } = configured(Narrow);
    assert.deepEqual([extra, bag.size, retry.jitter], [2, 3, true]);
  });

  it('starts afresh with an annotation of its own', () => {
    class Testing extends Base {
      override port: number = 0;
    }
    assert.equal(configured(Testing).port, 0);
  });
});
