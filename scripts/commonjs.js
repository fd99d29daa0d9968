/**
 * Builds dist/commonjs/, for Jest, whose `require` cannot load an ES module.
 *
 * The `require` condition of an export leads to a file of one line, which requires `#entry/name`.
 * `imports` in package.json resolves that to the ES module wherever one can be required. So a
 * loader that knows only `require`, such as jiti, does not get a second copy of the package.
 */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'rolldown';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Dependencies that Jest could not require. `yaml` is one only under jsdom's `browser` condition. */
const ES_MODULES = [
  '@remix-run/headers',
  '@remix-run/mime',
  '@remix-run/multipart-parser',
  '@remix-run/response',
  'chalk',
  'marked',
  'mime',
  'string-width',
  'yaml',
];

const output = {
  dir: 'dist/commonjs',
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: 'chunk-[name].cjs',
  // Jest refuses `import()` unless Node runs with a flag.
  dynamicImportInCjs: false,
  comments: { jsdoc: false },
};

/** The licences of the packages whose code is in these chunks. */
function licencesOf(chunks) {
  const folders = chunks
    .flatMap(({ moduleIds = [] }) => moduleIds)
    .flatMap((id) => id.replaceAll('\\', '/').match(/^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  return [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${basename(folder)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
  });
}

/** Takes the options of the main build, and keeps the entry points that have a `require` condition. */
export async function buildCommonJs({ input, external, ...options }) {
  const required = Object.values(exports).filter((paths) => paths.require);
  const { client, ...entries } = Object.fromEntries(
    required.map((paths) => basename(paths.default, '.js')).map((name) => [name, input[name]]),
  );
  const { output: chunks } = await build({
    ...options,
    input: entries,
    platform: 'node',
    external: (id) => external(id) && !ES_MODULES.some((name) => `${id}/`.startsWith(`${name}/`)),
    transform: {
      ...options.transform,
      // jsdom hides these globals.
      inject: {
        TextDecoder: ['node:util', 'TextDecoder'],
        TextEncoder: ['node:util', 'TextEncoder'],
      },
    },
    output,
  });
  await build({ ...options, input: { client }, external, output });
  writeFileSync(`${output.dir}/LICENCES.txt`, licencesOf(chunks).join('\n\n'));

  for (const paths of required) {
    const name = basename(paths.default, '.js');
    const types = paths.types.replace('./dist/', './').replace('.d.ts', '.js');
    writeFileSync(paths.require.default, `module.exports = require('#entry/${name}');\n`);
    writeFileSync(
      paths.require.types,
      `// @ts-ignore: \`module: node16\` objects to the format, but reads the types.\nexport * from '${types}';\n`,
    );
  }
}
