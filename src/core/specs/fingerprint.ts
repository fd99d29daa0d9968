/** A 64-bit non-cryptographic hash, made of two multiplicative hashes. */
export function fingerprint(source: string): string {
  let low = 0x811c9dc5;
  let high = source.length;
  for (let index = 0; index < source.length; index++) {
    const code = source.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ code, 0x85ebca6b) + low;
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

/** A comment, a spread, a quote in a template, a string, a property, a key, a name, or space. */
const TOKEN = /\/\*.*?\*\/|\.\.\.|`"|"`|"[^"]*"|\.[\w$]+|[{,]\s*[\w$]+:|([A-Za-z_$][\w$]*)|\s+/gs;
const SHORT_WORD = /^(?:do|if|in|of|for|let|new|try|var|Map|NaN|Set)$/;

function normalizeToken(token: string, name: string | undefined): string {
  if (name === undefined) {
    if (token.startsWith('"')) return token;
    return token.startsWith('/*') ? '' : token.replace(/\s+/, '');
  }
  const stem = name.replace(/[$\d]+$/, '');
  return stem.length > 3 || SHORT_WORD.test(name) ? `${stem} ` : '_ ';
}

/**
 * The fingerprint of a function's code. It ignores what differs from one bundle to the next:
 * comments, layout, the numbers that keep names apart, and the short names of a minifier.
 */
export function codeFingerprint(source: string): string {
  return fingerprint(source.replace(TOKEN, normalizeToken));
}
