/** The pieces of TypeScript that a declaration file is made of. */
import { printableLine } from '../../text/printable.js';
import { dedent } from '../manual/sections.js';

/** A type as source text. */
export interface TypeText {
  readonly text: string;
  /** `object` can be the body of an interface. `compound` needs parentheses inside another type. */
  readonly kind?: 'object' | 'compound';
}

export const UNKNOWN: TypeText = { text: 'unknown' };
export const UNDEFINED: TypeText = { text: 'undefined' };

export const grouped = ({ text, kind }: TypeText): string =>
  kind === 'compound' ? `(${text})` : text;

function joined(parts: readonly TypeText[], joint: string, ofNone: TypeText): TypeText {
  const distinct = [...new Map(parts.map((part) => [part.text, part])).values()];
  if (distinct.length < 2) return distinct[0] ?? ofNone;
  const texts = distinct.map((part) => (joint === '&' ? grouped(part) : part.text));
  return { text: texts.join(` ${joint} `), kind: 'compound' };
}

export function union(options: readonly TypeText[]): TypeText {
  return options.includes(UNKNOWN) ? UNKNOWN : joined(options, '|', { text: 'never' });
}

export function intersection(parts: readonly TypeText[]): TypeText {
  return joined(
    parts.filter((part) => part !== UNKNOWN),
    '&',
    UNKNOWN,
  );
}

export const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

/** An object type. Each member is source text without its semicolon. */
export function objectOf(members: readonly string[]): TypeText {
  const body = members.map((member) => `${indented(member)};\n`).join('');
  return { text: body ? `{\n${body}}` : '{}', kind: 'object' };
}

/** The lines of a text, such that none can end a comment or start a JSDoc tag. */
function commentLines(text: string): string[] {
  return dedent(text)
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) =>
      printableLine(line.replaceAll('\t', '  '))
        .replaceAll('*/', '*\\/')
        .replace(/(?<![\w`\\])@/g, '\\@'),
    );
}

/** A JSDoc tag's name and text. A tag without text is left out. */
export type Tag = readonly [name: string, text: string | undefined];

/** A JSDoc comment with its final line break, or nothing if there is nothing to say. */
export function jsDoc(description: string | undefined, tags: readonly Tag[] = []): string {
  const prose = description?.trim() ? commentLines(description) : [];
  const tagged = tags.flatMap(([name, text]) => {
    if (text === undefined) return [];
    const [first, ...others] = commentLines(text);
    return [`@${name} ${first}`, ...others];
  });
  const lines = [...prose, ...(prose.length > 0 && tagged.length > 0 ? [''] : []), ...tagged];
  if (lines.length < 2) return lines.map((line) => `/** ${line.trimEnd()} */\n`).join('');
  return `/**\n${lines.map((line) => `${` * ${line}`.trimEnd()}\n`).join('')} */\n`;
}
