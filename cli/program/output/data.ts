/** JSON and YAML with control characters escaped, which still parse to the same value. */
import { stringify } from '../../../src/manifest/values/encode.js';
import { printable } from '../../../src/text/printable.js';
import { requireYaml } from '../../../src/text/text-libraries.cjs';
import { asLarge, type Collection, partsOf } from './batches.js';

export function jsonText(value: unknown, isPretty: boolean): string {
  return `${printable(stringify(value, isPretty ? 2 : undefined))}\n`;
}

export function yamlText(value: unknown): string {
  const { Document, visit } = requireYaml();
  // `compat` quotes `no` and `1:30`, which many readers would not take for strings.
  const document = new Document(JSON.parse(stringify(value)), {
    compat: 'yaml-1.1',
    aliasDuplicateObjects: false,
  });
  visit(document, {
    Scalar(_, node) {
      // Only between double quotes does an escape mean the character.
      if (printable(String(node.value)) !== String(node.value)) node.type = 'QUOTE_DOUBLE';
    },
  });
  return printable(document.toString({ lineWidth: 0 }));
}

function* largeJson(collection: Collection, isPretty: boolean, depth: number): Generator<string> {
  const [open, close] = Array.isArray(collection) ? ['[', ']'] : ['{', '}'];
  const margin = isPretty ? `\n${'  '.repeat(depth)}` : '';
  let separator = '';
  yield open;
  for (const part of partsOf(collection, depth)) {
    if (part.batch) {
      const inside = jsonText(part.batch, isPretty).slice(1, -2).trimEnd();
      if (inside === '') continue;
      yield separator + inside.replaceAll('\n', margin);
    } else {
      const key =
        part.key === undefined ? '' : `${printable(stringify(part.key))}:${margin && ' '}`;
      yield `${separator}${margin && `${margin}  `}${key}`;
      yield* largeJson(part.large, isPretty, depth + 1);
    }
    separator = ',';
  }
  yield (separator && margin) + close;
}

/** `lead` replaces the margin of the first line, as the dash of a list's item does. */
function* largeYaml(collection: Collection, depth: number, lead: string): Generator<string> {
  const margin = '  '.repeat(depth);
  const indent = (text: string): string => text.replace(/\n(?=[^\n])/g, `\n${margin}`);
  let isEmpty = true;
  for (const part of partsOf(collection, depth)) {
    const start = isEmpty ? lead : margin;
    if (part.batch) {
      const text = yamlText(part.batch);
      if (text === '{}\n') continue;
      yield start + indent(text);
    } else if (part.key === undefined) {
      yield* largeYaml(part.large, depth + 1, `${start}- `);
    } else {
      // A long key takes the form `? key`, with its colon on the next line.
      const key = indent(yamlText({ [part.key]: 0 })).slice(0, -' 0\n'.length);
      const gap = key.includes('\n') ? ' ' : `\n${margin}  `;
      yield* largeYaml(part.large, depth + 1, start + key + gap);
    }
    isEmpty = false;
  }
  if (isEmpty) yield `${lead}{}\n`;
}

/** The same text as `dataText` gives, in pieces. */
export function* dataChunks(
  value: unknown,
  format: 'json' | 'yaml',
  isPretty: boolean,
): Generator<string> {
  const large = asLarge(value);
  if (!large) yield dataText(value, format, isPretty);
  else if (format === 'yaml') yield* largeYaml(large, 0, '');
  else {
    yield* largeJson(large, isPretty, 0);
    yield '\n';
  }
}

export function dataText(value: unknown, format: 'json' | 'yaml', isPretty: boolean): string {
  return format === 'json' ? jsonText(value, isPretty) : yamlText(value);
}
