export const REQUEST_ID = 'x-request-id';

/** An id goes into logs and headers, so a caller's may have only these characters. */
const WELL_FORMED = /^[\w.:=+/@-]{1,128}$/;

/** The id that a caller gave, if it is well formed, or else a new one. */
export function requestIdFrom(given: unknown): string {
  return typeof given === 'string' && WELL_FORMED.test(given) ? given : crypto.randomUUID();
}
