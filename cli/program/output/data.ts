/** JSON and YAML with control characters escaped, which still parse to the same value. */
import { stringify } from '../../../src/manifest/values/encode.js';
import { printable } from '../../../src/text/printable.js';
import { requireYaml } from '../../../src/text/text-libraries.cjs';

export function jsonText(value: unknown, isPretty: boolean): string {
  return `${printable(stringify(value, isPretty ? 2 : undefined))}\n`;
}

export function yamlText(value: unknown): string {
  const { Document, visit } = requireYaml();
  // `compat` quotes `no` and `1:30`, which many readers would not take for strings.
  const document = new Document(JSON.parse(stringify(value)), { compat: 'yaml-1.1' });
  visit(document, {
    Scalar(_, node) {
      // Only between double quotes does an escape mean the character.
      if (printable(String(node.value)) !== String(node.value)) node.type = 'QUOTE_DOUBLE';
    },
  });
  return printable(document.toString({ lineWidth: 0 }));
}

export function dataText(value: unknown, format: 'json' | 'yaml', isPretty: boolean): string {
  return format === 'json' ? jsonText(value, isPretty) : yamlText(value);
}
