import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { createWebpackPlugin, type UnpluginBuildContext } from 'unplugin';
import type { Compiler, LoaderContext, WebpackPluginInstance } from 'webpack';
import { asTypeScript, fileOfId, type Module, Session, toJavaScript, TYPESCRIPT_ID } from './bundler/session.js';
import { ownFile } from './own-file.js';
import { EXTENSION_ALIASES } from './project.js';

type Loader = LoaderContext<unknown>;

/** The webpack plugin: `plugins: [mortise()]`. It also strips types, unless another loader is there to do so. */
export default function mortise(): WebpackPluginInstance {
  return createWebpackPlugin(() => {
    let session: Session;
    return [
      {
        name: 'mortise',
        enforce: 'pre',
        webpack(compiler) {
          findTypeScript(compiler);
          compiler.hooks.thisCompilation.tap('mortise', () => void (session = new Session()));
        },
        transform: {
          filter: { id: TYPESCRIPT_ID },
          async handler(source, id) {
            const loader = loaderOf(this);
            const other = otherLoader(loader);
            if (other === 'checks') return null;
            const module = await describe(session, loader, source, fileOfId(id));
            return other === 'strips' ? asTypeScript(module) : toJavaScript(module);
          },
        },
      },
      {
        // A loader that checks types must see what the user wrote. So it runs first, and its output is replaced here.
        name: 'mortise:after-checks',
        enforce: 'post',
        load: {
          filter: { id: TYPESCRIPT_ID },
          async handler(id) {
            const loader = loaderOf(this);
            if (otherLoader(loader) !== 'checks') return null;
            const file = fileOfId(id);
            return toJavaScript(await describe(session, loader, readFileSync(file, 'utf8'), file));
          },
        },
      },
    ];
  })();
}

function loaderOf(context: UnpluginBuildContext): Loader {
  return (context.getNativeBuildContext!() as { loaderContext: Loader }).loaderContext;
}

/** What the user's own loader for this file does with TypeScript, if there is one. */
function otherLoader({ loaders }: Loader): 'checks' | 'strips' | undefined {
  const found = loaders.find(({ path }) => /[\\/](?:ts|swc|babel|esbuild)-loader[\\/]/.test(path));
  if (!found) return undefined;
  const { transpileOnly } = (found.options ?? {}) as { transpileOnly?: boolean };
  return found.path.includes('ts-loader') && !transpileOnly ? 'checks' : 'strips';
}

async function describe(session: Session, loader: Loader, source: string, file: string): Promise<Module> {
  const resolve = loader.getResolve({ dependencyType: 'esm' });
  const module = await session.describe(source, file, async (specifier, importer) => {
    return (await resolve(dirname(importer), specifier)) || undefined;
  });
  for (const path of module.dependencies) loader.addDependency(path);
  for (const path of module.missing) loader.addMissingDependency(path);
  // So that webpack's cache on disk does not outlive this version of Mortise.
  loader.addBuildDependency(ownFile('plugins/webpack.js'));
  return module;
}

function findTypeScript({ options: { resolve, experiments } }: Compiler): void {
  // webpack's own type stripping would run on our output, and hold its imports to Node's rules.
  experiments.typescript ??= false;
  // `...` stands for webpack's defaults.
  resolve.extensions = [...new Set([...(resolve.extensions ?? ['...']), '.ts', '.tsx'])];
  // The file as written comes first, since these hold inside packages too.
  const aliases = Object.entries(EXTENSION_ALIASES).map(([written, meant]) => [
    written,
    [...new Set([written, ...meant])],
  ]);
  resolve.extensionAlias = { ...Object.fromEntries(aliases), ...resolve.extensionAlias };
  resolve.tsconfig ??= true;
}
