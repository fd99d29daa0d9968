import type { Issue, Rejects } from './rejects.types.js';

const BRAND = Symbol.for('mcbain.brand');

/** The base of every error that mcbain throws. Extend it, or a subclass, for errors of your own. */
export class McBainError<TCode extends string = string> extends Error {
  /** An HTTP status. A command-line program exits with this minus 300. */
  declare readonly status: number;
  /** What to `switch` on: the name of the class, or the code given to `.throws()`. */
  declare readonly code: TCode;
  /** The full name of the method that the error is of. An error that your own code made with `new` has none. */
  declare readonly method?: string;

  constructor(message: string, options: { status?: number; code?: TCode; cause?: unknown } = {}) {
    super(message, options); // Error reads only `cause`
    this.status = options.status ?? 500;
    this.code = options.code ?? ('McBainError' as TCode); // only the base class omits its code
  }

  /** The name, the message and every field, without the stack or the cause. */
  toJSON(): { name: string; message: string; status: number; code: TCode } {
    return Object.assign({ name: this.name, message: this.message }, { ...this });
  }
}

/** No such topic or method (404). */
export class NotFound extends McBainError<'NotFound'> {
  /** A name close to the one asked for. */
  declare readonly suggestion?: string;

  constructor(message: string, options: { suggestion?: string | undefined; cause?: unknown } = {}) {
    super(message, { ...options, status: 404, code: 'NotFound' });
    if (options.suggestion !== undefined) this.suggestion = options.suggestion;
  }
}

/** What a failed validation found. */
export interface Findings<TParams = unknown> {
  readonly rejects: Rejects<TParams>;
  readonly issues: readonly Issue[];
  readonly truncated?: true;
}

export abstract class ValidationError<TCode extends string, TParams> extends McBainError<TCode> {
  /** The failed rules, nested like the value. */
  declare readonly rejects: Rejects<TParams>;
  /** The same failures as a flat list, in plain English. */
  declare readonly issues: readonly Issue[];
  /** Set when there were more than 100 failures. */
  declare readonly truncated?: true;

  constructor(
    message: string,
    status: number,
    code: TCode,
    options: Partial<Findings<TParams>> & { cause?: unknown },
  ) {
    super(message, 'cause' in options ? { status, code, cause: options.cause } : { status, code });
    this.rejects = options.rejects ?? ({} as Rejects<TParams>); // every key of Rejects is optional
    this.issues = options.issues ?? [];
    if (options.truncated) this.truncated = true;
  }
}

/** The caller's fault (400): an illegal name, or parameters that failed validation. */
export class BadRequest<TParams = unknown> extends ValidationError<'BadRequest', TParams> {
  constructor(message: string, options: Partial<Findings<TParams>> & { cause?: unknown } = {}) {
    super(message, 400, 'BadRequest', options);
  }
}

/** An error that a method declares with `.throws()`. */
export class MethodError<
  TCode extends string = string,
  TData = unknown,
> extends McBainError<TCode> {
  declare readonly data: TData;

  constructor(
    code: TCode,
    options: { status?: number; message?: string; data?: TData; cause?: unknown } = {},
  ) {
    super(options.message ?? code, { ...options, status: options.status ?? 400, code });
    if (options.data !== undefined) this.data = options.data;
  }
}

/** Sets a class's `name`, and makes `instanceof` work across installed copies of the package. */
export function brand(errorClass: { prototype: object }, name: string): void {
  const symbol = Symbol.for(`mcbain.${name}`);
  Object.defineProperties(errorClass.prototype, {
    name: { value: name, writable: true, configurable: true },
    [BRAND]: { value: symbol },
    [symbol]: { value: true },
  });
}

brand(McBainError, 'McBainError');
brand(NotFound, 'NotFound');
brand(BadRequest, 'BadRequest');
brand(MethodError, 'MethodError');

// Defined outside the class, so that TypeScript still narrows `instanceof` by the class alone.
Object.defineProperty(McBainError, Symbol.hasInstance, {
  value(this: { prototype: Record<symbol, symbol> }, value: unknown): boolean {
    if (typeof value !== 'object' || value === null) return false;
    // A user's subclass has no brand of its own, and must not match its siblings.
    return Object.hasOwn(this.prototype, BRAND)
      ? (this.prototype[BRAND] as symbol) in value
      : Object.prototype.isPrototypeOf.call(this.prototype, value);
  },
});
