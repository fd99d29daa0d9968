import { Ajv2020 } from 'ajv/dist/2020.js';
import { type } from 'arktype';
import { Schema as E3 } from 'effect';
import { Schema as E4, Effect, SchemaGetter } from 'effect4';
import fc from 'fast-check';
import { DefinitionError, provide } from 'mcbain';
import { toManifest, toOpenAPI } from 'mcbain/describe';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { z as released3 } from 'zod3';
import { apiOf, echo, tryParams } from '../../support/apis.js';

const zodKit = (z) => ({
  string: z.string(),
  number: z.number(),
  boolean: z.boolean(),
  date: z.date(),
  bigint: z.bigint(),
  digit: z.number().int().min(0).max(9),
  word: z
    .string()
    .min(2)
    .regex(/^[a-z]+$/i),
  choice: z.enum(['red', 'blue']),
  object: z.object,
  array: z.array,
  set: z.set,
  map: z.map,
  union: (...options) => z.union(options),
  optional: (schema) => schema.optional(),
  maybe: (schema) => schema.optional(),
  computed: (schema, make) => schema.default(make),
  constant: (schema, value) => schema.default(value),
  transform: (schema, change) => schema.transform(change),
  refuse: (schema, word) =>
    schema.superRefine((value, context) =>
      context.addIssue({ code: 'custom', message: word(value) }),
    ),
  lazy: z.lazy,
});

const effectKit = (S) => ({
  string: S.String,
  number: S.Number,
  boolean: S.Boolean,
  object: S.Struct,
  array: S.Array,
  optional: S.optional,
  maybe: S.UndefinedOr,
  lazy: S.suspend,
});

/** The same schemas in each library. A library lacks what it has no way to say. */
const LIBRARIES = {
  'Zod 3': zodKit(released3),
  'zod/v3': zodKit(z3),
  'Zod 4': { ...zodKit(z), secret: (schema) => schema.meta({ secret: true }) },
  'Zod Mini': {
    string: mini.string(),
    number: mini.number(),
    boolean: mini.boolean(),
    date: mini.date(),
    bigint: mini.bigint(),
    digit: mini.int().check(mini.gte(0), mini.lte(9)),
    word: mini.string().check(mini.minLength(2), mini.regex(/^[a-z]+$/i)),
    choice: mini.enum(['red', 'blue']),
    object: mini.object,
    array: mini.array,
    set: mini.set,
    map: mini.map,
    union: (...options) => mini.union(options),
    optional: mini.optional,
    maybe: mini.optional,
    computed: mini._default,
    constant: mini._default,
    transform: (schema, change) => mini.pipe(schema, mini.transform(change)),
    refuse: (schema, word) =>
      schema.check(mini.refine(() => false, { error: ({ input }) => word(input) })),
    lazy: mini.lazy,
    secret: (schema) => schema.clone().register(mini.globalRegistry, { secret: true }),
  },
  ArkType: {
    string: type('string'),
    number: type('number'),
    boolean: type('boolean'),
    date: type('Date'),
    bigint: type('bigint'),
    digit: type('0 <= number.integer <= 9'),
    word: type(/^[a-z]+$/i).atLeastLength(2),
    choice: type("'red' | 'blue'"),
    object: (keys) => type(keys),
    array: (item) => item.array(),
    set: () => type('Set'),
    map: () => type('Map'),
    union: (left, right) => left.or(right),
    optional: (schema) => schema.optional(),
    maybe: (schema) => schema.or('undefined'),
    computed: (schema, make) => schema.default(make),
    constant: (schema, value) => schema.default(value),
    transform: (schema, change) => schema.pipe((value) => change(value)),
    refuse: (schema, word) =>
      schema.pipe((value, context) => context.error({ message: word(value) })),
    secret: (schema) => schema.configure({ secret: true }),
  },
  'Effect 3': {
    ...effectKit(E3),
    finish: E3.standardSchemaV1,
    date: E3.DateFromSelf,
    bigint: E3.BigIntFromSelf,
    digit: E3.Int.pipe(E3.between(0, 9)),
    word: E3.String.pipe(E3.minLength(2), E3.pattern(/^[a-z]+$/i)),
    choice: E3.Literal('red', 'blue'),
    set: E3.SetFromSelf,
    map: (key, value) => E3.MapFromSelf({ key, value }),
    union: E3.Union,
    computed: (schema, make) => E3.optionalWith(schema, { default: make }),
    transform: (schema, change) => E3.transform(schema, E3.Any, { decode: change, encode: change }),
    refuse: (schema, word) => schema.pipe(E3.filter(word)),
    secret: (schema) => schema.annotations({ secret: true }),
  },
  'Effect 4': {
    ...effectKit(E4),
    finish: E4.toStandardSchemaV1,
    date: E4.Date,
    bigint: E4.BigInt,
    digit: E4.Int.check(E4.isBetween({ minimum: 0, maximum: 9 })),
    word: E4.String.check(E4.isMinLength(2), E4.isPattern(/^[a-z]+$/i)),
    choice: E4.Literals(['red', 'blue']),
    set: E4.ReadonlySet,
    map: E4.ReadonlyMap,
    union: (...options) => E4.Union(options),
    computed: (schema, make) => schema.pipe(E4.withDecodingDefault(Effect.sync(make))),
    transform: (schema, change) =>
      schema.pipe(
        E4.decodeTo(E4.Any, {
          decode: SchemaGetter.transform(change),
          encode: SchemaGetter.passthrough(),
        }),
      ),
    refuse: (schema, word) => schema.check(E4.makeFilter(word)),
    secret: (schema) => schema.annotate({ secret: true }),
  },
};

const paramOf = (x) => toManifest(apiOf(echo({ x }))).topics[0].methods[0].params[0];
const published = (x) => JSON.stringify(toOpenAPI(toManifest(apiOf(echo({ x })))));
const messagesOf = (outcome) => outcome.error.issues.map(({ message }) => message);
const trySecret = (spec, x) =>
  apiOf(
    provide('m')
      .param('x', spec, { secret: true })
      .callback(() => 1),
  ).safeCall('t.m', { x });

/** What the callback is given for a request. */
async function received(specs, query, body) {
  const callback = vi.fn(() => 1);
  const method = Object.entries(specs).reduce(
    (made, [name, spec]) => made.param(name, spec),
    provide('m'),
  );
  const init = body && {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'content-type': 'application/json' },
  };
  await createHandler(apiOf(method.readonly().callback(callback)))(
    new Request(`http://localhost/t/m${query}`, init),
  );
  return callback.mock.calls[0]?.[0];
}

describe.each(Object.entries(LIBRARIES))('%s', (name, kit) => {
  const { finish = (schema) => schema, string, number, object, optional } = kit;
  const day = new Date('2024-03-04T00:00:00Z');

  test('is described in JSON Schema', () => {
    const x = finish(object({ n: kit.digit, tags: kit.array(kit.choice), at: optional(kit.date) }));
    const { required, schema } = paramOf(x);
    expect([required, schema.required]).toEqual([true, ['n', 'tags']]);
    expect(schema.properties).toMatchObject({
      n: { type: 'integer', minimum: 0, maximum: 9 },
      tags: { type: 'array', items: { enum: expect.arrayContaining(['red', 'blue']) } },
      at: { 'x-type': 'date' },
    });
  });

  test('decodes text', async () => {
    const specs = {
      n: finish(number),
      b: finish(kit.boolean),
      d: finish(kit.date),
      big: finish(kit.bigint),
    };
    expect(await received(specs, '?n=5&b=true&d=2024-03-04T00:00:00Z&big=7')).toEqual({
      n: 5,
      b: true,
      d: day,
      big: 7n,
    });
  });

  test('decodes dates, bigints, sets and maps from JSON, nested and in unions', async () => {
    const x = finish(
      object({
        ids: kit.array(kit.bigint),
        when: kit.union(number, kit.date),
        set: kit.set(string),
        map: kit.map(string, number),
      }),
    );
    const body = { x: { ids: ['1'], when: day, set: ['a'], map: [['k', 1]] } };
    expect(await received({ x }, '', body)).toEqual({
      x: { ids: [1n], when: day, set: new Set(['a']), map: new Map([['k', 1]]) },
    });
  });

  test('leaves an omitted key out, and keeps one given as undefined', () => {
    const x = finish(kit.maybe(string));
    const specs = { x, hash: { keys: { x } } };
    expect(tryParams(specs, { hash: {} }).value).toStrictEqual({ hash: {} });
    expect(tryParams(specs, { x: undefined }).value).toStrictEqual({ x: undefined });
    expect(paramOf(x).required).toBe(false);
  });

  test("keeps the author's message, and words a missing value as for any spec", () => {
    expect(
      messagesOf(tryParams({ x: finish(kit.refuse(string, () => 'try again')) }, { x: 'q' })),
    ).toEqual(['try again']);
    const specs = { x: finish(object({ a: string })), y: finish(number), z: 'string' };
    expect(new Set(messagesOf(tryParams(specs, { x: {} }))).size).toBe(1);
  });

  const pass = async (_, next) => ({ ...(await next()) });

  test.each([
    ['middleware', (method) => method.use(pass), true],
    ['checkReturns off', (method) => method, false],
    ['both', (method) => method.use(pass), false],
  ])("runs a result's transformation once, with %s", async (_, extend, checkReturns) => {
    const cents = kit.transform(number, (n) => n * 100);
    const spec = finish(object({ cents: kit.lazy?.(() => cents) ?? cents }));
    const method = extend(provide('m'))
      .returns(spec)
      .callback(() => ({ cents: 2 }));
    expect(await apiOf(method, { checkReturns }).call('t.m')).toEqual({ cents: 200 });
  });

  test('without a transformation, checks what middleware substitutes, unless checks are off', async () => {
    const spec = finish(object({ n: kit.digit, note: optional(string) }));
    const method = provide('m')
      .use(async () => ({ n: 'x' }))
      .returns(spec)
      .callback(() => ({ n: 1 }));
    expect((await apiOf(method).safeCall('t.m')).ok).toBe(false);
    expect(await apiOf(method, { checkReturns: false }).call('t.m')).toEqual({ n: 'x' });
  });

  test('never publishes a computed default, even one that does not vary', () => {
    const make = vi.fn(() => 'hunter2');
    const x = finish(object({ key: kit.computed(string, make) }));
    make.mockClear();
    expect(paramOf(x).schema.properties.key['x-default']).toBe('computed');
    expect(published(x)).not.toContain('hunter2');
    expect(make).toHaveBeenCalledTimes(/Zod (4|Mini)/.test(name) ? 1 : 0);
    expect(tryParams({ x }, { x: {} }).value).toEqual({ x: { key: 'hunter2' } });
  });

  test.runIf(kit.constant)('publishes a default that is a value', () => {
    const { schema } = paramOf(object({ n: kit.constant(number, 3) }));
    expect([schema.properties.n.default, schema.required]).toEqual([3, undefined]);
  });

  test.runIf(kit.secret)('marks a nested secret, and keeps it out of defaults and messages', () => {
    const key = kit.constant?.(kit.secret(string), 'hunter2') ?? kit.secret(string);
    const x = finish(object({ key }));
    expect(paramOf(x).schema.properties.key['x-options']).toEqual({ secret: true });
    expect(published(x)).not.toContain('hunter2');
    const pin = finish(object({ pin: kit.refuse(kit.secret(number), (n) => `${n} is weak`) }));
    expect(messagesOf(tryParams({ pin }, { pin: { pin: 77 } }))).toEqual(['is not valid']);
  });

  test.each([
    ['a short one', kit.refuse(string, (text) => `${text} is weak`), 'zq', /zq/],
    ['a number', kit.digit, 7351, /7351/],
    ['one of the wrong type', string, 7351, /7351/],
    ['a wrong choice', kit.choice, 'zq', /zq/],
    ['a nested one', kit.refuse(object({ a: string }), JSON.stringify), { a: 'z"q' }, /z\\+"q/],
    [
      'a transformed one',
      kit.refuse(kit.transform(string, btoa), (text) => `bad ${text}`),
      'zq',
      /enE/,
    ],
  ])('never shows a secret in a message: %s', (_, spec, value, leak) => {
    const { error } = trySecret(finish(spec), value);
    expect(error.status).toBe(400);
    expect(JSON.stringify([error.message, error.issues])).not.toMatch(leak);
  });

  test('describes once a schema that is used twice at each level', () => {
    let spec = string;
    for (let level = 0; level < 16; level++)
      spec = object({ left: optional(spec), right: optional(spec) });
    const x = finish(spec);
    const api = apiOf(
      provide('m')
        .returns(x)
        .callback(() => ({})),
    );
    expect(api.call('t.m')).toEqual({});
    expect(JSON.stringify(paramOf(x)).length).toBeLessThan(30_000);
  });

  test('publishes a schema that compiles, and accepts the JSON that it accepts', () => {
    const leaves = [kit.word, kit.digit, kit.choice, kit.union(kit.boolean, kit.digit)];
    const specs = leaves.flatMap((leaf) => [leaf, kit.array(leaf), object({ a: optional(leaf) })]);
    const scalar = fc.constantFrom('red', 'AB', 'ab', '', 0, 9, 1.5, true, null);
    const values = fc.sample(
      fc.oneof(
        scalar,
        fc.array(scalar, { maxLength: 1 }),
        fc.dictionary(fc.constantFrom('a', 'b'), scalar),
      ),
      { seed: 1, numRuns: 80 },
    );
    const ajv = new Ajv2020({ strict: false });
    for (const x of specs.map((spec) => finish(spec))) {
      const { schema } = paramOf(x);
      const [fits, api] = [ajv.compile(schema), apiOf(echo({ x }))];
      // ArkType and Effect take an array for an object whose keys are all optional.
      const isMeant = (value) => !Array.isArray(value) || schema.type !== 'object';
      const accepted = values.filter(
        (value) => api.safeCall('t.m', { x: value }).ok && isMeant(value),
      );
      expect(accepted).not.toEqual([]);
      expect(accepted.filter((value) => !fits(value))).toEqual([]);
    }
  });
});

describe.each([
  ['Zod 3', released3],
  ['Zod 4', z],
])('what only %s can say', (_, z) => {
  test.each([
    [z.string().trim().max(2), ' ab '],
    [z.string().toLowerCase().regex(/^a$/), 'A'],
    [z.string().regex(/^\d-\d$/), '1-2'],
    [z.number().multipleOf(0.1), 0.3],
    [z.coerce.number(), '5'],
    [z.number().catch(0), 'x'],
    [z.object({ n: z.number().catch(0) }), {}],
    [z.preprocess(Number, z.number()), '5'],
    [z.record(z.string(), z.number().nullable()), { a: null }],
    [z.tuple([z.string()]).rest(z.number()), ['a', 1]],
    [z.object({ a: z.string() }).and(z.object({ b: z.string() })), { a: '', b: '' }],
  ])('the published schema accepts what the spec does (%#)', (x, value) => {
    expect(tryParams({ x }, { x: value }).ok).toBe(true);
    expect(new Ajv2020({ strict: false }).validate(paramOf(x).schema, value)).toBe(true);
  });

  test('a refinement that points at an absent key keeps its message', () => {
    const x = z
      .object({ a: z.string().optional() })
      .refine(() => false, { path: ['a'], message: 'give a or b' });
    expect(messagesOf(tryParams({ x }, { x: {} }))).toEqual(['give a or b']);
  });

  test('a required message is kept', () => {
    const x = z.string(z === released3 ? { required_error: 'name it' } : 'name it');
    expect(tryParams({ x }, {}).error.issues).toEqual([
      { path: ['x'], rule: 'required(1)', message: 'name it' },
    ]);
  });

  test("a secret's message is kept if it does not show the secret", () => {
    expect(messagesOf(trySecret(z.string().trim().min(8, 'too short'), 'o'))).toEqual([
      'too short',
    ]);
  });

  test('a secret that came from a default does not show in a message', () => {
    const x = z
      .object({ key: z.string().default('hunter2') })
      .superRefine(({ key }, context) =>
        context.addIssue({ code: 'custom', message: `bad ${key}` }),
      );
    expect(messagesOf(trySecret(x, {}))).toEqual(['is not valid']);
  });

  test('a computed fallback is neither called nor published', () => {
    const make = vi.fn(() => 'hunter2');
    expect(published(z.string().catch(make))).not.toContain('hunter2');
    expect(make).not.toHaveBeenCalled();
  });

  test('a lazy schema that builds itself anew is described, and seen to transform', () => {
    const tree = () =>
      z.object({ n: z.number().transform((n) => n + 1), next: z.lazy(tree).optional() });
    const method = provide('m')
      .returns(tree())
      .callback(() => ({ n: 1 }));
    expect(apiOf(method, { checkReturns: false }).call('t.m')).toEqual({ n: 2 });
    expect(paramOf(tree()).schema.required).toEqual(['n']);
  });
});

test("Zod 4's default is not mistaken for a value when a function reads another default", () => {
  const inner = z.string().default('hunter2');
  const { isArray } = Array;
  expect(published(z.string().default(() => inner.parse(undefined)))).not.toContain('hunter2');
  expect(published(z.string().prefault(() => 'hunter2'))).not.toContain('hunter2');
  expect(paramOf(z.array(z.string()).default(['a'])).schema.default).toEqual(['a']);
  expect(Array.isArray).toBe(isArray);
});

test('a default around or inside a secret is kept back', () => {
  const around = z.object({ key: z.string().meta({ secret: true }) }).default({ key: 'hunter2' });
  const inside = z.object({ key: z.string().default('hunter2') }).meta({ secret: true });
  expect(published(z.object({ around, inside }))).not.toContain('hunter2');
});

test('a transformation behind v.lazy runs with checks off', () => {
  const spec = v.lazy(() =>
    v.pipe(
      v.number(),
      v.transform((n) => n * 100),
    ),
  );
  const method = provide('m')
    .returns(spec)
    .callback(() => 2);
  expect(apiOf(method, { checkReturns: false }).call('t.m')).toBe(200);
});

describe('a verdict that is not plain never accepts', () => {
  const answering = (answer) => ({
    '~standard': { version: 1, vendor: 'own', validate: () => answer },
  });
  // biome-ignore lint/suspicious/noThenProperty: the thenable is what is tested
  const thenable = answering({ then: (resolve) => resolve({ issues: [{ message: 'no' }] }) });

  test.each([
    ['a thenable', thenable],
    ['no result', answering(false)],
    ['an async ArkType narrow', type({ a: type('string').narrow(async () => false) })],
    ['an async Zod 3 refinement', released3.any().refine(async () => false)],
  ])('%s, in a synchronous method', (_, x) => {
    expect(() => apiOf(echo({ x })).call('t.m', { x: { a: '' } })).toThrow(DefinitionError);
  });

  test('a thenable is awaited by an async method, and an empty list of issues refuses', async () => {
    const api = apiOf(
      provide('m')
        .param('x', thenable)
        .callback(async () => 1),
    );
    expect(messagesOf(await api.safeCall('t.m', { x: 1 }))).toEqual(['no']);
    expect(tryParams({ x: answering({ issues: [] }) }, { x: 1 }).error.status).toBe(400);
  });
});
