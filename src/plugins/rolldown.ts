import type { Plugin } from 'rolldown';
import { createRolldownPlugin } from 'unplugin';
import { fileOfId, forOxc, Session, TYPESCRIPT_ID } from './bundler/session.js';

/** The Rolldown plugin: `plugins: [mortise()]`. */
export default function mortise(): Plugin {
  let session: Session;

  const hooks: Partial<Plugin> = {
    buildStart() {
      session = new Session();
    },
    transform: {
      order: 'pre',
      filter: { id: TYPESCRIPT_ID },
      async handler(source, id) {
        const module = await session.describe(source, fileOfId(id), async (specifier, importer) => {
          return (await this.resolve(specifier, importer))?.id;
        });
        for (const file of [...module.dependencies, ...module.missing]) this.addWatchFile(file);
        return forOxc(module);
      },
    },
  };
  return createRolldownPlugin(() => ({ name: 'mortise', rolldown: hooks }))() as Plugin;
}
