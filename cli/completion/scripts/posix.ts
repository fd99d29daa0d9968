/** The part of a script that bash and zsh share. Its functions set variables of their caller. */
import { quoteWord } from '../../../src/text/shell-words.js';
import type { Tables } from './grammar.js';

/** Every word is quoted, to prevent shell injection. That includes a leading `=`, which zsh would expand. */
function declareTables(id: string, { tables, lists }: Tables): string {
  const tableLines = tables.map((entries, number) => {
    const cases = entries.map(([key, value]) => `(${quoteWord(key)}) found=${quoteWord(value)};;`);
    return `${id}_table${number}() { case $1 in ${cases.join(' ')} (*) return 1;; esac; }`;
  });
  const listLines = lists.map(
    (items, number) => `${id}_list${number}() { items+=(${items.map(quoteWord).join(' ')}); }`,
  );
  return [...tableLines, ...listLines].join('\n');
}

export function posixCore(id: string, tables: Tables): string {
  return `${declareTables(id, tables)}

${id}_find() {
  ${id}_table$table "$1" || { ${id}_table$table ' more' && ${id}_table$found "$1"; }
}

${id}_is_on() {
  case $1 in (''|0|[Ff]alse|FALSE|[Nn]o|NO|[Oo]ff|OFF) return 1;; esac
}

# Takes the arguments before the cursor, and $word. Sets $items, and $lead for --name=value.
# Fails where only the program knows the answer.
${id}_known() {
  local table=${tables.root} position=0 wanted='' found='' earlier
  for earlier in "$@"; do
    if [[ -n $wanted ]]; then
      wanted=''
    elif [[ $earlier == -?* ]]; then
      ${id}_find "\${earlier%%=*}" || return
      [[ $found == flag || $earlier == *=* ]] || wanted=$found
    elif [[ $earlier == *[\\<\\>]* || $earlier == ' '* || $earlier == [\\'\\"]-* ]]; then
      return 1
    elif ${id}_table$table ' dotted'; then
      ${id}_table$table "$earlier" || return
      table=$found
    else
      position=$((position + 1))
    fi
  done
  if [[ -n $wanted ]]; then
    found=$wanted
  elif [[ $word == --*=* ]]; then
    lead=\${word%%=*}=
    ${id}_find "\${word%%=*}" || return
  elif [[ $word == -* ]]; then
    ${id}_find ' options'
  elif [[ $word != *[./:]* ]] || ! ${id}_table$table ' dotted'; then
    ${id}_find " $position" || ${id}_find ' rest' || return
  fi
  while [[ $found == [0-9]* ]]; do
    ${id}_list\${found%% *}
    [[ $found == *' '* ]] || return 0
    found=\${found#* }
  done
  return 1
}`;
}
