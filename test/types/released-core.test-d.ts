// The types of `mcbain` in 0.1.0. Add to this file; never edit it to make it pass.
import * as m from 'mcbain';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';
import {
  type Accepts,
  type Callable,
  type Gives,
  holds,
  type Keeps,
} from '../promises/compatible.types.js';

type Flag = boolean | 0 | 1;
type Bound = number | Date;
type Hash = Readonly<Record<string, unknown>>;
type Logger = Record<'error' | 'warn' | 'info' | 'debug' | 'trace', (message: string) => void>;
type Progress = { done: number; total?: number | undefined; message?: string | undefined };
type Issue = { path: readonly (string | number)[]; rule: string; message: string };
type Format = 'text' | 'text-simple' | 'text-pretty' | 'json' | 'yaml' | 'csv';
type TypeName = 'string' | 'number' | 'integer' | 'boolean' | 'date' | 'array' | 'hash';
type Counted = `${'min' | 'max'}_${'length' | 'alpha' | 'digits' | 'signs'}`;

test('the comparisons fail on a loss, and pass on an addition', () => {
  holds<Accepts<{ a?: string | number; b?: 1 }, { a?: string }>>();
  holds<Gives<{ a: 'x'; b: 1 }, { a: string }>>();
  holds<Callable<(a: unknown, b?: 1) => 'x', [string], string>>();
  // @ts-expect-error a narrower option
  holds<Accepts<{ a?: 'x' }, { a?: string }>>();
  // @ts-expect-error a dropped option
  holds<Accepts<{ a?: 1 }, { a?: 1; b?: 1 }>>();
  // @ts-expect-error a new required option
  holds<Accepts<{ a?: 1; b: 1 }, { a?: 1 }>>();
  // @ts-expect-error a dropped optional field
  holds<Gives<{ a: 1 }, { a: 1; b?: 1 }>>();
  // @ts-expect-error a field that may now be missing
  holds<Gives<{ a?: 1 }, { a: 1 }>>();
  // @ts-expect-error a result that became any
  holds<Gives<ReturnType<typeof JSON.parse>, { a: 1 }>>();
  // @ts-expect-error a narrower parameter
  holds<Callable<(a: 'x') => void, [string], void>>();
  // @ts-expect-error a dropped parameter
  holds<Callable<(a: string) => void, [string, number?], void>>();
  // @ts-expect-error a parameter that is now required
  holds<Callable<(a: string) => void, [string?], void>>();
});

test('specs', () => {
  type Rules = Partial<
    Record<'required' | 'forbidden' | 'is_true' | TypeName, Flag> &
      Record<Counted | 'exact_length' | 'max_consec' | 'max_reps', number> &
      Record<'min_value' | 'max_value', Bound> & {
        default: unknown;
        values: m.Spec;
        keys: Readonly<Record<string, m.Spec>>;
        length_between: readonly [number, number];
        value_between: readonly [Bound, Bound];
        one_of: readonly (string | number | boolean)[];
        matches: RegExp;
        validate: (value: Date) => unknown;
      }
  >;
  type Schema = { '~standard': { vendor: string; types?: { input: 1; output: 2 } | undefined } };
  holds<Accepts<m.Rules, Rules>>();
  holds<Accepts<m.Spec, TypeName | 'any' | Rules | Schema | readonly m.Spec[]>>();
  holds<
    Accepts<
      m.ParamOptions,
      {
        description?: string;
        secret?: boolean;
        position?: number;
        greedy?: boolean;
        aliases?: readonly string[];
        source?: 'stdin' | 'file';
        complete?: (word: string, params: Hash) => readonly string[] | Promise<readonly string[]>;
      }
    >
  >();
});

test('the steps of a builder', () => {
  type Builder = m.MethodBuilder<'x', { a: 1; b: 1; c: 1 }, { a: 1 }>;
  type Names = ['a', 'b', ...'c'[]];
  type Example =
    | { summary?: string; test?: boolean; params: { a: 1; b: 1; c: 1 }; result?: unknown }
    | { error: 'NotFound'; params?: object }
    | { error: { code?: 'BadRequest'; status?: number; rejects?: object; data?: unknown } };
  type ErrorOptions = { status: number; description: string; data?: m.Spec };
  holds<Callable<typeof m.provide, [string], m.MethodBuilder<string>>>();
  holds<Callable<Builder['description'], [string], Builder>>();
  holds<Callable<Builder['deprecated'], [string], Builder>>();
  holds<Callable<Builder['check'], [(params: { a: 1 }) => boolean, string], Builder>>();
  holds<Callable<Builder['exclusive'], Names, Builder>>();
  holds<Callable<Builder['together'], Names, Builder>>();
  holds<Callable<Builder['atLeastOne'], Names, Builder>>();
  holds<Callable<Builder['readonly'], [], Builder>>();
  holds<Callable<Builder['dryRun'], [], Builder>>();
  holds<Callable<Builder['format'], [Format], Builder>>();
  holds<Callable<Builder['example'], [Example], Builder>>();
  holds<Callable<Builder['tags'], string[], Builder>>();
  holds<Callable<Builder['meta'], [Hash], Builder>>();
  holds<Accepts<Parameters<Builder['param']>, [string, m.Spec, m.ParamOptions?]>>();
  holds<Accepts<Parameters<Builder['returns']>, [m.Spec]>>();
  holds<Accepts<Parameters<Builder['throws']>[1], ErrorOptions>>();
  holds<Accepts<Parameters<m.SignatureBuilder['param']>, [string, m.Spec, m.ParamOptions?]>>();
  holds<
    Accepts<Parameters<m.SignatureBuilder['set']>, [string, string | number | boolean | null]>
  >();
});

test('what the steps infer', async () => {
  const auth: m.Middleware<{ token: string }, { user: number }> = (_, next) =>
    next({ context: { user: 1 } });
  const find = m
    .provide('find')
    .param('limit', { integer: true, default: 1 })
    .param('tag', z.string().optional())
    .signature((s) => s.param('id', 'integer').set('by', 'id'))
    .signature((s) => s.param('email', v.string()).set('by', 'email'))
    .returns({ values: 'date', required: true })
    .throws('Gone', { status: 410, description: 'Gone.', data: 'integer' })
    .context<{ db: string }>()
    .use(auth)
    .undoable()
    .callback(async (params, call) => {
      holds<
        Gives<typeof params, { limit: number; tag?: string | undefined; by: 'id' | 'email' }>
      >();
      holds<Gives<typeof call.context, { db: string; user: number }>>();
      await call.onUndo(add, { one: 1 });
      await call.onUndo('t.add', { one: 1 });
      expectTypeOf(call.call(add, { one: 1 })).toEqualTypeOf<number>();
      call.call('t.add');
      return params.by === 'id' ? call.fail('Gone', params.id) : [];
    });
  const add: m.Method<'add', { one: number }, number, never, unknown> = m
    .provide('add')
    .param('one', 'integer')
    .callback(({ one }) => one);
  const inner: m.Topic<'in', typeof add, Record<never, never>, []> = m.topic({
    name: 'in',
    methods: [add],
  });
  const api = m.createApi({
    name: 'A',
    separator: '/',
    topics: { T: m.topic({ description: '', methods: [find], topics: { inner }, use: [] }) },
  });

  const options = { context: { db: '', token: '' } };
  expectTypeOf(api.call('t/in/add', { one: 1 })).toEqualTypeOf<number>();
  expectTypeOf(api.call('t/find', { id: 1 }, options)).toEqualTypeOf<Promise<Date[]>>();
  const { error } = await api.safeCall('t/find', { email: '' }, options);
  if (error?.code === 'Gone') expectTypeOf(error.data).toEqualTypeOf<number>();
  holds<
    Accepts<
      NonNullable<typeof error>['code'],
      'BadRequest' | 'NotFound' | 'BadResult' | 'RollbackError'
    >
  >();
  expectTypeOf(api).toExtend<m.AnyApi>();
});

test('an API and its options', () => {
  type Use = readonly m.Middleware<{ token: string }>[] | undefined;
  type Topics = Readonly<Record<string, m.Topic>>;
  type Options = {
    name: string;
    version?: string;
    description?: string;
    separator?: string;
    unknownParams?: 'reject' | 'strip' | 'keep';
    checkReturns?: boolean;
    use?: Use;
    validators?: {
      version: number;
      factories: Record<string, (refs: never, explain: never) => unknown>;
    };
    topics: Topics;
  };
  type TopicOptions = {
    name?: string | undefined;
    description?: string | undefined;
    methods: readonly m.Method[];
    topics?: Topics;
    use?: Use;
  };
  holds<Accepts<m.ApiOptions, Options>>();
  holds<Accepts<m.ApiOptions<Topics, string, 'reject' | 'strip' | 'keep', Use>, Options>>();
  holds<Accepts<Parameters<typeof m.createApi>[0], Options>>();
  holds<Accepts<Parameters<typeof m.topic>[0], TopicOptions>>();
  holds<Gives<m.AnyApi, { name: string }>>();
  holds<Gives<m.Api<unknown>, { name: string; call: unknown; safeCall: unknown }>>();
  holds<Callable<m.AnyApi['dispatch'], [string, unknown?, m.CallOptions?], unknown>>();
  holds<
    Keeps<
      m.SafeResult<1, 2>,
      { ok: true; value: 1; error?: undefined } | { ok: false; error: 2; value?: undefined }
    >
  >();
});

test('a call and its options', () => {
  type Call = {
    method: string;
    context: { db: 1 };
    signal: AbortSignal;
    dryRun: boolean;
    meta: Hash;
    log: Logger;
    progress: (progress: Progress) => void;
    setExitCode: (code: number) => void;
    fail: (code: 'Gone', data: number) => never;
    onUndo: (name: string, params?: object) => Promise<void>;
    call: (name: string, params?: object) => unknown;
  };
  holds<Gives<m.Call<{ db: 1 }, { Gone: number }>, Call>>();
  holds<Gives<m.MiddlewareCall<{ db: 1 }, { Gone: number }>, Call & { params: unknown }>>();
  holds<Gives<m.Call['context'], Hash>>();
  holds<Gives<m.Next, () => Promise<unknown>>>();
  holds<Gives<m.Next, (options: { context: { user: 1 } }) => Promise<m.Passed<{ user: 1 }>>>>();
  holds<Keeps<m.Logger, Logger>>();
  holds<Keeps<m.Progress, Progress>>();
  holds<
    Accepts<
      m.CallOptions<{ db: 1 }>,
      {
        context?: { db: 1 } | undefined;
        signal?: AbortSignal | undefined;
        dryRun?: boolean | undefined;
        log?: Partial<Logger> | undefined;
        progress?: ((progress: Progress) => void) | undefined;
        setExitCode?: ((code: number) => void) | undefined;
      }
    >
  >();
});

test('errors', () => {
  type Base<TCode> = Error & {
    status: number;
    code: TCode;
    toJSON(): { name: string; message: string; status: number; code: TCode };
  };
  type Findings = { rejects: m.Rejects; issues: readonly Issue[]; truncated?: true };
  type Cause = { cause?: unknown };
  type Retry = () => Promise<void>;
  holds<Keeps<m.Issue, Issue>>();
  holds<Keeps<m.Rejects<{ a: number }>, { _self?: string[]; a?: string[] }>>();
  holds<Gives<m.McBainError<'X'>, Base<'X'>>>();
  holds<Gives<m.NotFound, Base<'NotFound'> & { suggestion?: string }>>();
  holds<Gives<m.BadRequest<unknown>, Base<'BadRequest'> & Findings>>();
  holds<Gives<m.BadResult, Base<'BadResult'> & Findings>>();
  holds<Gives<m.MethodError<'X', 1>, Base<'X'> & { data: 1 }>>();
  holds<Gives<m.DefinitionError, Base<'DefinitionError'>>>();
  holds<
    Gives<
      m.RollbackError,
      Base<'RollbackError'> & { errors: readonly [unknown, unknown]; retry: Retry }
    >
  >();

  type Takes<TClass extends abstract new (...args: never) => unknown, TOptions> =
    Accepts<ConstructorParameters<TClass>, [string, TOptions?]> extends true
      ? Accepts<ConstructorParameters<TClass>[1], TOptions>
      : { narrowed: ConstructorParameters<TClass> };
  holds<Takes<typeof m.McBainError, Cause & { status?: number; code?: string }>>();
  holds<Takes<typeof m.NotFound, Cause & { suggestion?: string | undefined }>>();
  holds<Takes<typeof m.BadRequest, Cause & Partial<Findings>>>();
  holds<Takes<typeof m.BadResult, Cause & Partial<Findings>>>();
  holds<
    Takes<typeof m.MethodError, Cause & { status?: number; message?: string; data?: unknown }>
  >();
  holds<Takes<typeof m.DefinitionError, Cause>>();
  holds<Accepts<ConstructorParameters<typeof m.RollbackError>, [unknown, unknown, Retry]>>();
});

test('wrap and wrapMethod', () => {
  const repeat = m.wrap(['string', { integer: true }], 'string', (text, n) => text.repeat(n ?? 1));
  const scale = m.wrapMethod(['number'], undefined, function (this: { by: number }, n) {
    return n * this.by;
  });
  holds<Callable<typeof repeat, [string, (number | null | undefined)?], string>>();
  holds<Callable<typeof scale, [number], number>>();
  holds<Accepts<Parameters<typeof m.wrap>[3], { check?: boolean | undefined }>>();
  holds<Accepts<Parameters<typeof m.wrapMethod>[3], { check?: boolean | undefined }>>();
});
