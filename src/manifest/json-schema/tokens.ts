/** JavaScript source as tokens, without what a formatter or a compiler may change. */
import { lex } from './lexer.js';

/** Binary operators, from the loosest binding to the tightest. */
const LEVELS = [
  ',',
  '= += -= *= /= %= **= <<= >>= >>>= &= |= ^= &&= ||= ??= => ... yield',
  '? :',
  '|| ??',
  '&&',
  '|',
  '^',
  '&',
  '== != === !==',
  '< > <= >= in instanceof',
  '<< >> >>>',
  '+ -',
  '* / %',
  '**',
  '! ~ ++ -- typeof void delete await',
  '. ?. new',
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.split(' ').map((one) => [one, level + 1])),
);
const [ASSIGNMENT, CONDITIONAL, POWER, UNARY, MEMBER] = [2, 3, 14, 15, 16] as const;

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** A token, or what stands between a pair of brackets. */
type Item = string | { readonly opener: string; readonly items: Item[] };

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
  v: '\v',
  0: '\0',
  '\n': '',
};

/** The text of a string literal, in one spelling. */
function stringToken(literal: string): string {
  const text = literal
    .slice(1, -1)
    .replace(
      /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]{1,5})\}|(.))/gs,
      (_, byte, unit, point, other) =>
        other === undefined
          ? String.fromCodePoint(Number.parseInt(byte ?? unit ?? point, 16))
          : (ESCAPES[other] ?? other),
    );
  return JSON.stringify(text);
}

function tokensOf(source: string): string[] {
  return lex(source).flatMap((token) => {
    if (token === ';') return [];
    if (/^(["'`]).*\1$/s.test(token)) return stringToken(token);
    const isNumber = /^\.?\d/.test(token) && !token.endsWith('n');
    return isNumber ? String(Number(token.replaceAll('_', ''))) : token;
  });
}

function nest(tokens: Iterator<string>, closer?: string): Item[] {
  const items: Item[] = [];
  for (
    let { value, done } = tokens.next();
    !done && value !== closer;
    { value, done } = tokens.next()
  ) {
    const inner = Object.hasOwn(CLOSERS, value) ? CLOSERS[value] : undefined;
    items.push(inner ? { opener: value, items: nest(tokens, inner) } : value);
  }
  return items.at(-1) === ',' ? items.slice(0, -1) : items;
}

const isWord = (item: Item | undefined, words: RegExp): boolean =>
  typeof item === 'string' && words.test(item);

/** Whether the item ends an operand, so that a `(` after it makes a call and a `-` subtracts. */
function endsOperand(items: readonly Item[], index: number): boolean {
  const [before, item] = [items[index - 1], items[index]];
  if (typeof item !== 'string')
    return item !== undefined && item.opener !== '{' && !isWord(before, /^(if|for|while)$/);
  if (isWord(before, /^\??\.$/)) return true;
  return !PRECEDENCE.has(item) && !/^(return|throw|case|else|of|async)$|\$\{$/.test(item);
}

/** How tightly the item at an index binds, or 0 if it is no operator. */
function precedenceAt(items: readonly Item[], index: number): number {
  const item = items[index];
  if (item === undefined) return 0;
  if (typeof item !== 'string')
    return item.opener !== '{' && endsOperand(items, index - 1) ? MEMBER : 0;
  if (isWord(items[index - 1], /^\??\.$/)) return 0;
  return /^[+-]$/.test(item) && !endsOperand(items, index - 1)
    ? UNARY
    : (PRECEDENCE.get(item) ?? 0);
}

/** Whether the parentheses at an index only group `inner`, as precedence would without them. */
function isRedundant(items: readonly Item[], index: number, inner: readonly Item[]): boolean {
  if (inner.length === 0 || endsOperand(items, index - 1)) return false;
  const own = inner.reduce(
    (least, _, at) => Math.min(least, precedenceAt(inner, at) || least),
    Infinity,
  );
  const [left, right] = [precedenceAt(items, index - 1), precedenceAt(items, index + 1)];
  if (own >= MEMBER)
    return (
      own > MEMBER || (items[index - 1] !== 'new' && !(right === MEMBER && inner.includes('?.')))
    );
  if (own === ASSIGNMENT || own === CONDITIONAL)
    return left <= CONDITIONAL && items[index + 1] !== '?' && right <= CONDITIONAL;
  if (own === POWER || own === UNARY) return own >= left && own > right;
  // `a && (b && c)` is the same as `a && b && c`, and formatters write it so.
  const isAssociative = own === left && isWord(items[index - 1], /^(&&|\|\||\?\?)$/);
  return (own > left || isAssociative) && own >= right && own > 1;
}

function ungroup(items: readonly Item[]): Item[] {
  return items.flatMap((item, index) => {
    if (typeof item === 'string') return [item];
    const inner = ungroup(item.items);
    return item.opener === '(' && isRedundant(items, index, inner)
      ? inner
      : [{ ...item, items: inner }];
  });
}

function flatten(items: readonly Item[]): string[] {
  return items.flatMap((item) =>
    typeof item === 'string'
      ? item
      : [item.opener, ...flatten(item.items), CLOSERS[item.opener] ?? ''],
  );
}

/** Leaves out layout, comments, semicolons, trailing commas, the style of quotes, and needless parentheses. */
export function significantTokens(source: string): string[] {
  return flatten(ungroup(nest(tokensOf(source).values())));
}
