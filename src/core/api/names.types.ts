/** The full names of an API's methods, from its topics. */
import type { MarkOf, Method } from '../declare/method.types.js';
import type { Behind, NeedsBehind, Without } from '../declare/middleware.types.js';
import type { Keyed, Topic } from '../declare/topic.js';
import type { Flat } from '../specs/spec.types.js';
import type { GivenKeys, NeedsOnceOpen, OfInnerApi } from './needs.types.js';

/** A method with its full name. A tuple would cost the compiler all the members of an array. */
export interface NamedMethod<TName extends string, TMethod> {
  name: TName;
  method: TMethod;
}

type Text<TKey> = `${TKey & (string | number)}`;

export interface InnerApi<TMethods, TSetup, TTree> {
  readonly '~types': { methods: TMethods; setup: TSetup; tree: TTree };
}

type Named<THeld, TPrefix extends string, TLayers> = THeld extends {
  name: infer TName extends string;
}
  ? NamedMethod<`${TPrefix}${TName}`, Behind<THeld, TLayers>>
  : THeld extends Keyed<infer TMethods>
    ? {
        [TKey in keyof TMethods]: NamedMethod<
          `${TPrefix}${Text<TKey>}`,
          Behind<TMethods[TKey], TLayers>
        >;
      }[keyof TMethods]
    : never;

type AfterSetup<TNeeds, TSetup> = Without<TNeeds, Record<GivenKeys<TNeeds, TSetup>, unknown>>;

/** The methods of an API that is a topic of another. Its tree is walked, since its separator may differ. */
type InnerMethods<
  TMethods,
  TSetup,
  TTree,
  TSeparator extends string,
  TLayers,
  TPath extends string,
  TNames extends keyof TMethods = keyof TMethods,
> = TTree extends TNames
  ? NamedMethod<
      TPath,
      Behind<TMethods[TTree], TLayers> &
        OfInnerApi<NeedsBehind<AfterSetup<NeedsOnceOpen<TMethods[TTree]>, TSetup>, TLayers>>
    >
  : unknown extends TTree
    ? NamedMethod<`${TPath}${TSeparator}${string}`, Method>
    : {
        [TKey in keyof TTree]: InnerMethods<
          TMethods,
          TSetup,
          TTree[TKey],
          TSeparator,
          TLayers,
          `${TPath}${TSeparator}${Text<TKey>}`,
          TNames
        >;
      }[keyof TTree];

/** The name of a topic in calls. */
type TopicName<TKey, TTopic> =
  TTopic extends Topic<infer TName, unknown>
    ? TName extends undefined
      ? Lowercase<Text<TKey>>
      : TName
    : Lowercase<Text<TKey>>;

/** Every method under some topics, each paired with its full name. */
export type NamedMethods<
  TTopics,
  TSeparator extends string,
  TLayers extends readonly unknown[],
  TPrefix extends string = '',
> = string extends keyof TTopics
  ? NamedMethod<`${TPrefix}${string}`, Method> // discovered at run time
  : {
      [TKey in keyof TTopics]: `${TPrefix}${TopicName<TKey, TTopics[TKey]>}` extends infer TPath extends
        string
        ? TTopics[TKey] extends Topic<
            string | undefined,
            infer THeld,
            infer TInner,
            infer TOwn extends readonly unknown[]
          >
          ?
              | Named<THeld, `${TPath}${TSeparator}`, [...TLayers, ...TOwn]>
              | NamedMethods<TInner, TSeparator, [...TLayers, ...TOwn], `${TPath}${TSeparator}`>
          : TTopics[TKey] extends InnerApi<infer TMethods, infer TSetup, infer TTree>
            ? InnerMethods<TMethods, TSetup, TTree, TSeparator, TLayers, TPath>
            : NamedMethod<`${TPath}${TSeparator}${string}`, Method>
        : never;
    }[keyof TTopics];

/** A method that also takes keys that it does not declare. One of an inner API keeps that API's rule. */
export type Lenient<TMethod> =
  TMethod extends OfInnerApi<unknown>
    ? TMethod
    : TMethod extends Method<
          infer TName,
          infer TParams,
          infer TResult,
          infer TError,
          infer TContext
        >
      ? Method<TName, Flat<TParams & { [key: string]: unknown }>, TResult, TError, TContext> &
          MarkOf<TMethod>
      : never;

/**
 * Mapping the keys of the user's own object keeps their JSDoc, and ties each to its declaration.
 * A declaration file names this alias with that object, and so keeps the JSDoc of the same source file.
 */
export type KeyedNames<TMethods, TPrefix extends string> = {
  [TKey in keyof TMethods]: `${TPrefix}${Text<TKey>}`;
};

type Leaves<THeld, TPrefix extends string> = [THeld] extends [never]
  ? unknown
  : [THeld] extends [Keyed<infer TMethods>]
    ? KeyedNames<TMethods, TPrefix>
    : {
        [TName in THeld extends { name: infer TOwn extends string }
          ? TOwn
          : never]: `${TPrefix}${TName}`;
      };

type InnerTree<TTree, TSeparator extends string, TPath extends string> = TTree extends string
  ? TPath
  : unknown extends TTree
    ? unknown
    : {
        [TKey in keyof TTree]: InnerTree<
          TTree[TKey],
          TSeparator,
          `${TPath}${TSeparator}${Text<TKey>}`
        >;
      };

type Branch<TTopic, TSeparator extends string, TPath extends string> =
  TTopic extends Topic<string | undefined, infer THeld, infer TInner>
    ? [keyof TInner] extends [never]
      ? Leaves<THeld, `${TPath}${TSeparator}`> & {}
      : Leaves<THeld, `${TPath}${TSeparator}`> &
          NameTree<TInner, TSeparator, `${TPath}${TSeparator}`>
    : TTopic extends InnerApi<unknown, unknown, infer TTree>
      ? InnerTree<TTree, TSeparator, TPath>
      : unknown;

/** The full names of the methods under some topics, nested as `{ math: { add: 'math.add' } }`. */
export type NameTree<
  TTopics,
  TSeparator extends string,
  TPrefix extends string = '',
> = string extends keyof TTopics
  ? unknown
  : {
      [TKey in keyof TTopics as TopicName<TKey, TTopics[TKey]> & string]: Branch<
        TTopics[TKey],
        TSeparator,
        `${TPrefix}${TopicName<TKey, TTopics[TKey]>}`
      >;
    };
