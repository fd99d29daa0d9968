import { Marked } from 'marked';

const FENCE =
  /^(?: *<!-- (?<note>[^\n]*) -->\n+)?(?<indent> *)(?<fence>`{3,}|~{3,})(?<language>[^\n]*)\n(?<body>.*?)^ *\k<fence>$/gms;
const NOTE = /^(not run|run by|serving|working|output of): (.+)$|^(folders)$/;

function countCodeBlocks(markdown) {
  const marked = new Marked();
  let count = 0;
  marked.walkTokens(marked.lexer(markdown), ({ type }) => {
    if (type === 'code') count++;
  });
  return count;
}

/** The code blocks of a page. `line` is that of the opening fence, and `notes` holds the comment above it. */
export function readSamples(text) {
  const markdown = text.replace(/^\ufeff/, '').replaceAll('\r\n', '\n');
  const samples = Array.from(markdown.matchAll(FENCE), ({ 0: whole, index, groups }) => {
    const code = groups.body.replace(new RegExp(`^${groups.indent}`, 'gm'), '');
    const line =
      markdown.slice(0, index + whole.length).split('\n').length - code.split('\n').length;
    const note = NOTE.exec(groups.note ?? '');
    if (groups.note && !note) throw new Error(`line ${line}: unknown note "${groups.note}"`);
    if (!code.trim()) throw new Error(`line ${line}: the block is empty`);
    return {
      line,
      code,
      language: groups.language.trim(),
      file: /^(?:\/\/|#) ((?:[\w[-][\w.[\]-]*\/)*[\w.-]+\.\w+)\n/.exec(code)?.[1],
      notes: note ? { [note[1] ?? note[3]]: note[2] ?? true } : {},
    };
  });
  if (samples.length !== countCodeBlocks(markdown))
    throw new Error('a code block is indented, quoted or not closed: give it plain fences');
  return samples;
}
