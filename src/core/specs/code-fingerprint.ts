/**
 * The fingerprint of a function's code. It ignores comments, layout, quotes and the names of
 * variables, but not which variable is used where.
 */
import { fingerprint } from './fingerprint.js';

/** A comment, a string, a template, a word, an operator that space would change, or a character. */
const TOKEN =
  /\/\*.*?\*\/|\/\/[^\n\r\u2028\u2029]*|(["'`])(?:\\.|(?!\1)[^\\])*\1|[\w$]+|\.\.\.|=>|\+\+|--|\S/gs;
/** A line break ends such a statement, so there layout has a meaning. */
const ENDED_BY_LINE =
  /\b(return|break|continue)(?=(?:[ \t]|\/\*.*?\*\/)*(?:\/\/|\/\*(?!.*\*\/)|$))/gm;
const NAME = /^[A-Za-z_$][\w$]*$/;
const SHORT_WORD = /^(?:do|if|in|of|for|let|new|try|var|Map|NaN|Set)$/;
/** After these tokens, a brace opens an object and not a block. */
const BEFORE_OBJECT = /^(?:[(,:=[?]|return)$/;

/** What lies between a pair of brackets. */
interface Scope {
  readonly names: Map<string, string>;
  readonly isObject?: boolean;
  /** Whether a comma is followed by a new variable. */
  isDeclaring?: boolean;
}

function tokensOf(source: string): string[] {
  return (source.match(TOKEN) ?? []).flatMap((token) => {
    if (/^\/[*/]/.test(token)) return [];
    if (!/^["'`]./s.test(token)) return token;
    const text = token.slice(1, -1);
    const parts = token.startsWith('`') ? text.split(/\$\{(.*?)\}/s) : [text];
    return parts.flatMap((part, index) => (index % 2 ? ['${', ...tokensOf(part)] : `"${part}"`));
  });
}

/** Whether the parenthesis at `index` opens the parameters of the function or of an arrow in it. */
function opensParameters(tokens: readonly string[], index: number): boolean {
  const end = tokens.indexOf(')', index);
  const isList = tokens.slice(index + 1, end).every((token) => token === ',' || NAME.test(token));
  return isList && (index === tokens.indexOf('(') || tokens[end + 1] === '=>');
}

export function codeFingerprint(source: string): string {
  const tokens = tokensOf(source.replace(ENDED_BY_LINE, '$1;'));
  const outside: Scope = { names: new Map() };
  const scopes = [outside];
  /** The variables of a loop or the parameters of a function, on their way to its body. */
  let ofBody: Scope['names'] | undefined;
  let count = 0;

  function declare(name: string, { names }: Scope): string {
    const number = `#${count++}`;
    names.set(name, number);
    return number;
  }

  /** A name from outside the function keeps its stem, unless a minifier has shortened it. */
  function resolve(name: string): string {
    const number = scopes.findLast(({ names }) => names.has(name))?.names.get(name);
    const stem = name.replace(/[$\d]+$/, '');
    return number ?? (stem.length > 3 || SHORT_WORD.test(name) ? stem : declare(name, outside));
  }

  function readName(name: string, before: string, after: string, scope: Scope): string {
    if (before === '.') return name;
    if (scope.isObject && /^[{,]$/.test(before))
      return /^[,}]$/.test(after) ? `${name} : ${resolve(name)}` : name;
    if (/^(?:const|let|var)$/.test(before)) scope.isDeclaring = true;
    const isNew = scope.isDeclaring && /^(?:const|let|var|[(,])$/.test(before);
    return isNew ? declare(name, scope) : resolve(name);
  }

  function read(token: string, index: number): string | [] {
    const [before = '', after = ''] = [tokens[index - 1], tokens[index + 1]];
    const scope = scopes.at(-1) ?? outside;
    if (NAME.test(token)) return readName(token, before, after, scope);
    if (/^[([{]$/.test(token)) {
      const isObject = token === '{' && BEFORE_OBJECT.test(before);
      const isDeclaring = token === '(' && opensParameters(tokens, index);
      scopes.push({ names: ofBody ?? new Map(), isObject, isDeclaring });
      ofBody = undefined;
    } else if (/^[)\]}]$/.test(token)) {
      scopes.pop();
      const hasBody = after === '{' || (after === '=>' && tokens[index + 2] === '{');
      if (token === ')' && hasBody) ofBody = scope.names;
      else if (token === ')') for (const pair of scope.names) scopes.at(-1)?.names.set(...pair);
    } else if (token === ';') scope.isDeclaring = false;
    const isOptional = token === ';' ? after === '}' : token === ',' && /^[)}]$/.test(after);
    return isOptional ? [] : token;
  }

  return fingerprint(tokens.flatMap(read).join(' '));
}
