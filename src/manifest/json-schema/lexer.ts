/**
 * Splits the source of a function into tokens. It is no library because every command would load
 * that, and because saved manifests hold a hash of the tokens, which an upgrade must not change.
 */

const LAYOUT = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const STRING = /"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"|'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'/y;
/** The text of a template, up to its end or its next substitution. */
const TEMPLATE = /[`}][^`\\$]*(?:(?:\\[\s\S]|\$(?!\{))[^`\\$]*)*(?:`|\$\{)/y;
const REGEXP = /\/(?:\[(?:\\.|[^\]\\\n])*\]|\\.|[^/[\\\n])+\/\w*/y;
const NUMBER = /0[box]\w+|(?:\d[\d_]*\.?|\.\d)[\d_]*(?:e[+-]?[\d_]+)?n?/iy;
const WORD = /[#\w$\u0080-\uffff][\w$\u0080-\uffff]*/y;
const SIGN =
  /\.\.\.|\?\.(?!\d)|=>|\+\+|--|[=!]==|(?:>>>?|<<|\*\*|&&|\|\||\?\?|[-+*/%&|^<>=!])=?|./sy;

/** After these a `/` starts a regular expression. After anything else it divides. */
const BEFORE_OPERAND =
  /^(?:(?!\+\+|--)[-+*/%&|^<>=!~?:;,.([{]*|return|typeof|case|in|of|else|throw|await|yield)$|\$\{$/;

/** Without whitespace and comments. Line ends inside a token become `\n`. */
export function lex(code: string): string[] {
  const source = code.replaceAll('\r\n', '\n');
  const tokens: string[] = [];
  /** For each open brace, whether it began a substitution. */
  const braces: boolean[] = [];
  let index = 0;
  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = index;
    const text = pattern.exec(source)?.[0];
    index += text?.length ?? 0;
    return text;
  }
  while (index < source.length) {
    if (take(LAYOUT)) continue;
    const first = source[index];
    const isTemplate = first === '`' || (first === '}' && braces.pop());
    const isRegExp = first === '/' && BEFORE_OPERAND.test(tokens.at(-1) ?? '');
    const literal = take(isTemplate ? TEMPLATE : isRegExp ? REGEXP : STRING);
    const token = literal ?? take(NUMBER) ?? take(WORD) ?? take(SIGN) ?? '';
    if (token.endsWith('{')) braces.push(token !== '{');
    tokens.push(token);
  }
  return tokens;
}
