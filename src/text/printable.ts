/** C0 and C1 controls but for tab and newline, and the bidirectional (bidi) overrides. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the purpose
const CONTROL = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Blocks terminal escape injection: each control character becomes an escape like `\u001b`. */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(CONTROL, escapeCharacter);
}

/** The same, and on one line. */
export function printableLine(text: string): string {
  return text.replace(CONTROL, escapeCharacter).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
}
