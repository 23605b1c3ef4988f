import { join } from 'node:path';
import { repository, Sandbox, type Files } from '../support/sandbox.js';

export const fixture = (name: string) => join(repository, 'test/cli/fixtures', `${name}.ts`);

/** A project whose main.ts is this source, with what it is likely to need imported. */
export function project(source: string, files: Files = {}) {
  const imports = `
    import { InjectorModule, provide, type Inject, type Lazy, type Minimum, type Services } from 'mortise';
    import { App, AppModule, createModuleClass } from 'mortise/app';`;
  return Sandbox.linked({ 'main.ts': imports + source, ...files });
}
