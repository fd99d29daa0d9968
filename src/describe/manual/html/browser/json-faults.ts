/** Finds where a text stops being JSON. The messages of `JSON.parse` do not always say. */

const SPACE = /[ \t\r\n]*/y;
const STRING = /"(?:[ !#-[\]-\uffff]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y;
const WORD = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** The index of the first token that does not fit, in a text that `JSON.parse` has refused. */
export function faultIn(text: string): number {
  let index = 0;
  function match(pattern: RegExp): boolean {
    pattern.lastIndex = index;
    const isFound = pattern.test(text);
    if (isFound) index = pattern.lastIndex;
    return isFound;
  }
  const take = (token: RegExp): boolean => match(token) && match(SPACE);
  function list(item: () => boolean, end: RegExp): boolean {
    if (take(end)) return true;
    do if (!item()) return false;
    while (take(/,/y));
    return take(end);
  }
  function value(): boolean {
    if (take(/\[/y)) return list(value, /\]/y);
    if (take(/\{/y)) return list(() => take(STRING) && take(/:/y) && value(), /\}/y);
    return take(STRING) || take(WORD);
  }
  match(SPACE);
  value();
  return index;
}
