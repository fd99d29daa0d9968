import { callMethod, createApi, DefinitionError, middleware, provide, topic } from 'mcbain';
import { toManifest } from 'mcbain/describe';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';

const noting = (seen, name, about = {}) =>
  middleware(about, (call, next) => {
    seen.push(`${name} ${call.method}`);
    return next({ context: { [name]: true } });
  });

test('guards run in order after all middleware, and get what the callback gets', async () => {
  const seen = [];
  const method = provide('m')
    .param('id', v.pipe(v.string(), v.transform(Number)))
    .guard(noting(seen, 'first'))
    .use(noting(seen, 'use'))
    .guard((call, next) => seen.push(call.params) && next())
    .param('later', { default: 1 })
    .callback((params) => params);
  expect(await callMethod(method, { id: '5' })).toBe(seen.pop());
  expect(seen).toEqual(['use m', 'first m']);
});

test('a guard makes a refusal a rejection, and what it returns is checked', async () => {
  const method = provide('m')
    .param('n', 'integer')
    .returns('string')
    .guard(({ params }) => params.n)
    .callback(() => '');
  await expect(callMethod(method, {})).rejects.toMatchObject({ code: 'BadRequest' });
  await expect(callMethod(method, { n: 1 })).rejects.toMatchObject({ code: 'BadResult' });
});

test('a guard may retry, after the failed attempt is rolled back', async () => {
  const seen = [];
  const revert = provide('revert').callback(() => void seen.push('reverted'));
  const method = provide('m')
    .undoable()
    .guard((_, next) => next().catch(() => next()))
    .callback(async (_, { onUndo }) => {
      await onUndo(revert);
      if (seen.push('changed') === 1) throw new Error('Deadlock');
    });
  await callMethod(method);
  expect(seen).toEqual(['changed', 'reverted', 'changed']);
});

test("a guard's errors, security and headers are the method's", () => {
  const guard = middleware(
    {
      throws: { Forbidden: { status: 403 } },
      security: { key: { type: 'http', scheme: 'bearer' } },
      headers: { 'X-Org': 'string', 'X-Trace': { max_length: 9, description: 'Why.' } },
    },
    (_, next) => next(),
  );
  const looser = middleware({ headers: { 'x-org': { string: true } } }, (_, next) => next());
  const api = apiOf(
    provide('m')
      .guard(guard)
      .guard(looser)
      .timeout(5)
      .internal()
      .callback(() => 1),
  );
  expect(toManifest(api).topics[0].methods[0]).toMatchObject({
    async: true,
    middleware: 2,
    timeout: 5,
    internal: true,
    errors: [{ code: 'Timeout', status: 504 }, { code: 'Forbidden' }],
    security: [{ schemes: ['key'] }],
    headers: [
      { name: 'X-Org', required: true, schema: { type: 'string' } },
      { name: 'X-Trace', required: false, description: 'Why.' },
    ],
  });
});

test.each([
  [() => provide('m').guard('admin'), 'a guard must be a function'],
  [() => middleware({ runs: 'twice' }, () => {}), "runs must be 'once' or 'each'"],
  [() => middleware({ headers: { 'X Y': 'string' } }, () => {}), 'is not the name of a header'],
  [() => middleware({ headers: { X: 'strng' } }, () => {}), 'unknown type name strng'],
  ...[0, -1, Number.NaN, 2 ** 31, '5'].map((ms) => [
    () => provide('m').timeout(ms),
    'milliseconds',
  ]),
])('a mistake is refused when it is declared: %#', (declare, message) => {
  expect(declare).toThrow(DefinitionError);
  expect(declare).toThrow(message);
});

describe('a sibling call passes', () => {
  const attach = {
    'the API': (layer, methods) => apiOf(methods(provide.base()), { use: [layer] }),
    'a topic': (layer, methods) =>
      createApi({
        name: 'A',
        topics: { T: topic({ use: [layer], methods: methods(provide.base()) }) },
      }),
    'each method': (layer, methods) => apiOf(methods(provide.base().use(layer))),
    'a guard': (layer, methods) => apiOf(methods(provide.base().guard(layer))),
  };

  test.each([
    ['the API', undefined, 1],
    ['a topic', undefined, 1],
    ['each method', undefined, 2],
    ['a guard', undefined, 2],
    ...Object.keys(attach).flatMap((place) => [
      [place, 'once', 1],
      [place, 'each', 2],
    ]),
  ])('middleware of %s with runs: %s, so it runs %i times', async (place, runs, times) => {
    const seen = [];
    const api = attach[place](noting(seen, 'passed', { runs }), (base) => [
      base.provide('outer').callback((_, { call }) => call('t.inner')),
      base.provide('inner').callback((_, { context }) => context.passed),
    ]);
    expect(await api.call('t.outer')).toBe(true);
    expect(seen).toEqual(['passed t.outer', 'passed t.inner'].slice(0, times));
  });

  test('middleware that runs once, if its caller has not', async () => {
    const seen = [];
    const inner = provide('inner')
      .guard(noting(seen, 'admin', { runs: 'once' }))
      .callback(() => 1);
    await callMethod(
      provide('m').callback(async (_, { call }) => [await call(inner), await call(inner)]),
    );
    expect(seen).toEqual(['admin inner', 'admin inner']);
  });
});

describe('completion', () => {
  async function complete(params, key = 'file') {
    const guard = vi.fn((call, next) => (call.params.org === 'own' ? next() : undefined));
    const completer = (_, { org }) => [`${org}.txt`];
    const method = provide('m')
      .param('org', v.pipe(v.string(), v.trim()), { complete: completer })
      .guard(guard)
      .param('file', 'string', { complete: completer })
      .param('size', 'integer')
      .callback(() => 1);
    const response = await createHandler(apiOf(method))(
      new Request('http://localhost/complete.json', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ method: 't.m', keys: [key], word: '', params }),
      }),
    );
    expect(response.status).toBe(200);
    return [
      (await response.text()).match(/\w+\.txt/g),
      guard.mock.calls.map(([call]) => call.params),
    ];
  }

  test('passes the guards with the validated parameters that were declared before them', async () => {
    expect(await complete({ org: ' own ', size: 'wrong' })).toEqual([
      ['own.txt'],
      [{ org: 'own' }],
    ]);
    expect(await complete({ org: 'other' })).toEqual([null, [{ org: 'other' }]]);
  });

  test('suggests nothing, and runs no guard, until those are valid', async () => {
    expect(await complete({ org: 5 })).toEqual([null, []]);
    expect(await complete({}, 'org')).toEqual([null, []]);
  });
});
