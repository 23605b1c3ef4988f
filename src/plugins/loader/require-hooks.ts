import Module from 'node:module';
import type { Loader } from './loader.js';

interface CommonJsModule {
  readonly filename?: string | null;
  _compile(code: string, file: string): void;
}

interface CommonJsLoader {
  _extensions: Record<string, (module: CommonJsModule, file: string) => void>;
  _resolveFilename(request: string, parent: CommonJsModule | undefined, ...rest: unknown[]): string;
}

/** Teaches `require` TypeScript on versions of Node where no public hook reaches it. */
export function hookRequire(loader: Loader): void {
  const commonJs = Module as unknown as CommonJsLoader;
  const resolveFilename = commonJs._resolveFilename;
  commonJs._resolveFilename = function (request, parent, ...rest) {
    const found = parent?.filename ? loader.find(request, parent.filename) : undefined;
    const file = resolveFilename.call(this, found ?? request, parent, ...rest);
    // No other hook sees the JavaScript and JSON that `require` loads.
    if (found !== undefined) loader.report([file]);
    return file;
  };
  for (const extension of ['.ts', '.tsx', '.mts', '.cts']) {
    // Not enumerable, or Node would try these extensions for the imports of every package.
    Object.defineProperty(commonJs._extensions, extension, {
      value: (module: CommonJsModule, file: string) => module._compile(loader.load(file, true).code, file),
      configurable: true,
      writable: true,
    });
  }
}
