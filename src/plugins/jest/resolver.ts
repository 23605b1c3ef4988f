import { join } from 'node:path';
import { isInstalled, Project } from '../project.js';

interface Options {
  readonly basedir: string;
  defaultResolver(specifier: string, options: Options): string;
}

const project = new Project();

/** Adds TypeScript's rules to Jest's: `.js` for a `.ts` file, and tsconfig `paths`. */
export function sync(specifier: string, options: Options): string {
  // Jest does not say which file asks, only its folder.
  const importer = join(options.basedir, 'index.ts');
  const found = isInstalled(importer) ? undefined : project.resolve(specifier, importer);
  return options.defaultResolver(found ?? specifier, options);
}
