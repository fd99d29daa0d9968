import type { StandardTypedV1 } from '@standard-schema/spec';
import type { IsLax, IsUnknown } from '../values/strictness.types.js';

/** A rule that is switched on with `true` or `1`. */
type Flag = boolean | 0 | 1;
type On = true | 1;
type Bound = number | Date;

/** A spec that says only the type. The value is required. */
export type TypeName = keyof TypeByName;

interface TypeByName {
  string: string;
  number: number;
  integer: number;
  boolean: boolean;
  date: Date;
  array: unknown[];
  hash: Record<string, unknown>;
  object: Record<string, unknown>;
  any: unknown;
}

/** A spec written as rules. The value is optional unless `required` is on; `null` is missing. */
export interface Rules {
  readonly required?: Flag;
  /** The value must be missing. */
  readonly forbidden?: Flag;
  /** A value that is given must be truthy. */
  readonly is_true?: Flag;
  /** Replaces a missing value. A function is called each time. */
  readonly default?: unknown;
  readonly string?: Flag;
  /** A finite number. */
  readonly number?: Flag;
  /** A safe integer, negative ones too. */
  readonly integer?: Flag;
  readonly boolean?: Flag;
  readonly date?: Flag;
  readonly array?: Flag;
  /** The spec of an array's elements. */
  readonly values?: Spec;
  readonly hash?: Flag;
  /** The same as `hash`. */
  readonly object?: Flag;
  /** For a spec inside another. A parameter and a result take theirs as an option. */
  readonly description?: string;
  /** The specs of a hash's keys. */
  readonly keys?: { readonly [key: string]: Spec };
  /** Counts a string's characters, an array's elements or a hash's keys. */
  readonly min_length?: number;
  readonly max_length?: number;
  readonly exact_length?: number;
  readonly length_between?: readonly [min: number, max: number];
  readonly min_value?: Bound;
  readonly max_value?: Bound;
  readonly value_between?: readonly [min: Bound, max: Bound];
  readonly one_of?: readonly (string | number | boolean)[];
  readonly matches?: RegExp;
  /** A check of your own, given a value of the right type. It passes by returning a truthy value. */
  // biome-ignore lint/suspicious/noExplicitAny: the type depends on sibling rules, which are still being inferred
  readonly validate?: (value: any) => unknown;
  /** Counts A-Z and a-z. */
  readonly min_alpha?: number;
  readonly max_alpha?: number;
  readonly min_digits?: number;
  readonly max_digits?: number;
  /** Counts what is neither alpha nor a digit. */
  readonly min_signs?: number;
  readonly max_signs?: number;
  /** The longest rising run, like `abcd`. */
  readonly max_consec?: number;
  /** The longest repeat, like `aaa`. */
  readonly max_reps?: number;
}

/** A valibot schema, or any other [Standard Schema](https://standardschema.dev). */
export interface Schema<TInput = unknown, TOutput = TInput> {
  // Less than `StandardSchemaV1`: inference needs no more, and each member slows type checking.
  readonly '~standard': {
    readonly vendor: string;
    readonly types?: StandardTypedV1.Types<TInput, TOutput> | undefined;
  };
}

/** What a value must look like: a schema, a type name, a rules object, or a list of specs for a tuple. */
export type Spec = Schema | TypeName | Rules | readonly Spec[];

/** `input` is what goes into validation, `output` what comes out. */
export type Side = 'input' | 'output';

/** Shows an intersection as one plain object. */
export type Flat<TObject> = { [TKey in keyof TObject]: TObject[TKey] } & {};

type Passphrase = `${'min' | 'max'}_${'alpha' | 'digits' | 'signs'}` | 'max_consec' | 'max_reps';
type ImpliesString =
  `${'min' | 'max' | 'exact'}_length` | 'length_between' | 'matches' | Passphrase;
type ImpliesNumber = 'min_value' | 'max_value' | 'value_between';

type TypeRuleOf<TRules> = {
  [TKey in keyof TRules & TypeName]: TRules[TKey] extends On ? TKey : never;
}[keyof TRules & TypeName];

/** The type of value that some rules describe, when it is given. */
export type PresentValue<TRules, TSide extends Side> = TRules extends {
  one_of: readonly (infer TChoice)[];
}
  ? TChoice
  : TRules extends { values: infer TItem }
    ? TSide extends 'input'
      ? readonly Infer<TItem, TSide>[]
      : Infer<TItem, TSide>[]
    : TRules extends { keys: infer TKeys }
      ? InferKeys<TKeys, TSide>
      : [TypeRuleOf<TRules>] extends [never]
        ? keyof TRules & ImpliesString extends never
          ? keyof TRules & ImpliesNumber extends never
            ? unknown
            : number
          : string
        : NamedType<TypeRuleOf<TRules>, TSide>;

type NamedType<
  TName extends TypeName,
  TSide extends Side,
> = `${TName} ${TSide}` extends 'array input' ? readonly unknown[] : TypeByName[TName];

/** Without `strictNullChecks`, a schema's type cannot show that it is required. Only Zod 4 marks that elsewhere. */
type IsMarkedOptional<TSpec, TSide extends Side> = TSpec extends { _zod: infer TInternals }
  ? TInternals extends { [_ in TSide extends 'input' ? 'optin' : 'optout']: string }
    ? true
    : IsUnknown<Infer<TSpec, TSide>>
  : true;

/** Whether a key with this spec may be left out. */
export type IsOptional<TSpec, TSide extends Side> = TSpec extends string | readonly unknown[]
  ? false
  : TSpec extends Schema
    ? TSpec extends { kind: 'schema'; type: infer TType }
      ? TType extends 'optional' | 'exact_optional' | 'nullish'
        ? TSide extends 'input'
          ? true
          : TSpec extends { default: undefined }
            ? true
            : false
        : false
      : undefined extends Infer<TSpec, TSide>
        ? IsLax extends true
          ? IsMarkedOptional<TSpec, TSide>
          : true
        : false
    : TSpec extends { default: unknown }
      ? TSide extends 'input'
        ? true
        : false
      : TSpec extends { required: On }
        ? false
        : true;

/** The type of value that a spec takes in, or gives out. */
export type Infer<TSpec, TSide extends Side> = TSpec extends TypeName
  ? NamedType<TSpec, TSide>
  : TSpec extends Schema
    ? NonNullable<TSpec['~standard']['types']>[TSide]
    : 0 extends 1 & TSpec
      ? unknown // `any` takes every branch, and would recurse without end
      : TSpec extends readonly unknown[]
        ? number extends TSpec['length']
          ? unknown[]
          : { -readonly [TIndex in keyof TSpec]: Infer<TSpec[TIndex], TSide> }
        :
            | (TSpec extends { forbidden: On } ? never : PresentValue<TSpec, TSide>)
            | (IsOptional<TSpec, TSide> extends false
                ? never
                : TSide extends 'input'
                  ? null | undefined
                  : undefined);

/** An object of one key, optional if its spec is. */
export type Entry<TKey extends PropertyKey, TSpec, TSide extends Side> =
  IsOptional<TSpec, TSide> extends true
    ? { [_ in TKey]?: Infer<TSpec, TSide> }
    : { [_ in TKey]: Infer<TSpec, TSide> };

/** An object with a spec for each key. */
export type InferKeys<TKeys, TSide extends Side> = Flat<
  {
    -readonly [TKey in keyof TKeys as IsOptional<TKeys[TKey], TSide> extends true
      ? never
      : TKey]: Infer<TKeys[TKey], TSide>;
  } & {
    -readonly [TKey in keyof TKeys as IsOptional<TKeys[TKey], TSide> extends true
      ? TKey
      : never]?: Infer<TKeys[TKey], TSide>;
  }
>;
