/** Breaks a line of TypeScript or JSON at its brackets and commas, so that it means the same. */
import { widthOf } from './width.js';

/** A string, a comment, a run of other text, or one character. */
const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\/\*.*?\*\/|\/\/.*|[^'"/,()[\]{}<>]+|./gs;

const CLOSERS: Readonly<Record<string, string>> = { '{': '}', '[': ']', '(': ')', '<': '>' };

const STEP = '  ';

/** Braces or square brackets, with what lies between their commas. */
interface Group {
  readonly open: string;
  readonly close: string;
  readonly items: Part[][];
  readonly text: string;
}

type Part = string | Group;

const textOf = (parts: readonly Part[]): string =>
  parts.map((part) => (typeof part === 'string' ? part : part.text)).join('');

/** Reads up to `close`, and splits after commas. Parentheses and type arguments never break. */
function readItems(tokens: Iterator<string>, close?: string): Part[][] {
  const items: Part[][] = [[]];
  for (let next = tokens.next(); !next.done && next.value !== close; next = tokens.next()) {
    const token = next.value;
    const closer = Object.hasOwn(CLOSERS, token) ? CLOSERS[token] : undefined;
    const item = items.at(-1) ?? [];
    if (closer) {
      const inner = readItems(tokens, closer);
      const text = token + textOf(inner.flat()) + closer;
      if ('{['.includes(token) && text.length > 2)
        item.push({ open: token, close: closer, items: inner, text });
      else for (const part of [token, ...inner.flat(), closer]) item.push(part);
    } else item.push(token);
    if (token === ',') items.push([]);
  }
  return items;
}

/** The members of an object get a line each. The plain values of an array fill their lines. */
function itemLines({ open, items }: Group, width: number): string[] {
  if (open === '{' || items.flat().some((part) => typeof part !== 'string'))
    return items.flatMap((item) => layOut(item, width));
  const lines: string[] = [];
  for (const text of items.map((item) => textOf(item).trim())) {
    const joined = `${lines.at(-1)} ${text}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(text);
  }
  return lines;
}

/** A group stays on its line if it fits there with the text up to the next group. */
function layOut(parts: readonly Part[], width: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const [index, part] of parts.entries()) {
    if (typeof part === 'string') {
      line += part;
      continue;
    }
    let end = index + 1;
    while (typeof parts[end] === 'string') end++;
    const kept = (line + textOf(parts.slice(index, end))).trim();
    if (widthOf(kept) + (end < parts.length ? 1 : 0) <= width) line += part.text;
    else {
      lines.push((line + part.open).trim());
      for (const inner of itemLines(part, width - STEP.length)) lines.push(STEP + inner);
      line = part.close;
    }
  }
  return [...lines, line.trim()];
}

/** A comment at the end goes below the code. A string is never split, so a line can stay too long. */
export function wrapCode(code: string, width: number): string[] {
  if (widthOf(code) <= width) return [code];
  const tokens: string[] = code.match(TOKEN) ?? [];
  const comment = tokens.at(-1)?.startsWith('//') ? tokens.pop() : undefined;
  const items = readItems(tokens.values());
  const lines = itemLines({ open: '[', close: ']', items, text: code }, width);
  const below = comment ? wrapCode(comment.slice(2).trim(), width - '// '.length) : [];
  return [...lines, ...below.map((line) => `// ${line}`)];
}
