/** The text of the module that `createApi({ validators })` takes. */

import type { AnyApi } from '../../src/core/api/api.types.js';
import { objectCheckNodes, paramsNodes, resultNode } from '../../src/core/call/schemas.js';
import { programOf } from '../../src/core/compile/emit.js';
import { jsonProgramOf } from '../../src/core/compile/emit-json.js';
import { fingerprint, VALIDATORS_VERSION } from '../../src/core/compile/precompiled.js';

/** Each validator's source and the methods that use it, by fingerprint. */
export type Sources = ReadonlyMap<string, { readonly source: string; readonly methods: string[] }>;

export const HEADER = '// Written by mcbain compile. Do not edit.';

export function sourcesOf({ '~api': api }: AnyApi): Sources {
  const sources = new Map<string, { source: string; methods: string[] }>();
  for (const mounted of api.methods.values()) {
    const result = resultNode(mounted);
    const programs = [
      ...[...paramsNodes(mounted), ...objectCheckNodes(mounted)].map((node) => programOf(node)),
      ...(result ? [programOf(result, true), jsonProgramOf(result)] : []),
    ];
    for (const program of programs) {
      const source = program?.toString();
      if (!source) continue;
      const key = fingerprint(source);
      if (!sources.has(key)) sources.set(key, { source, methods: [] });
      sources.get(key)?.methods.push(mounted.name);
    }
  }
  return sources;
}

export function moduleText(sources: Sources): string {
  const factories = Array.from(
    sources,
    ([key, { source }]) => `factories["${key}"] = (refs, explain) => {\n${source}\n};\n`,
  );
  return [
    HEADER,
    '// @ts-nocheck',
    '/* eslint-disable */',
    '// biome-ignore-all lint: generated code',
    'const factories = {};\n',
    ...factories,
    `export default { version: ${VALIDATORS_VERSION}, factories };\n`,
  ].join('\n');
}

/** The fingerprints in a generated module, even one that has been reformatted. */
export function fingerprintsIn(text: string): Set<string> {
  const keys = text.matchAll(/^\s*factories(?:\[["']|\.)([\da-f]{16})\b/gm);
  return new Set(Array.from(keys, ([, key = '']) => key));
}
