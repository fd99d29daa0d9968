import { quoteWord } from '../../../src/text/shell-words.js';
import type { Tables } from './grammar.js';
import { posixCore } from './posix.js';

export function zshScript(name: string, id: string, tables: Tables): string {
  return `${posixCore(id, tables)}

${id}() {
  setopt local_options extended_glob
  local word=$PREFIX lead='' program=\${(Q)words[1]} loosely='' item entry
  local -a items finished unfinished
  if ${id}_known "\${(@Q)words[2,CURRENT-1]}"; then
    [[ -z $lead ]] || compset -p \${#lead}
  else
    whence -p -- $program >/dev/null || program=${quoteWord(name)}
    items=(\${(f)"$(COMP_SHELL=zsh COMP_POINT=0 COMP_LINE="\${(j: :)words[1,CURRENT-1]} $QIPREFIX$PREFIX" command $program 2>/dev/null </dev/null)"})
    # These starts stay as they were typed.
    compset -P 1 '--[^=]##=' || compset -P 1 '\\~/'
    items=(\${items#"$IPREFIX"})
  fi
  # A rough sifting first, since the loop is slow.
  items=(\${(M)items:#(#i)\${PREFIX%%[^A-Za-z0-9]*}*})
  for item in $items; do
    entry=\${\${\${item//\\\\/\\\\\\\\}//:/\\\\:}/$'\\t'/:}
    if [[ \${item%%$'\\t'*} == *[/=.] ]]; then unfinished+=($entry); else finished+=($entry); fi
  done
  ${id}_is_on "\${COMPLETE_OPT_CI-1}" && loosely+=' m:{[:lower:][:upper:]}={[:upper:][:lower:]}'
  ${id}_is_on "\${COMPLETE_OPT_MAP_CASE-1}" && loosely+=' m:{_-}={-_}'
  ${id}_is_on "\${COMPLETE_OPT_EXP_IM_PATH-1}" && loosely+=' r:|/=*'
  _describe argument finished -M "$loosely" -- unfinished -M "$loosely" -S ''
}

(($+functions[compdef])) || { autoload -Uz compinit && compinit; }
compdef ${id} ${quoteWord(name)}
# As a file in $fpath, this is itself the first completion.
[[ \${funcstack[1]-} != ${quoteWord(`_${name}`)} ]] || ${id} "$@"
`;
}
