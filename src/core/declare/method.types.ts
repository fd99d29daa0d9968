import type { Schema, Spec } from '../specs/spec.types.js';
import type { CrossCheck, Relation } from '../validate/relations.js';
import type { Completer } from './completion.types.js';
import type { DeprecationDates } from './deprecation.js';
import type { Format } from './formats.js';
import type { AnyMiddleware } from './middleware.types.js';
import type { Verb } from './route.types.js';

/** How a parameter is documented, how a command line gives it, and where a route takes it from. */
export interface ParamOptions {
  readonly description?: string;
  /** Never printed, logged or stored. */
  readonly secret?: boolean;
  /** Its place among the positional arguments, from 0. */
  readonly position?: number;
  /** The last positional parameter takes all remaining arguments. */
  readonly greedy?: boolean;
  /** Other option names. One letter gives `-x`. */
  readonly aliases?: readonly string[];
  /** Where a command line reads the value: standard input, or the file that the argument names. */
  readonly source?: 'stdin' | 'file';
  /** The heading that help lists it under. */
  readonly group?: string;
  /** It works, but help and completion leave it out. */
  readonly hidden?: boolean;
  /** What to use instead. It still works, but manuals mark it and a command line warns. */
  readonly deprecated?: string;
  /** Suggests values when the user presses Tab. */
  readonly complete?: Completer;
  /**
   * The request header that a route takes it from. By any other way in it is an ordinary parameter,
   * so read a header that a proxy vouches for from `call.headers` instead.
   */
  readonly header?: string;
  /** The cookie that a route takes it from. By any other way in it is an ordinary parameter. */
  readonly cookie?: string;
  /** A route takes it from the query, even if its verb has a body. */
  readonly query?: boolean;
  /**
   * A route gives it the whole body. A spec of a string, bytes or a `ReadableStream` gets the body
   * as it was sent, of any media type. Any other spec gets it as JSON.
   */
  readonly body?: boolean;
}

export interface ResultOptions {
  /** What the result means. */
  readonly description?: string;
}

export interface ParamDefinition {
  readonly name: string;
  readonly spec: Spec;
  readonly options: ParamOptions;
}

export interface SignatureDefinition {
  readonly params: readonly ParamDefinition[];
  readonly set: Readonly<Record<string, string | number | boolean | null>>;
}

export interface ErrorOptions<TData = Spec | undefined> {
  /** An HTTP status, from 400 to 599. */
  readonly status: number;
  /** When it happens. This is also the error's message, which is otherwise its code. */
  readonly description?: string;
  /** The spec of the data that goes with it. */
  readonly data?: TData;
}

export interface ErrorDefinition extends ErrorOptions {
  readonly code: string;
  /** Empty if there is none. */
  readonly description: string;
}

/** What an example expects of an error. Only the fields that it gives are compared. */
export interface ExpectedError<TCode = string> {
  readonly code?: TCode;
  readonly status?: number;
  readonly rejects?: object;
  readonly data?: unknown;
}

/** A call that the manual shows and `mcbain test` runs. With neither result nor error, it must only succeed. */
export type Example<TParams = unknown, TResult = unknown, TCode = string> = {
  readonly summary?: string;
  /** With `false`, the manual shows it but `mcbain test` skips it. */
  readonly test?: boolean;
} & (
  | ({
      /** For a stream, the list of its items. */
      readonly result?: TResult | readonly TResult[];
      readonly error?: undefined;
    } & (Record<never, never> extends TParams
      ? { readonly params?: TParams }
      : { readonly params: TParams }))
  | {
      /** A code, or some fields. */
      readonly error: TCode | ExpectedError<TCode>;
      /** These may be wrong on purpose. */
      readonly params?: object;
      readonly result?: undefined;
    }
);

export interface RouteDefinition {
  readonly verb: Verb;
  readonly path: string;
  readonly status?: number;
}

/** The state of a builder before `.callback()`. */
export interface Draft {
  readonly name: string;
  readonly description: string | undefined;
  readonly params: readonly ParamDefinition[];
  /** The object schemas that validate some of `params` together, in place of each one's own spec. */
  readonly objectChecks: readonly {
    readonly names: readonly string[];
    readonly spec: Schema;
    /** The spec of the keys that a loose object does not name. */
    readonly otherKeys?: Schema | undefined;
  }[];
  readonly signatures: readonly SignatureDefinition[];
  readonly relations: readonly Relation[];
  readonly checks: readonly CrossCheck[];
  readonly returns: Spec | undefined;
  readonly resultDescription: string | undefined;
  readonly errors: readonly ErrorDefinition[];
  readonly use: readonly AnyMiddleware[];
  readonly guards:
    | {
        readonly layers: readonly AnyMiddleware[];
        /** The steps before the last guard, which declare all the parameters that the guards know of. */
        readonly after: Draft;
      }
    | undefined;
  /** In milliseconds. */
  readonly timeout: number | undefined;
  readonly internal: boolean;
  readonly routes: readonly RouteDefinition[];
  readonly readonly: boolean;
  readonly dryRun: boolean;
  readonly undoable: boolean;
  readonly deprecated: string | undefined;
  readonly deprecationDates: DeprecationDates | undefined;
  readonly format: Format | undefined;
  readonly examples: readonly Example[];
  readonly tags: readonly string[];
  readonly meta: Readonly<Record<string, unknown>>;
}

export interface MethodDefinition extends Draft {
  readonly callback: (params: unknown, call: unknown) => unknown;
  /** The method as it was declared, if this is a copy that a topic's key has named. */
  readonly unnamed?: MethodDefinition;
}

/** A declared method, ready to be listed in a topic. */
export interface Method<
  TName extends string = string,
  TParams = unknown,
  TResult = unknown,
  TError = never,
  TContext = unknown,
  TValidated = unknown,
> {
  readonly name: TName;
  /** For mcbain's own use. */
  readonly '~method': MethodDefinition;
  /** Exists only as a type. */
  readonly '~types': {
    params: TParams;
    result: TResult;
    error: TError;
    context: TContext;
    validated: TValidated;
  };
}

/** Marks the type of a method that is `.internal()`. */
export interface Internal {
  readonly '~internal': true;
}

/** The mark of an internal method, to keep on a type that is made from it. */
export type MarkOf<TMethod> = TMethod extends Internal ? Internal : unknown;

export type AnyMethod = Method<string, unknown, unknown, unknown>;

/** The part of a method that types a call. It is cheaper to type-check than the whole method. */
export type Typed = Pick<AnyMethod, '~types'>;
