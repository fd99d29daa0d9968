import type { Tables } from './grammar.js';

const quoteForFish = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

/**
 * fish copies a whole list to search it, so a table's special keys are stored apart from its many
 * subcommands.
 */
function declareTables(id: string, { tables, lists }: Tables): string {
  const variable = (name: string, items: readonly string[]): string =>
    `set -g ${id}_${name} ${items.map(quoteForFish).join(' ')}`;
  const parts = tables.flatMap((entries, number) => [
    { part: `${number}own`, entries: entries.filter(([key]) => key.startsWith(' ')) },
    { part: `${number}`, entries: entries.filter(([key]) => !key.startsWith(' ')) },
  ]);
  return [
    ...parts.flatMap(({ part, entries }) => [
      variable(
        `keys${part}`,
        entries.map(([key]) => key),
      ),
      variable(
        `values${part}`,
        entries.map(([, value]) => value),
      ),
    ]),
    ...lists.map((items, number) => variable(`list${number}`, items)),
  ].join('\n');
}

export function fishScript(name: string, id: string, tables: Tables): string {
  return `${declareTables(id, tables)}

function ${id}_find --no-scope-shadowing --argument-names number key
    set -l part $number
    string match -q -- ' *' $key; and set part {$number}own
    set -l keys ${id}_keys$part
    set -l values ${id}_values$part
    if set -l index (contains --index -- $key $$keys)
        set found $$values[1][$index]
        return 0
    end
    test "$key" != ' more'; and ${id}_find $number ' more'; and ${id}_find $found $key
end

# Takes the word, then the arguments before it. Fails where only the program knows the answer.
function ${id}_known --argument-names word
    set -l table ${tables.root}
    set -l position 0
    set -l wanted
    set -l found
    set -l lead ''
    for earlier in $argv[2..]
        if set -q wanted[1]
            set wanted
        else if string match -qr -- '^-.' $earlier
            set -l parts (string split -m1 -- = $earlier)
            ${id}_find $table $parts[1]; or return
            test $found = flag; or set -q parts[2]; or set wanted $found
        else if ${id}_find $table ' dotted'
            string match -q -- ' *' $earlier; and return 1
            ${id}_find $table $earlier; or return
            set table $found
        else
            set position (math $position + 1)
        end
    end
    if set -q wanted[1]
        set found $wanted
    else if set -l parts (string match -r -- '^(--[^=]+)=' $word)
        set lead $parts[1]
        ${id}_find $table $parts[2]; or return
    else if string match -q -- '-*' $word
        ${id}_find $table ' options'
    else if not string match -qr -- '[./:]' $word; or not ${id}_find $table ' dotted'
        ${id}_find $table " $position"; or ${id}_find $table ' rest'; or return
    end
    string match -qr '[a-z]' $found; and return 1
    set -l start (string match -r '^[A-Za-z0-9]*' -- $word)
    for list in ${id}_list(string split ' ' $found)
        string match -i -- "$start*" $lead$$list
    end
    return 0
end

function ${id}
    set -l words (commandline -opc)
    set -l word (commandline -ct | string collect --allow-empty)
    ${id}_known $word $words[2..]; and return
    set -l program $words[1]
    command -q -- $program; or set program ${quoteForFish(name)}
    set words "'"(string replace -a -- "'" "'\\\\''" $words)"'"
    COMP_SHELL=fish COMP_POINT=0 COMP_LINE="$words $word" command $program 2>/dev/null </dev/null
end

complete --erase --command ${quoteForFish(name)}
complete --command ${quoteForFish(name)} --no-files --arguments '(${id})'
`;
}
