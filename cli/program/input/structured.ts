/** JSON and YAML on a command line. */
import { MAX_DEPTH } from '../../../src/core/specs/limits.js';
import { isNestedBeyond } from '../../../src/core/specs/nesting.js';
import { Text } from '../../../src/manifest/values/decode.js';
import { requireYaml } from '../../../src/text/text-libraries.cjs';

const isInexact = (text: string): boolean =>
  /^[+-]?\d+$/.test(text) && !Number.isSafeInteger(Number(text));

/** An integer that a number would round stays digits, which suit a bigint and are refused for a number. */
function parseJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!/\d{16}/.test(text)) return value;
  return JSON.parse(
    text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[\d.eE+-]+/g, (token) =>
      isInexact(token) ? `"${token}"` : token,
    ),
  );
}

/** A bare scalar stays text until its declared type is known: `007` and `no` may be strings. */
function parseYaml(text: string): unknown {
  const { parseDocument, visit } = requireYaml();
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), {
    logLevel: 'silent',
    stringKeys: true,
    prettyErrors: false,
  });
  if (document.errors[0]) throw document.errors[0];
  visit(document, {
    Scalar(place, node) {
      if (place === 'key' || node.type !== 'PLAIN' || node.tag || node.value === null) return;
      node.value = new Text(
        String(node.source),
        isInexact(String(node.source)) ? node.source : node.value,
      );
    },
  });
  return document.toJS();
}

/** Throws an error that says what is wrong with the text, and may quote it. */
export function parseAs(language: 'json' | 'yaml', text: string): unknown {
  const value: unknown = language === 'json' ? parseJson(text) : parseYaml(text);
  if (isNestedBeyond(value, MAX_DEPTH))
    throw new Error(`it nests more than ${MAX_DEPTH} levels deep`);
  return value;
}

/** Reads JSON, or else YAML. Returns undefined for text that is neither. */
export function parseStructured(text: string): unknown {
  for (const language of ['json', 'yaml'] as const) {
    try {
      return parseAs(language, text);
    } catch {
      // The parameter is then rejected for its type, which is the clearer message.
    }
  }
  return undefined;
}
