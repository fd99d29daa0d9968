/** Finds where JSON goes wrong. `JSON.parse` often gives no position, and quotes text that may be a secret. */

/** Why a text is not valid JSON or YAML. Its message follows the name of the text's source. */
export class SyntaxProblem extends Error {
  /** The message without the reason, which may quote the text. */
  readonly withoutQuote: string;

  constructor(summary: string, reason?: string) {
    super(reason === undefined ? summary : `${summary}: ${reason}`);
    this.withoutQuote = summary;
  }
}

/** The offset as `JSON.parse` counts it, with the line and column that an editor shows. */
export function positionIn(text: string, offset: number): string {
  const breaks = /\r\n?|\n/g;
  let [line, start] = [1, 0];
  while (breaks.test(text) && breaks.lastIndex <= offset)
    [line, start] = [line + 1, breaks.lastIndex];
  return `position ${offset} (line ${line}, column ${offset - start + 1})`;
}

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in a string
const CHARACTERS = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** The offset of the first mistake, and what is wrong there. It does not recurse, so any depth is safe. */
function findMistake(text: string): [offset: number, what: string] {
  let at = 0;
  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  };
  const take = (character: string | undefined): boolean => {
    skip(SPACE);
    if (character === undefined || text[at] !== character) return false;
    at++;
    return true;
  };
  const finishString = (): boolean => {
    do skip(CHARACTERS);
    while (skip(ESCAPE));
    if (text[at] !== '"') return false;
    at++;
    return true;
  };
  const badString = (): [number, string] => [
    at,
    text[at] === '\\' ? 'write a backslash as \\\\' : 'expected the closing quote of a string',
  ];

  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === '}') {
      if (!take('"')) return [at, 'expected a key in double quotes'];
      if (!finishString()) return badString();
      if (!take(':')) return [at, 'expected a colon'];
    }
    const closer = take('[') ? ']' : take('{') ? '}' : undefined;
    if (closer && !take(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && take('"')) {
      if (!finishString()) return badString();
    } else if (!closer && !skip(LITERAL)) return [at, 'expected a value'];
    while (take(closers.at(-1))) closers.pop();
    if (closers.length === 0) return [at, 'expected nothing after the value'];
    if (!take(',')) return [at, `expected a comma or ${closers.at(-1)}`];
  }
}

/** Describes text that `JSON.parse` has refused, without quoting it. */
export function jsonProblem(text: string): SyntaxProblem {
  const [offset, what] = findMistake(text);
  const isComment = /^\/[/*]/.test(text.slice(offset, offset + 2));
  const reason = isComment ? 'JSON has no comments' : what;
  return new SyntaxProblem(`is not valid JSON at ${positionIn(text, offset)}: ${reason}`);
}
