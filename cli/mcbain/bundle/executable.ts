/**
 * The text of a bundle. The program is a string beside V8's code cache for it, so that Node parses
 * none of it at start-up. Any other build of Node ignores the cache, and compiles the string.
 */
import { VALIDATORS_VERSION } from '../../../src/core/compile/precompiled.js';
import { BUNDLE_HOOKS_KEY } from '../../../src/core/declare/bundling.js';
import type { Inspection } from './processes/inspect.js';

export const HEADER = '#!/usr/bin/env node\n// Written by mcbain bundle. Do not edit.\n';

/** A script whose value is a function that runs the program. */
export function scriptOf(code: string, validators: Inspection['validators']): string {
  const factories = Object.entries(validators).map(
    ([key, source]) => `"${key}":(refs,explain)=>{${source.replace(/^ +/gm, '')}}`,
  );
  return `(function (require, __filename, __host) {
"use strict";
const __dirname = process.getBuiltinModule("node:path").dirname(__filename);
const __meta = {
  filename: __filename,
  dirname: __dirname,
  main: true,
  get url() { return process.getBuiltinModule("node:url").pathToFileURL(__filename).href; },
};
(globalThis[Symbol.for("${BUNDLE_HOOKS_KEY}")] ??= {}).validators = { version: ${VALIDATORS_VERSION}, factories: {${factories.join(',\n')}} };
return (async () => {
${code}
})();
})`;
}

/** Node reads a file faster when all of it is ASCII. */
function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(
    /[^\0-~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The nearest package.json decides whether Node takes the file for CommonJS or ESM, so it is both. */
export function executableOf(script: string, cache: string): string {
  const build = [process.version, process.versions.v8, process.platform, process.arch].join();
  return `${HEADER}((source, cache) => {
  if (!process.getBuiltinModule) throw new Error(\`This program needs Node 20.19 or later, not \${process.version}.\`);
  const isCommonJs = typeof module === "object" && typeof __filename === "string";
  const filename = isCommonJs ? __filename : process.getBuiltinModule("node:fs").realpathSync(process.argv[1]);
  const load = isCommonJs ? require : process.getBuiltinModule("node:module").createRequire(filename);
  const fits = [process.version, process.versions.v8, process.platform, process.arch].join() === ${JSON.stringify(build)};
  const { Script } = process.getBuiltinModule("node:vm");
  const script = new Script(source, { filename, cachedData: fits ? Buffer.from(cache, "base64") : undefined });
  script.runInThisContext()(load, filename, { import: (name, options) => import(name, options) });
})(
${stringLiteral(script)},
"${cache}");
`;
}
