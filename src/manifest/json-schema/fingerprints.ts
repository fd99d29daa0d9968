/** Hashes of an author's code, by which a diff sees it change. They are too short to leak the code. */
import { fingerprint } from '../../core/compile/precompiled.js';
import { significantTokens } from './tokens.js';

export interface Fingerprints {
  readonly fingerprint: string;
  readonly syntax: string;
}

/** Ignores all whitespace, quotes and parentheses. Saved manifests hold this hash, so it cannot change. */
export function fingerprintOf(code: unknown): string {
  return fingerprint(String(code).replace(/[\s;()'"`]/g, '')).slice(0, 4);
}

export function fingerprintsOf(code: unknown): Fingerprints {
  const tokens = JSON.stringify(significantTokens(String(code)));
  return { fingerprint: fingerprintOf(code), syntax: fingerprint(tokens).slice(0, 4) };
}
