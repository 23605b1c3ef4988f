import assert from 'node:assert/strict';
import { test } from 'node:test';
import { InjectorError, InjectorModule } from 'mortise';
import type { InjectorModuleConfig } from 'mortise';
import { fails } from './support.js';

class Settings {
  host = 'localhost';
  port = 80;
}

test('config and configDefinition can be assigned until the module is built', () => {
  const module = new InjectorModule().configure({ host: 'earlier' });
  module.configDefinition = Settings;
  module.config = { port: 81 };
  assert.deepEqual({ ...module.getOrCreateInjector().get(Settings) }, { host: 'localhost', port: 81 });
  fails(() => (module.config = {}), InjectorError, 'is built');
  assert.equal(module.config.port, 81);
});

test('code that is generic in the config type can pass it on, whole or in part', () => {
  function configured<C extends InjectorModuleConfig>(whole: C, part: Partial<C>) {
    return new InjectorModule<C>([], undefined, whole).configure(part);
  }
  assert.deepEqual({ ...configured(new Settings(), { port: 81 }).config }, { host: 'localhost', port: 81 });
});
