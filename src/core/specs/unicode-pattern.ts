const patterns = new Map<string, RegExp>();

/**
 * A regular expression with a Unicode class such as `\p{L}`, made on first use. V8 looks up the
 * classes of a literal when it parses the file, which costs a command about 1% for each.
 */
export function unicodePattern(source: string): RegExp {
  const pattern = patterns.get(source) ?? new RegExp(source, 'u');
  patterns.set(source, pattern);
  return pattern;
}
