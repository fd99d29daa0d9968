/** Tells broken JSON from flow YAML, and both from text that merely starts with a bracket. */

const TOKEN = /#[^\r\n]*|\S/g;
const PLAIN_END = /[[\]{},\r\n]|:(?=[\s[\]{},]|$)|\s#/g;

function endOfQuoted(text: string, start: number): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (quote === '"' && text[at] === '\\') at++;
    else if (text[at] === quote) return at + 1;
  }
  return text.length;
}

function endOfWord(text: string, start: number): number {
  PLAIN_END.lastIndex = start;
  return PLAIN_END.exec(text)?.index ?? text.length;
}

/** Punctuation, comments, quoted strings and bare words, as flow YAML divides them. */
function* tokensOf(text: string): Generator<[token: string, start: number]> {
  for (let end = 0; ;) {
    TOKEN.lastIndex = end;
    const found = TOKEN.exec(text);
    if (!found) return;
    const { 0: first, index } = found;
    if (first === '"' || first === "'") end = endOfQuoted(text, index);
    // An IPv6 address such as `::1` is a word.
    else if (text.startsWith('::', index)) end = endOfWord(text, index + 2);
    else if (/^[[\]{},:#]/.test(first)) end = index + first.length;
    else end = endOfWord(text, index);
    yield [text.slice(index, end).trimEnd(), index];
  }
}

/** The offset after the bracket that closes the first one, or undefined if none does. */
export function endOfBrackets(text: string): number | undefined {
  let depth = 0;
  for (const [token, start] of tokensOf(text)) {
    if (token === '[' || token === '{') depth++;
    else if ((token === ']' || token === '}') && --depth <= 0) return start + 1;
  }
  return undefined;
}

/** Whether the first bracket closes on its own line and more follows, as in `[INFO] started`. */
export function isBracketedLine(text: string): boolean {
  const trimmed = text.trim();
  const end = endOfBrackets(trimmed.split(/[\r\n]/, 1)[0] ?? '');
  const rest = end === undefined ? '' : trimmed.slice(end);
  return /[^\s\]},;]/.test(rest) && !/^\s*(#|\/[/*])/.test(rest);
}

/** A double-quoted Windows path with single backslashes, in which `\n` or `\t` is no escape. */
export function holdsWindowsPath(text: string): boolean {
  for (const [token] of tokensOf(text))
    if (/^"(?:[a-z]:|\.\.?|%\w+%|\\\\[\w.-]+)\\[^\\"]/i.test(token)) return true;
  return false;
}

/** Whether the text opens with `//` or `/*` comments, and then a bracket. */
export function startsWithComment(text: string): boolean {
  const comment = /\s*(?:\/\/[^\r\n]*|\/\*.*?\*\/)/sy;
  let end = 0;
  while (comment.test(text)) end = comment.lastIndex;
  return end > 0 && /^\s*[[{]\s*["[{\d]/.test(text.slice(end));
}

const JSON_LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?)$/;
/** What other languages and slips of the hand put where JSON wants a literal. */
const NEAR_LITERAL = /^(?:undefined|None|NaN|-?Infinity|tru|ture|fals|flase|nul|nill?|\.\.\.|…)$/;
const NEAR_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
/** Quotes that are curly or out of place. A tag or an anchor may come before a real one. */
const STRAY_QUOTE = /^[“”„‘’]|^(?![!&])[^"]*"/;

/**
 * For text in brackets that is not JSON: whether it was meant to be. YAML would read most of it as
 * something else, such as `[1,000]` as two numbers. Real YAML shows by a bare word, a single quote
 * or a `#` comment.
 */
export function isMeantAsJson(text: string): boolean {
  const hasStrings = text.includes('"');
  const open: string[] = [];
  let [before, previous] = ['', ''];
  let [showsYaml, showsJson, hasNearLiteral, needsColon] = [false, false, false, false];
  let hasCapitalBoolean = false;
  for (const [token, start] of tokensOf(text)) {
    if (needsColon && token !== ':') return true;
    needsColon = false;
    if (token === '[' || token === '{') open.push(token);
    else if (token === ']' || token === '}') open.pop();
    else if (/^['#]/.test(token)) showsYaml = true;
    else if (token.startsWith('"')) showsJson = true;
    else if (token !== ',' && token !== ':') {
      const isAfterComma = text[start - 1] === ',';
      const isThousands =
        isAfterComma && /^0\d\d(\.\d+)?$/.test(token) && /^-?[1-9]\d{0,2}$/.test(before);
      const isComment =
        /^\/[/*]\**\s|^(?:[\d.-]+|true|false|null)\s*\/[/*]/.test(token) ||
        (/^\/[/*]/.test(token) && (hasStrings || showsJson) && !showsYaml);
      if (isThousands || isComment) return true;
      const isKey = open.at(-1) === '{' && (previous === '{' || previous === ',');
      // YAML would find a key without a value in `{a:1}`, `{a: 1,500}` and `{"a": 1, b}`.
      needsColon =
        isKey &&
        (/^[^!&?][^:=]*[:=]/.test(token) || (showsJson && (!showsYaml || /^\d/.test(token))));
      if (token.split(/[\s;]+/).every((word) => word === '' || JSON_LITERAL.test(word)))
        showsJson = true;
      else if (!isKey && NEAR_LITERAL.test(token)) hasNearLiteral = true;
      else if (token === 'True' || token === 'False') hasCapitalBoolean = true;
      else if (!STRAY_QUOTE.test(token) && !(hasStrings && NEAR_NUMBER.test(token)))
        showsYaml = true;
    } else if (token === ':' && JSON_LITERAL.test(previous)) {
      showsYaml = true; // a bare key, as in `{80: 8080}`
    }
    [before, previous] = [previous, token];
  }
  // YAML reads Python's `True` rightly, but would take the `None` beside it for a string.
  return !showsYaml && (hasNearLiteral ? showsJson : !hasCapitalBoolean);
}
