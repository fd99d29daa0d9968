/**
 * Rewrites src/core/specs/valibot-fingerprints.ts from the installed valibot. Run it only after
 * checking that the emitters in src/core/compile still do what that version's code does.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

const TARGET = 'src/core/specs/valibot-fingerprints.ts';
const DIST = 'node_modules/valibot/dist';

const SCHEMAS = `any unknown never string boolean bigint number date null undefined void literal
  picklist enum optional undefinedable nullable nullish exactOptional object strictObject
  looseObject objectWithRest record array tuple strictTuple looseTuple tupleWithRest union variant`;
const ACTIONS = `integer safeInteger finite minValue maxValue gtValue ltValue multipleOf minLength
  maxLength length nonEmpty startsWith endsWith includes trim toLowerCase toUpperCase brand flavor
  readonly url creditCard regex email rfcEmail slug uuid ulid nanoid cuid2 isoDate isoDateTime
  isoTime isoTimestamp ip ipv4 ipv6 digits decimal hexadecimal hexColor base64`;
const METHODS = 'pipe pipeAsync message config fallback cache forward';
const HELPERS = 'getDefault _isValidObjectKey';

const words = (text) => text.split(/\s+/);

function bundle(entry, options) {
  const common = { entryPoints: [entry], bundle: true, format: 'esm', write: false };
  const [{ text }] = buildSync({ ...common, ...options }).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}

const require = createRequire(`${process.cwd()}/`);
const { codeFingerprint, fingerprint } = await bundle('src/core/specs/fingerprint.ts');
const builds = [
  await import('valibot'),
  require('valibot'),
  require(`./${DIST}/index.min.cjs`),
  await bundle(`${DIST}/index.mjs`),
  await bundle(`${DIST}/index.mjs`, { minify: true }),
  (await bundle(`${DIST}/index.cjs`)).default,
  (await bundle(`${DIST}/index.cjs`, { minify: true })).default,
];

const found = {};
function add(v, name, code) {
  found[name] ??= new Set();
  if (v === builds[0]) found[name].add(fingerprint(String(code)));
  found[name].add(codeFingerprint(String(code)));
}
for (const v of builds) {
  for (const name of words(`${SCHEMAS} ${ACTIONS}`)) {
    const node = v[name]([], []);
    add(v, node.type, node['~run']);
  }
  for (const name of words(METHODS)) add(v, name, v[name](v.any())['~run']);
  for (const name of words(HELPERS)) add(v, name, v[name]);
}

const { version } = JSON.parse(readFileSync(`${DIST}/../package.json`, 'utf8'));
const table = Object.entries(found).map(([name, all]) => `${name}: '${[...all].join(' ')}',`);
writeFileSync(
  TARGET,
  `// Written by scripts/valibot-fingerprints.js. Do not edit.

/** The code of valibot ${version} as it is published, and as esbuild bundles and minifies it. */
export const VALIBOT_FINGERPRINTS: Readonly<Record<string, string>> = {
${table.join('\n')}
};
`,
);
execFileSync('npx', ['biome', 'format', '--write', TARGET]);
