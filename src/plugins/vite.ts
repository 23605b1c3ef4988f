import { createVitePlugin } from 'unplugin';
import type { Plugin, ResolveFn, ViteDevServer } from 'vite';
import { Dependents } from './bundler/dependents.js';
import { fileOfId, forOxc, Session, TYPESCRIPT_ID } from './bundler/session.js';
import { isInstalled } from './project.js';

/** The part of Vitest's plugin API that is used here. */
interface VitestContext {
  experimental_defineCacheKeyGenerator?(generate: (module: { id: string }) => false | undefined): void;
}

/** The Vite plugin, for the dev server, builds, SSR and Vitest: `plugins: [mortise()]`. */
export default function mortise(): Plugin {
  let session = new Session();
  let resolveAlias: ResolveFn;
  let server: ViteDevServer | undefined;
  const dependents = new Dependents();

  const hooks: Partial<Plugin> & { configureVitest(context: VitestContext): void } = {
    // A build bundles web workers apart, with plugins of their own.
    config: () => ({ worker: { plugins: () => [mortise()] } }),
    configResolved(config) {
      // Not `this.resolve`: that would make the dev server pre-bundle packages that are imported only for their types.
      resolveAlias = config.createResolver();
    },
    configureServer(started) {
      server = started;
    },
    configureVitest(context) {
      // Vitest's cache on disk is keyed by a file's own text, so it would outlive a changed type.
      context.experimental_defineCacheKeyGenerator?.(({ id }) => (TYPESCRIPT_ID.test(id) ? false : undefined));
    },
    watchChange(file) {
      session = new Session();
      // Vite takes it that a change in an import cannot change the importer's code, and would only refresh its URLs.
      for (const { moduleGraph } of Object.values(server?.environments ?? {})) {
        for (const id of dependents.of(file)) {
          const module = moduleGraph.getModuleById(id);
          if (module) moduleGraph.invalidateModule(module);
        }
      }
    },
    transform: {
      filter: { id: TYPESCRIPT_ID },
      async handler(source, id, options) {
        const module = await session.describe(source, fileOfId(id), (specifier, importer) => {
          return resolveAlias(specifier, importer, false, options?.ssr);
        });
        // The dev server takes a watched file for an import, so the missing ones are left out; and it never watches node_modules.
        for (const file of module.dependencies) if (!isInstalled(file)) this.addWatchFile(file);
        dependents.record(id, module);
        return forOxc(module);
      },
    },
  };
  return createVitePlugin(() => ({ name: 'mortise', enforce: 'pre', vite: hooks }))() as Plugin;
}
