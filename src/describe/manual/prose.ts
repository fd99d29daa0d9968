/** Markdown for the formats that always parse it. A static import lets them run where there is no `require`. */
import { Lexer, Tokenizer } from 'marked';
import { type ProseWriter, walkProse } from './prose-walk.js';

export type { ProseWriter };

export function writeProse<TOutput>(markdown: string, writer: ProseWriter<TOutput>): TOutput[] {
  return walkProse({ Lexer, Tokenizer }, markdown, writer);
}
