import { type } from 'arktype';
import { callMethod, createApi, DefinitionError, middleware, provide, topic } from 'mcbain';
import { toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { apiOf, thrownBy } from '../../support/apis.js';

const echoOf = (spec, options) =>
  apiOf(
    provide('m')
      .params(spec, options)
      .callback((params) => params),
  );
const paramsIn = (api) => toManifest(api).topics[0].methods[0].params;

describe('provide.base()', () => {
  test('is extended without being changed', () => {
    const base = provide.base().param('id', 'integer').tags('posts').description('Shared.');
    const paged = base.param('page', { integer: true, default: 1 }).readonly();
    const api = apiOf([
      base.provide('get').callback((params) => params),
      paged
        .provide('list')
        .description('Own.')
        .callback((params, { method }) => [method, params]),
    ]);
    expect(api.call('t.get', { id: 1 })).toEqual({ id: 1 });
    expect(api.call('t.list', { id: 1 })).toEqual(['t.list', { id: 1, page: 1 }]);
    expect(toManifest(api).topics[0].methods).toMatchObject([
      { name: 'get', description: 'Shared.', tags: ['posts'] },
      { name: 'list', description: 'Own.', tags: ['posts'], readonly: true },
    ]);
  });

  test.each([
    [() => provide.base().callback(() => 1), 'a base has no callback'],
    [() => provide('a').provide('b'), 'it already has a name'],
    [() => provide.base().provide('a b'), 'Illegal method name'],
    [
      () => provide.base().param('x', 'any').provide('m').param('x', 'any'),
      'x of method m: it is declared twice',
    ],
  ])('refuses a mistake (%#)', (declare, message) => {
    expect(thrownBy(declare)).toMatchObject({
      code: 'DefinitionError',
      message: expect.stringContaining(message),
    });
  });
});

describe('.params()', () => {
  const isOrdered = ({ from, to }) => from <= to;
  const RANGES = {
    valibot: v.pipe(
      v.object({ from: v.number(), to: v.optional(v.number(), 9), note: v.optional(v.string()) }),
      v.forward(v.check(isOrdered, 'is too low'), ['to']),
    ),
    Zod: z
      .object({ from: z.number(), to: z.number().default(9), note: z.string().optional() })
      .refine(isOrdered, { path: ['to'], message: 'is too low' }),
    'Zod 3': z3
      .object({ from: z3.number(), to: z3.number().default(9), note: z3.string().optional() })
      .refine(isOrdered, { path: ['to'], message: 'is too low' }),
    'zod/mini': mini
      .object({
        from: mini.number(),
        to: mini._default(mini.number(), 9),
        note: mini.optional(mini.string()),
      })
      .check(mini.refine(isOrdered, { path: ['to'], message: 'is too low' })),
    ArkType: type({ from: 'number', to: 'number = 9', 'note?': 'string' }).narrow(
      (range, context) =>
        isOrdered(range) || context.reject({ relativePath: ['to'], message: 'is too low' }),
    ),
  };

  test.each(Object.entries(RANGES))("takes the keys and the checks of %s's object", (_, spec) => {
    const api = apiOf(
      provide('m')
        .param('unit', 'string')
        .params(spec)
        .callback((params) => params),
    );
    const failure = (params) => api.safeCall('t.m', params).error;
    expect(api.call('t.m', { unit: 'm', from: 1 })).toStrictEqual({ unit: 'm', from: 1, to: 9 });
    expect(failure({ unit: 'm', from: 5, to: 2 }).issues).toMatchObject([
      { path: ['to'], message: 'is too low' },
    ]);
    expect(failure({ other: 1 }).rejects).toEqual({
      unit: ['required(1)'],
      from: ['required(1)'],
      other: ['unknown(1)'],
    });
    expect(failure([]).issues).toHaveLength(1);
    const described = paramsIn(api).map(({ name, required, schema }) => [
      name,
      required,
      schema.type,
    ]);
    expect(described.sort()).toEqual([
      ['from', true, 'number'],
      ['note', false, 'string'],
      ['to', false, 'number'],
      ['unit', true, 'string'],
    ]);
  });

  test('takes a plain object of specs, and options by name', () => {
    const api = echoOf(
      { id: 'integer', key: z.string(), page: { integer: true, default: 1 } },
      { key: { secret: true } },
    );
    expect(api.call('t.m', { id: 1, key: 'k' })).toEqual({ id: 1, key: 'k', page: 1 });
    expect(paramsIn(api).map(({ secret }) => secret)).toEqual([undefined, true, undefined]);
  });

  test.each([
    [
      'valibot',
      v.pipe(
        v.object({
          n: v.pipe(
            v.number(),
            v.transform((n) => n * 2),
          ),
        }),
        v.transform(({ n }) => ({ m: n + 1 })),
      ),
    ],
    [
      'Zod',
      z.object({ n: z.number().transform((n) => n * 2) }).transform(({ n }) => ({ m: n + 1 })),
    ],
    ['ArkType', type({ n: type('number').pipe((n) => n * 2) }).pipe(({ n }) => ({ m: n + 1 }))],
  ])('runs the transformations of %s once', (_, spec) => {
    expect(echoOf(spec).call('t.m', { n: 5 })).toEqual({ m: 11 });
  });

  test('an async check of the object makes the method async', async () => {
    const api = echoOf(
      v.pipeAsync(
        v.object({ n: v.number() }),
        v.checkAsync(async ({ n }) => n > 0, 'no'),
      ),
    );
    expect(await api.call('t.m', { n: 1 })).toEqual({ n: 1 });
    expect((await api.safeCall('t.m', { n: 0 })).error.rejects).toEqual({ _self: ['validate'] });
  });

  test.each([
    [v.string()],
    [v.optional(v.object({}))],
    [v.union([v.object({}), v.object({})])],
    [z.array(z.string())],
    [z.object({}).optional()],
    [type('string[]')],
    [type('string')],
    ['hash'],
    [[]],
    [undefined],
  ])('refuses what has no keys (%#)', (spec) => {
    expect(() => echoOf(spec)).toThrow('.params() takes an object schema');
  });

  const checksIn = (spec) => toManifest(echoOf(spec)).topics[0].methods[0].checks;

  test.each(Object.entries(RANGES))(
    "lists the checks of %s's object in the manifest",
    (name, spec) => {
      const text = ['Zod 3', 'ArkType'].includes(name) ? 'must pass a custom check' : 'is too low';
      expect(checksIn(spec)).toMatchObject([{ rule: 'validate', text }]);
    },
  );

  const same = (value) => value;
  test.each([
    [
      'valibot',
      (check) => v.pipe(v.object({ from: v.number() }), v.check(check), v.transform(same)),
    ],
    ['Zod', (check) => z.object({ from: z.number() }).refine(check).transform(same)],
    ['ArkType', (check) => type({ from: 'number' }).narrow(check).pipe(same)],
  ])("the manifest shows a change to %s's check, also before a transformation", (_, specWith) => {
    const [before, after] = [isOrdered, ({ from }) => from > 0].map((check) =>
      checksIn(specWith(check)),
    );
    expect(before).toHaveLength(1);
    expect(after[0].fingerprint).not.toBe(before[0].fingerprint);
  });

  test.each([
    [v.object({ from: v.pipe(v.number(), v.check(same)) })],
    [z.object({ from: z.number().refine(same) })],
    [z3.object({ from: z3.number().refine(same) })],
    [type({ from: type('number').narrow(same) })],
  ])("a key's own check is no check of the object (%#)", (spec) => {
    expect(checksIn(spec)).toBeUndefined();
  });

  test('refuses options for a name that is no key', () => {
    expect(() => echoOf({ title: 'string' }, { titel: {} })).toThrow('Did you mean title?');
  });
});

describe('middleware()', () => {
  const token = { type: 'http', scheme: 'bearer' };
  const signedIn = middleware(
    {
      security: { token },
      throws: {
        Unauthorized: { status: 401 },
        Banned: { status: 403, description: 'You are banned.', data: 'integer' },
      },
    },
    (call, next) => {
      const user = call.headers.get('Authorization') ?? call.fail('Unauthorized');
      return user === 'mallory' ? call.fail('Banned', 7) : next({ context: { user } });
    },
  );
  const me = provide('m').callback((_, { context }) => context.user);

  test.each([
    [
      'a method',
      apiOf(
        provide
          .base()
          .use(signedIn)
          .provide('m')
          .callback((_, { context }) => context.user),
      ),
    ],
    ['a topic', createApi({ name: 'A', topics: { T: topic({ use: [signedIn], methods: [me] }) } })],
    ['the API', apiOf(me, { use: [signedIn] })],
  ])('throws what it declares, on %s', async (_, api) => {
    const as = (authorization) => api.safeCall('t.m', {}, { headers: { authorization } });
    expect((await as('ann')).value).toBe('ann');
    expect((await as(undefined)).error).toMatchObject({
      code: 'Unauthorized',
      status: 401,
      message: 'Unauthorized',
    });
    expect((await as('mallory')).error).toMatchObject({
      code: 'Banned',
      message: 'You are banned.',
      data: 7,
    });
  });

  const pass = (_, next) => next();
  const behind = (...layers) => apiOf(me, { use: layers });
  test.each([
    [() => middleware(pass), 'the first argument describes it'],
    [() => middleware({}), 'the second argument must be a function'],
    [() => middleware({ throw: {} }, pass), 'Did you mean throws?'],
    [
      () => middleware({ throws: { A: { status: 200 } } }, pass),
      'status must be an integer from 400',
    ],
    [
      () => middleware({ throws: { NotFound: { status: 404 } } }, pass),
      "one of mcbain's own errors",
    ],
    [() => middleware({ optional: true }, pass), 'it needs security'],
    [() => middleware({ security: { token, optional: true } }, pass), 'beside security'],
    [
      () => middleware({ security: { t: { type: 'bearer' } } }, pass),
      'its type must be one of http,',
    ],
    [
      () => middleware({ security: { t: { type: 'http', scheme: 'a\r\nb' } } }, pass),
      'scheme must be one word',
    ],
    [
      () => middleware({ security: { t: { type: 'apiKey', name: 'k' } } }, pass),
      "in must be 'header'",
    ],
    [
      () =>
        behind(signedIn, middleware({ security: { token: { ...token, scheme: 'basic' } } }, pass)),
      'two different security schemes',
    ],
    [
      () => behind(signedIn, middleware({ throws: { Banned: { status: 409 } } }, pass)),
      'both status 403 and 409',
    ],
  ])('refuses a mistake (%#)', (declare, message) => {
    expect(declare).toThrow(DefinitionError);
    expect(declare).toThrow(message);
  });
});

describe('callMethod()', () => {
  const add = provide('add')
    .params({ one: 'integer', two: 'integer' })
    .returns('integer')
    .callback(({ one, two }) => one + two);

  test('validates, and stays synchronous', () => {
    expect(callMethod(add, { one: 1, two: 4 })).toBe(5);
    expect(thrownBy(() => callMethod(add, { one: 1 })).rejects).toEqual({ two: ['required(1)'] });
    expect(() => callMethod(provide('m'))).toThrow('End provide() with .callback()');
  });

  test('reaches siblings and undo steps that are given as methods', async () => {
    let count = 0;
    const set = provide('m')
      .param('to', 'integer')
      .callback(({ to }) => void Object.assign(state, { to }));
    const state = { to: 0 };
    const method = provide('m')
      .undoable()
      .callback(async (_, { call, onUndo, context, method }) => {
        await onUndo(set, { to: 0 });
        count = call(add, { one: 1, two: context.step });
        call(set, { to: count });
        throw new Error(method);
      });
    await expect(callMethod(method, {}, { context: { step: 2 } })).rejects.toThrow(/^m$/);
    expect([count, state.to]).toEqual([3, 0]);
  });
});
