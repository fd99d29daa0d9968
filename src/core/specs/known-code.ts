/**
 * Recognises the valibot code that the compiler and the guards were written against. Any other
 * code, such as a later or patched version, may behave differently, so it is run and not imitated.
 */
import { codeFingerprint } from './fingerprint.js';
import { VALIBOT_FINGERPRINTS } from './valibot-fingerprints.js';

/** Whether a function is valibot's `name`: the `~run` of a node of that type, or a helper. */
export function isKnownCode(name: string, code: unknown): boolean {
  if (!Object.hasOwn(VALIBOT_FINGERPRINTS, name)) return false;
  return VALIBOT_FINGERPRINTS[name]?.includes(codeFingerprint(code)) ?? false;
}
