import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Plugin } from 'rollup';
import { createRollupPlugin } from 'unplugin';
import { Dependents } from './bundler/dependents.js';
import { fileOfId, Session, toJavaScript, TYPESCRIPT_ID } from './bundler/session.js';
import { isFile, isInstalled, Project, TYPESCRIPT } from './project.js';

/** The Rollup plugin: `plugins: [mortise()]`. It also strips types and finds TypeScript's imports, as Rollup does not. */
export default function mortise(): Plugin {
  let session: Session;
  let project: Project;
  let hasTypeScriptPlugin = false;
  const dependents = new Dependents();

  const hooks: Partial<Plugin> = {
    buildStart({ plugins }) {
      session = new Session();
      // Rollup knows a module by its real path.
      project = new Project({ symlinks: true });
      hasTypeScriptPlugin = plugins.some(({ name }) => name === 'typescript');
    },
    resolveId: {
      // After the user's own aliases and resolvers.
      order: 'post',
      handler(specifier, importer) {
        if (!importer || !isAbsolute(importer) || !followsTypeScript(importer)) return null;
        return project.resolve(specifier, fileOfId(importer));
      },
    },
    load: {
      order: 'pre',
      // That plugin loads a file as JavaScript, which has no types left to read.
      handler: (id) => (hasTypeScriptPlugin && TYPESCRIPT.test(id) && isFile(id) ? readFileSync(id, 'utf8') : null),
    },
    shouldTransformCachedModule: ({ id }) => (TYPESCRIPT_ID.test(id) && dependents.isStale(id)) || null,
    transform: {
      order: 'pre',
      async handler(source, id) {
        if (!TYPESCRIPT_ID.test(id)) return null;
        const module = await session.describe(source, fileOfId(id), async (specifier, importer) => {
          return (await this.resolve(specifier, importer, { skipSelf: false }))?.id;
        });
        for (const file of [...module.dependencies, ...module.missing]) this.addWatchFile(file);
        dependents.record(id, module);
        return toJavaScript(module);
      },
    },
  };
  return createRollupPlugin(() => ({ name: 'mortise', rollup: hooks }))() as Plugin;
}

/** The user's own JavaScript may import TypeScript. Published JavaScript must not see the user's tsconfig. */
function followsTypeScript(importer: string): boolean {
  return TYPESCRIPT_ID.test(importer) || (/\.(?:[cm]?js|jsx)$/.test(importer) && !isInstalled(importer));
}
