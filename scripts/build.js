/** Builds dist/: the JavaScript with its source maps, and then the type declarations. */
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'rolldown';
import { chunkGroups } from './chunks.js';
import { buildCommonJs } from './commonjs.js';
import {
  copyCommonJs,
  inlinePageScript,
  inlineStyleSheets,
  keepEntries,
  skipFacades,
} from './plugins.js';

const { exports, dependencies, peerDependencies } = JSON.parse(
  readFileSync('package.json', 'utf8'),
);
const packages = Object.keys({ ...dependencies, ...peerDependencies });

/** The source of each entry point, by name. The path of an export's declarations mirrors it. */
const { client, caller, query, socket, ...entries } = Object.fromEntries([
  ...Object.values(exports)
    .filter((paths) => paths.types && !paths.types.includes('*'))
    .map((paths) => [
      basename(paths.default, '.js'),
      paths.types.replace('./dist/types/', '').replace('.d.ts', '.ts'),
    ]),
  ['bin', 'cli/bin.ts'],
  // `mcbain bundle` runs the first two as processes, and puts the third in a bundle.
  ['bundle-inspect', 'cli/mcbain/bundle/processes/inspect.ts'],
  ['bundle-warm-up', 'cli/mcbain/bundle/processes/warm-up.ts'],
  ['bundle-topics', 'src/load/bundled-topics.ts'],
]);

const options = {
  platform: 'neutral',
  external: (id) =>
    id.startsWith('node:') || packages.some((name) => `${id}/`.startsWith(`${name}/`)),
  transform: { target: 'node26' },
  checks: { pluginTimings: false },
};

const output = {
  dir: 'dist',
  format: 'esm',
  sourcemap: true,
  // Node reads a file faster when all of it is ASCII.
  charset: 'ascii',
  comments: { jsdoc: false },
  minifyInternalExports: false,
};

rmSync('dist', { recursive: true, force: true });
await build({
  ...options,
  input: entries,
  plugins: [
    copyCommonJs(),
    inlineStyleSheets(),
    inlinePageScript(),
    skipFacades(),
    keepEntries({ socket }),
  ],
  output: { ...output, chunkFileNames: 'chunk-[name].js', codeSplitting: { groups: chunkGroups } },
});
// A browser loads the client as one file, so it has its own copy of the error classes.
// Its code is compressed, but keeps its names and lines for stack traces.
const minify = { compress: true, mangle: false, codegen: { removeWhitespace: false } };
await build({ ...options, input: { client }, output: { ...output, minify } });
await build({ ...options, input: { caller }, output: { ...output, minify } });
await build({ ...options, input: { query }, output });
// It imports entry points as a user's package would, so a page's bundler can leave the server out.
await build({
  ...options,
  input: { socket },
  plugins: [keepEntries({ caller, endpoint: entries.endpoint, index: entries.index })],
  output,
});
await buildCommonJs({
  ...options,
  input: { ...entries, client },
  plugins: [inlineStyleSheets(), inlinePageScript()],
});
chmodSync('dist/bin.js', 0o755);
// `mcbain/internal/` has only types, but `import { type A }` can leave an import to run.
for (const ending of ['js', 'd.ts']) writeFileSync(`dist/types-only.${ending}`, 'export {};\n');
execFileSync(process.execPath, ['node_modules/typescript-7/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});
