import assert from 'node:assert/strict';
import { InjectorContext, InjectorModule } from 'mortise';
import type { ClassType, ExportType, InjectorError, ProviderWithScope } from 'mortise';

export function contextOf(...providers: ProviderWithScope[]) {
  return InjectorContext.forProviders(providers);
}

export function moduleOf(providers: ProviderWithScope[], exports: ExportType[] = [], imports: InjectorModule[] = []) {
  return new InjectorModule(providers).addExport(exports).addImport(...imports);
}

export function rootOf(providers: ProviderWithScope[], ...imports: InjectorModule[]) {
  return new InjectorContext(moduleOf(providers, [], imports));
}

/** Builds the graph and makes nothing. */
export function build(...providers: ProviderWithScope[]) {
  return contextOf(...providers).getRootInjector();
}

export function value(token: string, useValue: unknown): ProviderWithScope {
  return { provide: token, useValue };
}

function checked(error: unknown, errorClass: ClassType<InjectorError>, parts: (string | RegExp)[]) {
  assert.ok(error instanceof errorClass, `expected ${errorClass.name}, got ${(error as Error).stack}`);
  for (const part of parts) {
    const found = typeof part === 'string' ? error.message.includes(part) : part.test(error.message);
    assert.ok(found, `expected ${part} in:\n${error.message}`);
  }
  return error;
}

/** Asserts that `action` throws an error of this class whose message has all these parts, and returns the error. */
export function fails(action: () => unknown, errorClass: ClassType<InjectorError>, ...parts: (string | RegExp)[]) {
  try {
    action();
  } catch (error) {
    return checked(error, errorClass, parts);
  }
  return assert.fail(`expected ${errorClass.name}, but nothing was thrown`);
}

export function rejects(
  promise: Promise<unknown>,
  errorClass: ClassType<InjectorError>,
  ...parts: (string | RegExp)[]
) {
  return promise.then(
    () => assert.fail(`expected ${errorClass.name}, but nothing was thrown`),
    (error) => checked(error, errorClass, parts),
  );
}

/** A promise that the test settles. */
export function gate<T = void>() {
  let open!: (value: T) => void;
  let fail!: (error: unknown) => void;
  const passed = new Promise<T>((resolve, reject) => ([open, fail] = [resolve, reject]));
  return { passed, open, fail };
}

/** Lets every promise that can settle do so. */
export function settle() {
  return new Promise((resolve) => setImmediate(resolve));
}

/** A value that writes its name in `log` when it is disposed. */
export function resource(log: string[], name: string) {
  return { name, [Symbol.dispose]: () => void log.push(name) };
}
