import { dirname } from 'node:path';
import { createWebpackPlugin } from 'unplugin';
import type { Compiler, LoaderContext, WebpackPluginInstance } from 'webpack';
import { asTypeScript, fileOfId, Session, toJavaScript, TYPESCRIPT_ID } from './bundler/session.js';
import { ownFile } from './own-file.js';
import { EXTENSION_ALIASES } from './project.js';

const TYPESCRIPT_LOADER = /[\\/](?:ts|swc|babel|esbuild)-loader[\\/]/;

/** The webpack plugin: `plugins: [mortise()]`. It also strips types, unless another loader is there to do so. */
export default function mortise(): WebpackPluginInstance {
  return createWebpackPlugin(() => {
    let session: Session;
    return {
      name: 'mortise',
      enforce: 'pre',
      webpack(compiler) {
        findTypeScript(compiler);
        compiler.hooks.thisCompilation.tap('mortise', () => void (session = new Session()));
      },
      transform: {
        filter: { id: TYPESCRIPT_ID },
        async handler(source, id) {
          const { loaderContext: loader } = this.getNativeBuildContext!() as { loaderContext: LoaderContext<unknown> };
          const resolve = loader.getResolve({ dependencyType: 'esm' });
          const module = await session.describe(source, fileOfId(id), async (specifier, importer) => {
            return (await resolve(dirname(importer), specifier)) || undefined;
          });
          for (const file of module.dependencies) loader.addDependency(file);
          for (const file of module.missing) loader.addMissingDependency(file);
          // So that webpack's cache on disk does not outlive this version of Mortise.
          loader.addBuildDependency(ownFile('plugins/webpack.js'));
          if (!loader.loaders.some(({ path }) => TYPESCRIPT_LOADER.test(path))) return toJavaScript(module);
          return asTypeScript(module);
        },
      },
    };
  })();
}

function findTypeScript({ options: { resolve } }: Compiler): void {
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
