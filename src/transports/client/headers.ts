/** Chooses which of a user's headers go with a call. */

/** They describe one connection or one body, so they are not true of a call to which they are forwarded. */
const NOT_FORWARDED =
  /^(accept-encoding|connection|content-(encoding|length)|expect|host|http2-settings|keep-alive|proxy-(authorization|connection)|te|trailer|transfer-encoding|upgrade)$/;

export function sendableHeaders(given: Headers): Record<string, string> {
  const sent: Record<string, string> = {};
  const hopByHop = given
    .get('connection')
    ?.toLowerCase()
    .split(/[\s,]+/);
  // Not every runtime's `Headers` is iterable.
  given.forEach((value, name) => {
    if (!NOT_FORWARDED.test(name) && !hopByHop?.includes(name)) sent[name] = value;
  });
  return sent;
}
