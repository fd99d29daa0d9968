/** JSON and YAML on a command line. Text that cannot be read gives a `SyntaxProblem` in place of a value. */
import { MAX_DEPTH } from '../../../src/core/values/limits.js';
import { isNestedBeyond } from '../../../src/core/values/nesting.js';
import { jsonProblem, SyntaxProblem } from '../../../src/text/json-syntax.js';
import { isBracketedLine, isMeantAsJson, startsWithComment } from './brackets.js';
import { isInexact, parseYaml, TOO_DEEP } from './yaml.js';

const OPENS_LIKE_JSON = /^\s*[[{][\s[{]*"/;
/** A list, a YAML document marker, and then another list or nothing. */
const END_OF_DOCUMENT = /^\s*\[[^\r\n]*\][ \t]*[\r\n]+(?:---|\.\.\.)\s*(?:\[[^\r\n]*\]\s*)?$/;

/** An integer that a number would round stays digits, which suit a bigint and are refused for a number. */
function readJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (isNestedBeyond(value, MAX_DEPTH)) return new SyntaxProblem(`is not valid JSON: ${TOO_DEEP}`);
  if (!/\d{16}/.test(text)) return value;
  return JSON.parse(
    text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[\d.eE+-]+/g, (token) =>
      isInexact(token) ? `"${token}"` : token,
    ),
  );
}

function readYaml(text: string): unknown {
  try {
    return parseYaml(text);
  } catch (error) {
    if (error instanceof SyntaxProblem) return error;
    // The parser recurses, so text that nests very deep overflows the stack.
    if (error instanceof RangeError) return new SyntaxProblem(`is not valid YAML: ${TOO_DEEP}`);
    throw error;
  }
}

export function parseAs(language: 'json' | 'yaml', text: string): unknown {
  if (language === 'yaml') return readYaml(text);
  const value = readJson(text);
  return value === undefined ? jsonProblem(text) : value;
}

const isBrokenJson = (text: string): boolean =>
  /^\s*[[{]/.test(text) ? isMeantAsJson(text) : startsWithComment(text);

function readYamlInPlaceOfJson(text: string): unknown {
  const value = readYaml(text);
  return value instanceof SyntaxProblem && OPENS_LIKE_JSON.test(text) ? jsonProblem(text) : value;
}

/** Reads JSON, or else YAML, unless the text is plainly broken JSON. */
export function parseJsonOrYaml(text: string): unknown {
  const value = readJson(text);
  if (value !== undefined) return value;
  return isBrokenJson(text) ? jsonProblem(text) : readYamlInPlaceOfJson(text);
}

/** The same for a line that is still being typed: it returns undefined for text that is neither. */
export function parseStructured(text: string): unknown {
  const value = parseJsonOrYaml(text);
  return value instanceof SyntaxProblem ? undefined : value;
}

/** Reads a list in brackets. Returns undefined for other text, even if it starts with a bracket. */
export function parseList(text: string): unknown[] | SyntaxProblem | undefined {
  if (!/^\s*\[/.test(text)) return startsWithComment(text) ? jsonProblem(text) : undefined;
  let value = readJson(text);
  if (value === undefined) {
    const hasDocuments = END_OF_DOCUMENT.test(text);
    if (!hasDocuments && isBracketedLine(text)) return undefined;
    if (isMeantAsJson(text)) return jsonProblem(text);
    value = readYamlInPlaceOfJson(text);
    // A word after an open bracket may be the start of any line.
    const isPlainlyList = hasDocuments || /^\s*\[[ \t]*[\r\n"'{]/.test(text);
    if (value instanceof SyntaxProblem && !isPlainlyList) return undefined;
  }
  return Array.isArray(value) || value instanceof SyntaxProblem ? value : undefined;
}
