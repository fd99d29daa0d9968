import { warnOnce } from '../errors/warn-once.js';

function isSilenced(): boolean {
  try {
    return Boolean(globalThis.process?.env?.MCBAIN_NO_SPEED_WARNING);
  } catch {
    return false; // Deno throws without --allow-env
  }
}

/** Says, once for each library, that specs which are usually compiled are left to that library. */
export function warnOfSlowPath(library: string, cause: string, remedy: string): void {
  if (isSilenced()) return;
  warnOnce(
    `slow path of ${library}`,
    `${cause}. ${library} itself validates those parts, which is correct but can be many times slower. For full speed, ${remedy}. To silence this warning, set MCBAIN_NO_SPEED_WARNING=1.`,
  );
}
