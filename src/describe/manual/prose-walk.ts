/**
 * Parses an author's Markdown into the constructs that every format can show. Raw HTML becomes
 * text, to prevent XSS.
 */
import type { MarkedToken, Token, Tokens } from 'marked';
import { dedent } from './sections.js';

/** How one format writes each construct. */
export interface ProseWriter<TInline, TBlock = TInline> {
  text(text: string): TInline;
  /** A break that the author forced. By default, a newline as text. */
  lineBreak?(): TInline;
  /** What starts an item of a task list, with the space after it. */
  checkbox(isChecked: boolean): TInline;
  code(text: string): TInline;
  strong(inner: TInline[]): TInline;
  emphasis(inner: TInline[]): TInline;
  link(url: string, inner: TInline[]): TInline;
  paragraph(inner: TInline[]): TBlock;
  /** `language` is one plain word, or empty. */
  codeBlock(text: string, language: string): TBlock;
  quote(blocks: TBlock[]): TBlock;
  /** `start` is the first number of an ordered list. */
  list(items: TBlock[][], start: number | undefined): TBlock;
  /** The first row is the header. */
  table(rows: TInline[][][]): TBlock;
}

/** An allowlist of URL schemes, which blocks XSS through `javascript:` links. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: refusing them is the purpose
const SAFE_LINK = /^(https?:\/\/|mailto:|#)[^\s\0-\x1f\x7f-\x9f]*$/iu;

/** In a tight list, marked puts a checkbox before the item's text. This moves it inside. */
function itemTokens({ tokens }: Tokens.ListItem): Token[] {
  const [first, second, ...rest] = tokens;
  if (first?.type !== 'checkbox' || second?.type !== 'text') return tokens;
  return [{ ...second, tokens: [first, ...(second.tokens ?? [])] }, ...rest];
}

/** The caller gives the parser, and so decides when it is loaded. */
export function walkProse<TInline, TBlock>(
  { Lexer, Tokenizer }: Pick<typeof import('marked'), 'Lexer' | 'Tokenizer'>,
  markdown: string,
  writer: ProseWriter<TInline, TBlock>,
): TBlock[] {
  // No extension is in use, so every token is one of marked's own.
  const inlines = (tokens: Token[] = []): TInline[] => (tokens as MarkedToken[]).flatMap(inline);
  const blocks = (tokens: Token[]): TBlock[] => (tokens as MarkedToken[]).flatMap(block);

  function inline(token: MarkedToken): TInline[] {
    if (token.type === 'checkbox') return [writer.checkbox(token.checked)];
    if (token.type === 'br') return [writer.lineBreak?.() ?? writer.text('\n')];
    if (token.type === 'codespan') return [writer.code(token.text)];
    if (token.type === 'strong') return [writer.strong(inlines(token.tokens))];
    if (token.type === 'em') return [writer.emphasis(inlines(token.tokens))];
    // An image becomes a link, so that a page makes no third-party requests.
    if ((token.type === 'link' || token.type === 'image') && SAFE_LINK.test(token.href)) {
      return [writer.link(token.href, inlines(token.tokens))];
    }
    return [writer.text(token.type === 'escape' ? token.text : token.raw)];
  }

  function block(token: MarkedToken): TBlock[] {
    switch (token.type) {
      case 'space':
      case 'def':
      case 'hr':
        return [];
      case 'paragraph':
      case 'text':
        return [writer.paragraph(token.tokens ? inlines(token.tokens) : [writer.text(token.text)])];
      case 'heading': // shown as bold text, so that it does not disturb the manual's outline
        return [writer.paragraph([writer.strong(inlines(token.tokens))])];
      case 'code':
        return [writer.codeBlock(token.text, /^[\w+#.-]+/.exec(token.lang ?? '')?.[0] ?? '')];
      case 'blockquote':
        return [writer.quote(blocks(token.tokens))];
      case 'list':
        return [
          writer.list(
            token.items.map((item) => blocks(itemTokens(item))),
            token.ordered ? Number(token.start) : undefined,
          ),
        ];
      case 'table':
        return [
          writer.table(
            [token.header, ...token.rows].map((row) => row.map((cell) => inlines(cell.tokens))),
          ),
        ];
      default:
        return [writer.paragraph([writer.text(token.raw.trim())])];
    }
  }

  const tokenizer = Object.assign(new Tokenizer(), { html: () => undefined, tag: () => undefined });
  return blocks(Lexer.lex(dedent(markdown), { gfm: true, tokenizer }));
}
