/**
 * Recognises the valibot code that the compiler and the guards were written against. Any other
 * code, such as a later or patched version, may behave differently, so it is run and not imitated.
 */
import { codeFingerprint } from './code-fingerprint.js';
import { fingerprint } from './fingerprint.js';
import { FINGERPRINT_DIGITS, VALIBOT_FINGERPRINTS } from './valibot-fingerprints.js';

const verdicts = new Map<string, Map<string, boolean>>();

/** Whether a function is valibot's `name`: the `~run` of a node of that type, or a helper. */
export function isKnownCode(name: string, code: unknown): boolean {
  if (!Object.hasOwn(VALIBOT_FINGERPRINTS, name)) return false;
  const source = String(code);
  const bySource = verdicts.get(name) ?? new Map<string, boolean>();
  let isKnown = bySource.get(source);
  if (isKnown === undefined) {
    const known = VALIBOT_FINGERPRINTS[name] ?? '';
    // Unbundled code is known by its exact text, which saves normalizing it at start-up.
    isKnown = [fingerprint, codeFingerprint].some((hash) =>
      known.includes(hash(source).slice(0, FINGERPRINT_DIGITS)),
    );
    verdicts.set(name, bySource.set(source, isKnown));
  }
  return isKnown;
}
