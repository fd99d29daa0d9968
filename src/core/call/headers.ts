/** HTTP headers with the methods of a Fetch `Headers`, which takes Node longer to load than a command takes to run. */
import type { CallResponse, HeadersInput } from '../declare/call.types.js';
import { HTTP_TOKEN } from '../declare/names.js';

/** A line break would allow header injection, and HTTP carries nothing beyond Latin-1. */
const ILLEGAL_CHARACTER = /[^\t -~\x80-\xff]/;
/** `trim()` would also take the byte A0, which ends characters such as U+00E0 in UTF-8. */
const TRIMMED = /[^\t ](.*[^\t ])?/;

function checkName(name: string): string {
  if (HTTP_TOKEN.test(name)) return name.toLowerCase();
  throw new TypeError(`${JSON.stringify(name)} is not the name of a header.`);
}

/** The error does not quote the value, which may be a credential. */
function checkValue(name: string, value: unknown): string {
  const text = String(value);
  if (!ILLEGAL_CHARACTER.test(text)) return TRIMMED.exec(text)?.[0] ?? '';
  throw new TypeError(
    `The header ${name} has a line break, a control character or text beyond Latin-1. Encode it, as with encodeURIComponent.`,
  );
}

/** As Node's HTTP parser gives them: checked, and by name in lower case. */
type ParsedHeaders = Readonly<Record<string, string | string[] | undefined>>;

export class HeaderList {
  /** By name in lower case. */
  #byName: Map<string, string[]> | undefined;
  readonly #parsed: ParsedHeaders | undefined;
  readonly #isReadonly: boolean;

  /** A caller's headers are given here, and cannot be changed. Those that are `parsed` are copied only on demand. */
  constructor(given?: HeadersInput, parsed?: ParsedHeaders) {
    this.#parsed = parsed;
    this.#isReadonly = (given ?? parsed) !== undefined;
    if (given) this.#addAll(given);
  }

  get #values(): Map<string, string[]> {
    if (this.#byName) return this.#byName;
    this.#byName = new Map();
    if (this.#parsed) this.#addAll(this.#parsed);
    return this.#byName;
  }

  #addAll(given: HeadersInput): void {
    const entries = Symbol.iterator in given ? given : Object.entries(given);
    for (const [name = '', value] of entries) {
      // HTTP/2 lists its pseudo-headers, such as `:path`, among the others.
      if (name.startsWith(':')) continue;
      if (Array.isArray(value)) for (const one of value) this.#add(name, one);
      else if (value !== undefined) this.#add(name, value);
    }
  }

  #add(name: string, value: unknown): void {
    const [key, text] = [checkName(name), checkValue(name, value)];
    if (!this.#values.get(key)?.push(text)) this.#values.set(key, [text]);
  }

  #checkWritable(): void {
    if (this.#isReadonly)
      throw new TypeError(
        "The caller's headers cannot be changed. Set call.response.headers, or add to the context.",
      );
  }

  append(name: string, value: string): void {
    this.#checkWritable();
    this.#add(name, value);
  }

  set(name: string, value: string): void {
    this.#checkWritable();
    this.#values.set(checkName(name), [checkValue(name, value)]);
  }

  delete(name: string): void {
    this.#checkWritable();
    this.#values.delete(name.toLowerCase());
  }

  get(name: string): string | null {
    const key = name.toLowerCase();
    const parsed = this.#parsed?.[key];
    if (typeof parsed === 'string') return parsed;
    if (this.#parsed && parsed === undefined) return null;
    return this.#values.get(key)?.join(key === 'cookie' ? '; ' : ', ') ?? null;
  }

  has(name: string): boolean {
    return this.get(name) !== null;
  }

  getSetCookie(): string[] {
    return [...(this.#values.get('set-cookie') ?? [])];
  }

  /** Sorted by name. Each `Set-Cookie` is an entry of its own, since cookies cannot be joined. */
  *entries(): IterableIterator<[string, string]> {
    for (const name of [...this.#values.keys()].sort()) {
      const values = name === 'set-cookie' ? this.getSetCookie() : [this.get(name) ?? ''];
      for (const value of values) yield [name, value];
    }
  }

  *keys(): IterableIterator<string> {
    for (const [name] of this) yield name;
  }

  *values(): IterableIterator<string> {
    for (const [, value] of this) yield value;
  }

  forEach(visit: (value: string, name: string, headers: this) => void, self?: unknown): void {
    for (const [name, value] of this) visit.call(self, value, name, this);
  }

  [Symbol.iterator](): IterableIterator<[string, string]> {
    return this.entries();
  }

  get [Symbol.toStringTag](): string {
    return 'Headers';
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return Object.fromEntries(this);
  }
}

/** The caller's headers, whichever way they were given. */
export function toHeaders(given: HeadersInput = []): Headers {
  const isHeaders =
    given instanceof HeaderList || Object.prototype.toString.call(given) === '[object Headers]';
  // The class has every method of the interface. Its iterators lack only the newest helpers.
  return (isHeaders ? given : new HeaderList(given)) as Headers;
}

/** Implements `call.response`. */
export class ActiveResponse implements CallResponse {
  #status: number | undefined;
  #headers: Headers | undefined;

  get status(): number | undefined {
    return this.#status;
  }

  set status(status: number | undefined) {
    if (status !== undefined && !(Number.isInteger(status) && status >= 200 && status <= 599))
      throw new TypeError('call.response.status must be a whole number from 200 to 599.');
    this.#status = status;
  }

  get headers(): Headers {
    this.#headers ??= new HeaderList() as unknown as Headers; // as in toHeaders
    return this.#headers;
  }
}
