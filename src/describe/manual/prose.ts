/**
 * Parses an author's Markdown into the constructs that every format can show. Raw HTML becomes
 * text, to prevent XSS.
 */
import { Lexer, type MarkedToken, type Token, Tokenizer } from 'marked';
import { dedent } from './sections.js';

/** How one format writes each construct. */
export interface ProseWriter<TOutput> {
  text(text: string): TOutput;
  code(text: string): TOutput;
  strong(inner: TOutput[]): TOutput;
  emphasis(inner: TOutput[]): TOutput;
  link(url: string, inner: TOutput[]): TOutput;
  paragraph(inner: TOutput[]): TOutput;
  codeBlock(text: string): TOutput;
  quote(blocks: TOutput[]): TOutput;
  /** `start` is the first number of an ordered list. */
  list(items: TOutput[][], start: number | undefined): TOutput;
  /** The first row is the header. */
  table(rows: TOutput[][][]): TOutput;
}

/** An allowlist of URL schemes, which blocks XSS through `javascript:` links. */
const SAFE_LINK = /^(https?:\/\/|mailto:|#)[^\s\p{Cc}]*$/iu;

export function writeProse<TOutput>(markdown: string, writer: ProseWriter<TOutput>): TOutput[] {
  // No extension is in use, so every token is one of marked's own.
  const inlines = (tokens: Token[] = []): TOutput[] => (tokens as MarkedToken[]).flatMap(inline);
  const blocks = (tokens: Token[]): TOutput[] => (tokens as MarkedToken[]).flatMap(block);

  function inline(token: MarkedToken): TOutput[] {
    if (token.type === 'codespan') return [writer.code(token.text)];
    if (token.type === 'strong') return [writer.strong(inlines(token.tokens))];
    if (token.type === 'em') return [writer.emphasis(inlines(token.tokens))];
    // An image becomes a link, so that a page makes no third-party requests.
    if ((token.type === 'link' || token.type === 'image') && SAFE_LINK.test(token.href)) {
      return [writer.link(token.href, inlines(token.tokens))];
    }
    return [
      writer.text(token.type === 'escape' ? token.text : token.type === 'br' ? '\n' : token.raw),
    ];
  }

  function block(token: MarkedToken): TOutput[] {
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
        return [writer.codeBlock(token.text)];
      case 'blockquote':
        return [writer.quote(blocks(token.tokens))];
      case 'list':
        return [
          writer.list(
            token.items.map((item) => blocks(item.tokens)),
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
