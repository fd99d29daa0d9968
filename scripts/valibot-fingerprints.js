/**
 * Rewrites src/core/specs/valibot-fingerprints.ts from the installed valibot. Run it only after
 * checking that the emitters in src/core/compile still do what that version's code does.
 *
 * Its argument is a folder in which `npm install terser @swc/core` has been run.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { build } from 'rolldown';
import { compiledNodes } from './compiled-nodes.js';

const TARGET = 'src/core/specs/valibot-fingerprints.ts';
// Hashes do not compress, so each digit is a cost to every bundle.
const DIGITS = 10;
const DIST = 'node_modules/valibot/dist';
const METHODS = ['pipe', 'pipeAsync', 'message', 'config', 'fallback', 'cache', 'forward'];
const HELPERS = ['getDefault', '_isValidObjectKey', '_isSameValueZero'];

const [, , folder] = process.argv;
if (!folder) throw new Error('Name a folder in which terser and @swc/core are installed.');
const require = createRequire(`${process.cwd()}/`);
const [terser, swc] = ['terser', '@swc/core'].map(createRequire(`${resolve(folder)}/`));

const load = (text) => import(`data:text/javascript,${encodeURIComponent(text)}`);

function withEsbuild(entry, options) {
  const common = { entryPoints: [entry], bundle: true, format: 'esm', write: false };
  return buildSync({ ...common, ...options }).outputFiles[0].text;
}

async function withRolldown(input, minify) {
  return (await build({ input, write: false, output: { minify } })).output[0].code;
}

/** A module as each tool bundles or minifies it. */
async function bundlesOf(entry) {
  const plain = [withEsbuild(entry), await withRolldown(entry, false)];
  const minified = plain.flatMap((text) => [
    terser.minify_sync(text, { module: true }).code,
    terser.minify_sync(text, { module: true, compress: { passes: 2 } }).code,
    terser.minify_sync(text).code,
    swc.minifySync(text, { module: true }).code,
  ]);
  return [
    ...plain,
    ...minified,
    withEsbuild(entry, { minify: true }),
    withEsbuild(entry, { keepNames: true }),
    withEsbuild(entry, { keepNames: true, minify: true }),
    withEsbuild(entry, { minifyWhitespace: true }),
    withEsbuild(entry, { minifyIdentifiers: true }),
    await withRolldown(entry, 'dce-only'),
    await withRolldown(entry, true),
  ];
}

const { fingerprint } = await load(withEsbuild('src/core/specs/fingerprint.ts'));
const { codeFingerprint } = await load(withEsbuild('src/core/specs/code-fingerprint.ts'));

const toCamelCase = (type) => type.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const types = compiledNodes().map(({ type }) => type);

// A minifier inlines a helper that tree shaking has left with one caller.
const shaken = resolve(folder, 'shaken-valibot.mjs');
const kept = [...types.map(toCamelCase), ...METHODS, ...HELPERS];
writeFileSync(shaken, `export { ${kept} } from ${JSON.stringify(resolve(DIST, 'index.mjs'))};`);

const builds = [
  await import('valibot'),
  require('valibot'),
  require(`./${DIST}/index.min.cjs`),
  ...(await Promise.all((await bundlesOf(`${DIST}/index.mjs`)).map(load))),
  ...(await Promise.all((await bundlesOf(shaken)).map(load))),
  ...(await Promise.all((await bundlesOf(`${DIST}/index.cjs`)).map(load))).map((v) => v.default),
];

const found = {};
function add(v, name, code) {
  found[name] ??= new Set();
  if (v === builds[0]) found[name].add(fingerprint(String(code)).slice(0, DIGITS));
  found[name].add(codeFingerprint(String(code)).slice(0, DIGITS));
}
for (const v of builds) {
  for (const type of types) add(v, type, v[toCamelCase(type)]([], [])['~run']);
  for (const name of METHODS) add(v, name, v[name](v.any())['~run']);
  for (const name of HELPERS) add(v, name, v[name]);
}

const { version } = JSON.parse(readFileSync(`${DIST}/../package.json`, 'utf8'));
const table = Object.entries(found).map(([name, all]) => `${name}: '${[...all].join(' ')}',`);
writeFileSync(
  TARGET,
  `// Written by scripts/valibot-fingerprints.js. Do not edit.

export const VALIBOT_VERSION = '${version}';

/** How much of each fingerprint is kept. Other code matches by chance once in 10^11 times. */
export const FINGERPRINT_DIGITS = ${DIGITS};

/** The code of that valibot as it is published, and as esbuild, rolldown, terser and swc write it. */
export const VALIBOT_FINGERPRINTS: Readonly<Record<string, string>> = {
${table.join('\n')}
};
`,
);
execFileSync('npx', ['biome', 'format', '--write', TARGET]);
