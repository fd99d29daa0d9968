/** JSON Schema reads a pattern in Unicode mode, as if it had the `u` flag. */

function compiles(source: string): boolean {
  try {
    return Boolean(new RegExp(source, 'u'));
  } catch {
    return false;
  }
}

/** The pattern, respelt if it has needless escapes such as `\-`. Undefined if Unicode mode refuses it. */
export function compilablePattern(source: string): string | undefined {
  if (compiles(source)) return source;
  const respelt = source.replace(/\\(.)/gs, (escaped, character: string) =>
    /[ !"#%&',\-:;<=>@_`~]/.test(character)
      ? `\\x${character.charCodeAt(0).toString(16)}`
      : escaped,
  );
  return compiles(respelt) ? respelt : undefined;
}

/** A character class, an escape or one character. */
const ATOM = /\[(?:\\.|[^\]\\])*\]|\\u[\da-f]{4}|\\x[\da-f]{2}|\\.|./gis;

/** Surrogates, and escapes that only Unicode mode knows. */
const READ_OTHERWISE = /[\ud800-\udfff]|\\ud[89a-f]|\\u\{|\\p/i;

/** Without the `u` flag, these can match half of a character such as an emoji. */
const matchesHalves = (atom: string): boolean =>
  /^(\.|\\[DSW]|\[.*\])$/s.test(atom) &&
  ['\ud800', '\udfff'].some((half) => new RegExp(atom).test(half));

/** Whether a run of half characters must end on a whole one, given the three atoms after its own. */
function endsOnWholeCharacter([quantifier, next, after = '']: readonly string[]): boolean {
  if (quantifier !== '+' && quantifier !== '*') return false;
  if (next === undefined || next === '$') return true;
  return !/^([()|?{^]|\\[bB\dk])$/.test(next) && !matchesHalves(next) && !/^[?*{]$/.test(after);
}

/** A pattern that matches in Unicode mode whatever `source` matches without that flag, if there is one. */
export function unicodePattern(source: string): string | undefined {
  const pattern = compilablePattern(source);
  if (pattern === undefined || READ_OTHERWISE.test(pattern)) return undefined;
  const atoms = pattern.match(ATOM) ?? [];
  const halves = atoms.flatMap((atom, index) => (matchesHalves(atom) ? [index] : []));
  // These look at a position, or at earlier text, which may then lie inside a character.
  const looksAround = /\(\?<?!|\(\?<=|\\[B1-9k]/.test(pattern);
  if (looksAround && (halves.length > 0 || !pattern.startsWith('^'))) return undefined;
  const isSame = halves.every((index) => endsOnWholeCharacter(atoms.slice(index + 1, index + 4)));
  return isSame ? pattern : undefined;
}

/** A pattern as a regular expression's literal, with the `u` flag if it names what only that flag can. */
export function regexText(pattern: string): string {
  const needsFlag = /\\[pPu]\{|[\ud800-\udbff]/.test(pattern.replaceAll('\\\\', ''));
  return `/${pattern}/${needsFlag ? 'u' : ''}`;
}
