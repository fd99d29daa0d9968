/**
 * The text of a bundle. The program and V8's code cache for it are each a comment in a function, so
 * Node parses neither at start-up, and skips a comment several times faster than a string. Any other
 * build of Node ignores the cache, and compiles the program.
 */
import { VALIDATORS_VERSION } from '../../../src/core/compile/precompiled.js';
import { BUNDLE_HOOKS_KEY } from '../../../src/core/declare/bundling.js';
import { SCRIPT_NAME } from './processes/report.js';

export const HEADER = '#!/usr/bin/env node\n// Written by mcbain bundle. Do not edit.\n';

/** A script whose value is a function that runs the program. */
export function scriptOf(code: string, validators: Readonly<Record<string, string>>): string {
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

/** Starts an escape. Code hardly ever holds it, so there is little to undo at start-up. */
const ESCAPE = '@~';

/** Escapes what would end the comment, and what is not ASCII, which Node reads more slowly. */
function commentOf(text: string): string {
  const escaped = text.replace(
    /\*(?=\/)|@(?=~)|[^\t\n -~]/g,
    (character) => ESCAPE + character.charCodeAt(0).toString(16).padStart(4, '0'),
  );
  return `() => {/*${escaped}*/}`;
}

/** The nearest package.json decides whether Node takes the file for CommonJS or ESM, so it is both. */
export function executableOf(script: string, cache: string): string {
  const build = [process.version, process.versions.v8, process.platform, process.arch].join();
  return `${HEADER}((program, cache) => {
  if (!process.getBuiltinModule) throw new Error(\`This program needs Node 26 or later, not \${process.version}.\`);
  const isCommonJs = typeof module === "object" && typeof __filename === "string";
  const filename = isCommonJs ? __filename : process.getBuiltinModule("node:fs").realpathSync(process.argv[1]);
  const load = isCommonJs ? require : process.getBuiltinModule("node:module").createRequire(filename);
  const commentIn = (holder) => String(holder).slice("() => {/*".length, -"*/}".length);
  const source = commentIn(program)
    .split("${ESCAPE}")
    .reduce((text, part) => text + String.fromCharCode(parseInt(part.slice(0, 4), 16)) + part.slice(4));
  // In pieces, since Node first copies what it decodes, and fresh memory is slow.
  const decode = (text) => {
    const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(text, "base64"));
    for (let at = 0; at < text.length; at += 16384) bytes.write(text.slice(at, at + 16384), (at / 4) * 3, "base64");
    return bytes;
  };
  const fits = [process.version, process.versions.v8, process.platform, process.arch].join() === ${JSON.stringify(build)};
  const { Script } = process.getBuiltinModule("node:vm");
  const script = new Script(source, { filename: "${SCRIPT_NAME}", cachedData: fits ? decode(commentIn(cache)) : undefined });
  script.runInThisContext()(load, filename, { import: (name, options) => import(name, options) });
})(
${commentOf(script)},
${commentOf(cache)});
`;
}
