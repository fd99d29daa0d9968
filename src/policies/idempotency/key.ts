const MAX_LENGTH = 255;

/** A string of RFC 9651, which the draft asks for. */
const QUOTED = /^"((?:[ !#-[\]-~]|\\["\\])+)"$/;

/** What most clients send. Two headers are joined with a space, and so never pass for one. */
const BARE = /^[!#-~]+$/;

/** The key in an `Idempotency-Key` header, or undefined if the header is malformed. */
export function parseKey(header: string): string | undefined {
  if (header.length > 2 * MAX_LENGTH + 2) return undefined;
  const key = BARE.test(header) ? header : QUOTED.exec(header)?.[1]?.replace(/\\(.)/g, '$1');
  return key && key.length <= MAX_LENGTH ? key : undefined;
}
