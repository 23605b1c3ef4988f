import { readFileSync } from 'node:fs';
import { transform } from '../compiler/index.js';
import { loaderOf, withInlineMap } from './lower.js';
import { isInstalled, TYPESCRIPT } from './project.js';

/** The part of Bun's plugin builder that is used here, so that these types need no package. */
interface PluginBuilder {
  onLoad(
    constraints: { filter: RegExp; namespace?: string },
    load: (file: { path: string }) => { contents: string; loader: 'ts' | 'tsx' | 'jsx' },
  ): unknown;
}

const isWatching = process.execArgv.some((flag) => flag === '--watch' || flag === '--hot');

/** Bun watches only the files that it has read itself, which leaves out all that a plugin loads. So it is made to. */
function watch(files: readonly string[]): void {
  for (const file of files) {
    if (!isInstalled(file)) import(`${file}?mortise-watch`, { with: { type: 'text' } }).catch(() => {});
  }
}

/** The Bun plugin, for `Bun.build({ plugins: [mortise()] })` and `Bun.plugin(mortise())`. */
export default function mortise(): { name: string; setup(build: PluginBuilder): void } {
  // Not through unplugin, whose hook is asynchronous and claims every file: at run time that breaks `require`.
  return {
    name: 'mortise',
    setup(build) {
      build.onLoad({ filter: TYPESCRIPT, namespace: 'file' }, ({ path: file }) => {
        if (isWatching) watch([file]);
        const described = transform(readFileSync(file, 'utf8'), file);
        if (isWatching) watch(described.dependencies);
        return { contents: withInlineMap({ ...described, file }), loader: loaderOf(file) };
      });
    },
  };
}
