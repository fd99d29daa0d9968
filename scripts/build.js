// Each module that Node loads costs a command about a fiftieth of its time, so the build makes few:
// the core, and one bundle for each entry point and each lazy import, with all else that it needs.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { build } from 'esbuild';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

// `import … from 'node:fs'` reads every export of the module, and some of those are getters that
// load much more of Node. Taking only the names that are used saves a tenth of a command's time.
const leanBuiltins = {
  name: 'lean-builtins',
  setup(plugin) {
    plugin.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replace(
        /^import \{([^}]*)\} from '(node:[\w/]+)';$/gm,
        (_, names, module) => {
          const values = names.split(',').filter((name) => !/^\s*(type |$)/.test(name));
          const pattern = values.join(',').replaceAll(' as ', ': ');
          return `const {${pattern}} = process.getBuiltinModule('${module}');`;
        },
      ),
    }));
  },
};

const OPTIONS = {
  bundle: true,
  format: 'esm',
  target: 'node20.19',
  packages: 'external',
  platform: 'node',
  logLevel: 'warning',
};

const { metafile } = await build({
  ...OPTIONS,
  entryPoints: ['src/index.ts'],
  metafile: true,
  write: false,
});
const core = Object.keys(metafile.inputs).filter((file) => file !== 'src/index.ts');

/** The name of each bundle, by its source. An export's declaration path mirrors that source. */
const bundles = new Map([
  ...Object.values(exports)
    .filter((paths) => paths.types)
    .map((paths) => [
      paths.types.replace('./dist/types/', '').replace('.d.ts', '.ts'),
      basename(paths.default),
    ]),
  ['cli/bin.ts', 'bin.js'],
]);

/** The client runs in a browser, where it must not bring the core along. */
const STANDALONE = ['client.js'];

const linking = {
  name: 'linking',
  setup(plugin) {
    plugin.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir, kind }) => {
      const source = relative('.', resolve(resolveDir, path))
        .replaceAll('\\', '/')
        .replace(/js$/, 'ts');
      if (core.includes(source)) return { path: './core.js', external: true };
      if (kind !== 'dynamic-import') return undefined;
      if (!bundles.has(source))
        bundles.set(source, source.replaceAll('/', '-').replace(/ts$/, 'js'));
      return { path: `./${bundles.get(source)}`, external: true };
    });
  },
};

rmSync('dist', { recursive: true, force: true });
const contents = core.map((file) => `export * from './${file}';`).join('\n');
await build({ ...OPTIONS, stdin: { contents, resolveDir: '.' }, outfile: 'dist/core.js' });
for (const [source, name] of bundles) {
  const plugins = STANDALONE.includes(name) ? [] : [leanBuiltins, linking];
  await build({ ...OPTIONS, entryPoints: [source], outfile: `dist/${name}`, plugins });
}
chmodSync('dist/bin.js', 0o755);
execFileSync(process.execPath, ['node_modules/typescript-7/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});
