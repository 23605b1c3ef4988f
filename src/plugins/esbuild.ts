import { dirname } from 'node:path';
import type { BuildOptions, Plugin, PluginBuild } from 'esbuild';
import { createEsbuildPlugin } from 'unplugin';
import { fileOfId, type HostResolver, Session } from './bundler/session.js';
import { UNSUPPORTED, withInlineMap } from './lower.js';
import { TYPESCRIPT } from './project.js';

// It imports nothing, since esbuild cannot keep a bundle's own names apart from a banner's.
const REQUIRE = 'const require = globalThis.process.getBuiltinModule("module").createRequire(import.meta.url);';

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
          provideRequire(options);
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

/** CommonJS packages, the HTTP router among them, `require` Node's modules. In an ES bundle esbuild lets that throw. */
function provideRequire(options: BuildOptions): void {
  const { bundle, platform, format, banner } = options;
  const own = banner?.js ?? '';
  if (!bundle || platform !== 'node' || format !== 'esm' || /\brequire\s*=/.test(own)) return;
  options.banner = { ...banner, js: own ? `${own}\n${REQUIRE}` : REQUIRE };
}
