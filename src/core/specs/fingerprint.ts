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
