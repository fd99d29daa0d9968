/** An author's Markdown on a terminal. */
import { prefixed, preformatted, stack, table } from '../../text/blocks.js';
import type { Page } from '../../text/page.js';
import { printable } from '../../text/printable.js';
import { type Block, flow, type Line, span, styled, textOf } from '../../text/spans.js';
import { requireMarked } from '../../text/text-libraries.cjs';
import { type ProseWriter, walkProse } from './prose-walk.js';
import { dedent } from './sections.js';

/** What can start any construct but a paragraph. Text without it does not need the parser, which is slow to load. */
const MARKUP =
  /[*`\\|]|\]\(|\]:|<\S+[:@]|(?<![A-Za-z\d])_|^[ \t]*(?:[-+>#=~]|\d+[.)])|^(?: {4}| *\t)/mu;

/** A paragraph, which is kept as spans so that text can be added to it, or any other block. */
type Prose = Line | Block;

const blockOf = (prose: Prose): Block => (typeof prose === 'function' ? prose : flow(prose));

function writerFor(page: Page): ProseWriter<Line, Prose> {
  return {
    // A line that its author indented keeps its place, and so does every line where there is no width.
    text: (text) => [span(Number.isFinite(page.width) ? text.replace(/\n(?![ \t])/g, ' ') : text)],
    lineBreak: () => [span('\n')],
    checkbox: (isChecked) => [span(isChecked ? '[x] ' : '[ ] ')],
    code: (text) => [page.paints('name') ? span(text, 'name') : span(`\`${text}\``)],
    strong: (inner) => styled(inner.flat(), 'strong'),
    emphasis: (inner) => styled(inner.flat(), 'emphasis'),
    link(url, inner) {
      const label = inner.flat();
      const isAddress = ['', 'http://', 'mailto:'].some((scheme) => scheme + textOf(label) === url);
      return isAddress || url.startsWith('#') ? label : [...label, span(` <${url}>`)];
    },
    paragraph: (inner) => inner.flat(),
    codeBlock: (text) => prefixed(preformatted(text), '    '),
    quote: (blocks) => prefixed(stack(blocks.map(blockOf), true), '│ ', '│ '),
    list(items, start) {
      const digits = String((start ?? 0) + items.length - 1).length;
      const marker = (index: number): string =>
        start === undefined ? '• ' : `${String(start + index).padStart(digits)}. `;
      const item = (blocks: Prose[]): Block =>
        stack(
          blocks.map(blockOf),
          blocks.slice(1).some((block) => typeof block !== 'function'),
        );
      return stack(
        items.map((blocks, index) => prefixed(item(blocks), marker(index))),
        false,
      );
    },
    table: (rows) => table(rows.map((cells) => cells.map((cell) => cell.flat()))),
  };
}

/**
 * Markdown for a page, between two plain texts. A page that does not render Markdown gets it as it
 * was written.
 */
export function proseFor(page: Page, markdown = '', before = '', after = ''): string | Block {
  const source = printable(dedent(markdown));
  if (!page.rendersMarkdown || source === '')
    return [before, source, after].filter(Boolean).join(' ');
  const writer = writerFor(page);
  const blocks: Prose[] = MARKUP.test(source)
    ? walkProse(requireMarked(), markdown, writer)
    : source.split(/\n{2,}/).map(writer.text);
  const [first] = blocks;
  if (before && typeof first === 'object') blocks[0] = [span(`${before} `), ...first];
  else if (before) blocks.unshift([span(before)]);
  const last = blocks.at(-1);
  if (after && typeof last === 'object') blocks[blocks.length - 1] = [...last, span(` ${after}`)];
  else if (after) blocks.push([span(after)]);
  return stack(blocks.map(blockOf), true);
}
