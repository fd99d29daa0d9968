/** The names at the top level of a declaration file. */
import { toIdentifier, UniqueNames } from '../names/identifiers.js';

/** What TypeScript does not take as the name of a type, and the two namespaces that the file uses. */
const RESERVED = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false
  finally for function if import in instanceof new null return super switch this throw true try
  typeof var void while with implements interface let package private protected public static yield
  await arguments eval any unknown never number bigint boolean string symbol object undefined
  abstract as asserts infer intrinsic keyof readonly unique globalThis mcbain`.split(/\s+/),
);

function toTypeName(text: string): string {
  const name = toIdentifier(text)
    .replace(/[.-]/g, '_')
    .replace(/^(?=\d|$)/, '_');
  return RESERVED.has(name) ? `${name}_` : name;
}

export class Scope {
  readonly #unique = new UniqueNames();
  readonly #byTitle = new Map<string, string>();

  /** `titles` are the manual's names of types. Those that TypeScript takes stay as they are. */
  constructor(titles: readonly string[]) {
    const kept = titles.filter((title) => toTypeName(title) === title);
    for (const title of new Set([...kept, ...titles])) this.#byTitle.set(title, this.claim(title));
  }

  /** The name of a type that the manual names. */
  nameOf(title: string): string {
    return this.#byTitle.get(title) ?? title;
  }

  /** A free name that is like this text. */
  claim(text: string): string {
    return this.#unique.claim(toTypeName(text));
  }

  /** A built-in type such as `Date`, which a type of the API may hide. */
  global(name: string): string {
    return this.#byTitle.get(name) === name ? `globalThis.${name}` : name;
  }
}
