import { quoteWord } from '../../../src/text/shell-words.js';
import type { Tables } from './grammar.js';
import { posixCore } from './posix.js';

export function bashScript(name: string, id: string, tables: Tables): string {
  // bash shows no descriptions, and gets through a long list faster without them.
  const lists = tables.lists.map((items) => items.map((item) => item.replace(/\t.*/s, '')));
  return `${posixCore(id, { ...tables, lists })}

# Fails where the replies need more care than this: the program then quotes them. $1 is what bash replaces.
${id}_reply() {
  local pattern=\${word#"$lead"} kept=\${word%"$1"} item matches=() was_nocase=1
  [[ $pattern != *[![:alnum:]_@%+=:,.-]* ]] || return
  ${id}_is_on "\${COMPLETE_OPT_MAP_CASE-1}" && pattern=\${pattern//[-_]/[-_]}
  shopt -q nocasematch || was_nocase=''
  ${id}_is_on "\${COMPLETE_OPT_CI-1}" && shopt -s nocasematch
  for item in \${items[@]+"\${items[@]}"}; do
    [[ $item == $pattern* ]] && matches+=("$lead$item")
  done
  [[ -n $was_nocase ]] || shopt -u nocasematch
  if ((\${#matches[@]} == 1)); then
    [[ \${matches[0]} == "$kept"*[!/=.] ]] || return
    printf -v item %q "\${matches[0]#"$kept"}"
    COMPREPLY=("$item")
  elif ((\${#matches[@]} > 1)); then
    local IFS=/
    COMPREPLY=("\${matches[@]/#"$word"/}")
    item="\${matches[*]}" pattern="\${COMPREPLY[*]}"
    # Each match must start with the very word, and need no quotes.
    ((\${#item} - \${#pattern} == \${#word} * \${#matches[@]})) && [[ $item != *[![:alnum:]_@%+=:,./-]* ]] || return
    COMPREPLY=("\${matches[@]#"$kept"}")
  fi
}

${id}() {
  local rest=\${COMP_LINE:0:COMP_POINT} piece words=() word='' lead='' items=() program=$1
  # bash breaks words at = and :, so pieces that no space parts are joined again.
  for piece in "\${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
    if [[ $rest == [[:space:]]* ]]; then
      rest=\${rest#"\${rest%%[![:space:]]*}"}
      words+=("$word")
      word=''
    fi
    word+=\${rest:0:\${#piece}}
    rest=\${rest:\${#piece}}
  done
  COMPREPLY=()
  ${id}_known "\${words[@]:1}" && ${id}_reply "$2" && return
  COMPREPLY=()
  type -P -- "$program" >/dev/null || program=${quoteWord(name)}
  while IFS= read -r piece; do
    [[ -z $piece ]] || COMPREPLY+=("$piece")
  done <<<"$(COMP_LINE=$COMP_LINE COMP_POINT=$COMP_POINT "$program" "$@" 2>/dev/null </dev/null)"
}

complete -F ${id} -- ${quoteWord(name)}
`;
}
