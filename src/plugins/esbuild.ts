import { dirname } from 'node:path';
import type { Plugin, PluginBuild } from 'esbuild';
import { createEsbuildPlugin } from 'unplugin';
import { fileOfId, type HostResolver, Session } from './bundler/session.js';
import { UNSUPPORTED, withInlineMap } from './lower.js';
import { TYPESCRIPT } from './project.js';

/** The esbuild plugin: `plugins: [mortise()]`. */
export default function mortise(): Plugin {
  return createEsbuildPlugin(() => {
    let session: Session;
    return {
      name: 'mortise',
      esbuild: {
        onLoadFilter: TYPESCRIPT,
        config(options) {
          options.supported = { ...UNSUPPORTED, ...options.supported };
        },
      },
      buildStart() {
        session = new Session();
      },
      async transform(source, id) {
        const file = fileOfId(id);
        const { build } = this.getNativeBuildContext!() as { build: PluginBuild };
        const resolve: HostResolver = async (specifier, importer) => {
          const options = { importer, resolveDir: dirname(importer), kind: 'import-statement' } as const;
          return (await build.resolve(specifier, options)).path;
        };
        const module = await session.describe(source, file, resolve);
        for (const path of [...module.dependencies, ...module.missing]) this.addWatchFile(path);
        return withInlineMap(module);
      },
    };
  })();
}
