/** The name in `call(name, …)`. For a misspelt one, the compiler's error shows the nearest names, and not all. */
import type { Verdict } from '../values/verdict.types.js';

type WithoutFirst<TText> = TText extends `${string}${infer TRest}` ? TRest : '';

/** A pattern for each place in a name, with any text in place of no, one or two letters. */
type Gaps<
  TTail extends string,
  THead extends string = '',
  TFound extends [string, string, string] = never,
> = TTail extends `${infer TLetter}${infer TRest}`
  ? Gaps<
      TRest,
      `${THead}${TLetter}`,
      | TFound
      | [
          `${THead}${string}${TTail}`,
          `${THead}${string}${TRest}`,
          `${THead}${string}${WithoutFirst<TRest>}`,
        ]
    >
  : TFound | [`${THead}${string}`, never, never];

type OrElse<TFound, TOther> = [TFound] extends [never] ? TOther : TFound;

type Nearest<TGiven extends string, TNames> = string extends TGiven
  ? TNames
  : Gaps<TGiven> extends infer TGaps extends [string, string, string]
    ? OrElse<
        Extract<TNames, TGaps[0]>,
        OrElse<Extract<TNames, TGaps[1]>, OrElse<Extract<TNames, TGaps[2]>, TNames>>
      >
    : never;

/**
 * Both types are inferred from the argument, through the first two branches. A wrong name stays in
 * `TGiven`, while `TName` falls back to its constraint, which is all the names.
 */
export type NameArgument<TName, TGiven extends string> = [Exclude<TGiven, TName>] extends [never]
  ? TName
  : [Exclude<TGiven, TName>] extends [never]
    ? TGiven
    : NoInfer<
        (Record<string, TName> & { wrong: Nearest<TGiven, TName> })[Verdict<Exclude<TGiven, TName>>]
      >;
