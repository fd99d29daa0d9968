// Bundles the entry points, since Node's start-up cost grows with each file, and emits declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

// Each export's declaration path mirrors the path of its source.
const entryPoints = Object.values(exports)
  .filter((paths) => paths.types)
  .map((paths) => ({
    in: paths.types.replace('./dist/types/', '').replace('.d.ts', '.ts'),
    out: paths.default.replace('./dist/', '').replace('.js', ''),
  }));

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

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: [...entryPoints, { in: 'cli/bin.ts', out: 'bin' }],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'node20.19',
  packages: 'external',
  platform: 'node',
  plugins: [leanBuiltins],
  logLevel: 'warning',
});
chmodSync('dist/bin.js', 0o755);
execFileSync(process.execPath, ['node_modules/typescript-7/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});
