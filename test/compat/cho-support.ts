import assert from 'node:assert/strict';
import { setImmediate as tick } from 'node:timers/promises';
import { CircularDependencyError } from 'mortise';
import { Injectable, Injector, Module } from 'mortise/compat/cho';

export function moduleOf(options: Parameters<typeof Module>[0]) {
  @Module(options)
  class Made {}
  return Made;
}
export const value = (provide: string, given: unknown) => ({ provide, factory: async () => given });
export const forward = (provide: string, to: string) => ({
  provide,
  factory: async (injector: Injector) => (await tick(), injector.resolve(to)),
});

export async function assertCyclesAreReported() {
  @Injectable({ deps: ['c'] })
  class Between {
    constructor(readonly c: unknown) {}
  }
  const viaClass = { provide: 'c', factory: async (injector: Injector) => (await tick(), injector.resolve(Between)) };
  const atOnce = { provide: 'd', factory: (injector: Injector) => injector.resolve('d') };
  const providers = [forward('a', 'b'), forward('b', 'a'), Between, viaClass, atOnce];
  const injector = await Injector.get(moduleOf({ providers }));
  await assert.rejects(injector.resolve('a'), { constructor: CircularDependencyError, message: /b -> a -> b/ });
  const overlapping = ['a', 'b', 'c', Between, 'd'].map((token) => injector.resolve(token));
  await Promise.all(overlapping.map((promise) => assert.rejects(promise, CircularDependencyError)));
}
