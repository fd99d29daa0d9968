/** Tells an API's owner why a parameter that is not declared secret is redacted. */

import { warnOnce } from '../core/errors/warn-once.js';
import type { MethodManifest, Unreadable } from './manifest.types.js';
import { paramsOf } from './params-schema.js';

const REMEDIES: Readonly<Record<Unreadable, string>> = {
  library: 'Write it with valibot, Zod, ArkType or Effect',
  version:
    'Use a supported version of its library, such as Zod Mini from 4.1.13 or Effect from 3.14.2 (see docs/specs.md)',
  structure:
    'Write it with one library, let each lazy getter return one fixed schema, and mark secrets before any transformation',
};

export function warnOfUnreadable(method: MethodManifest): void {
  for (const { name, unreadable } of paramsOf(method)) {
    if (!unreadable) continue;
    const where = `parameter ${name} of method ${method.fullName}`;
    // A gateway may hold the manifest of a later release, with a reason that is unknown here.
    const remedy = Object.hasOwn(REMEDIES, unreadable) ? REMEDIES[unreadable] : REMEDIES.library;
    warnOnce(
      `unreadable ${where}`,
      `Cannot read the schema of ${where} to find its secrets, so every text in it is redacted from logs and errors. ${remedy}, or give the parameter the option secret: true or secret: false.`,
    );
  }
}
