import { BadRequest, BadResult, DefinitionError, MethodError, provide } from 'mcbain';
import { renderText, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { apiOf, thrownBy } from '../../support/apis.js';
import { shell } from '../../support/projects.js';

test('the library example authenticates, and handles a declared error', async () => {
  const { stdout } = await shell('node_modules/.bin/jiti examples/library/main.ts');
  expect(stdout).toBe('You have Dubliners.\nAsk first for it.\n401: Sign in first.\n');
});

describe('declared errors', () => {
  const failing = provide('m').throws('Gone', {
    status: 410,
    description: 'It is gone.',
    data: 'integer',
  });
  const failWith = (...args) =>
    thrownBy(() => apiOf(failing.callback((_, { fail }) => fail(...args))).call('t.m'));

  test('carry their status and data', () => {
    expect(failWith('Gone', 3)).toBeInstanceOf(MethodError);
    expect(failWith('Gone', 3)).toMatchObject({
      code: 'Gone',
      status: 410,
      message: 'It is gone.',
      data: 3,
    });
  });

  test('are held to their declaration', () => {
    expect(failWith('Gone', 'x')).toBeInstanceOf(BadResult);
    expect(failWith('Other')).toBeInstanceOf(DefinitionError);
    expect(() => failing.throws('NotFound', { status: 404, description: '' })).toThrow(
      "mcbain's own errors",
    );
    expect(() => failing.throws('Fine', { status: 200, description: '' })).toThrow(
      'from 400 to 599',
    );
  });
});

describe('signatures', () => {
  const method = provide('m')
    .param('common', { default: 1 })
    .signature((s) =>
      s.param('id', { integer: true, required: true, min_value: 1 }).set('by', 'id'),
    )
    .signature((s) => s.param('id', 'string').set('by', 'slug'))
    .signature((s) =>
      s.param('first', 'string').param('last', v.pipeAsync(v.string())).set('by', 'name'),
    )
    .callback((params) => params);

  test.each([
    [{ id: 1 }, { common: 1, id: 1, by: 'id' }],
    [
      { id: 'a', common: 2, first: undefined },
      { common: 2, id: 'a', by: 'slug' },
    ],
    [
      { first: 'a', last: 'b' },
      { common: 1, first: 'a', last: 'b', by: 'name' },
    ],
  ])('%j fits', (params, value) =>
    expect(apiOf(method).call('t.m', params)).resolves.toEqual(value),
  );

  test.each([
    [{ id: 0 }, { id: ['min_value(1)'] }],
    [{ first: 'a' }, { last: ['required(1)'] }],
    [{ id: 1, by: 'name' }, { by: ['forbidden(1)'] }],
    [{ id: 1, last: 'b' }, { last: ['unknown(1)'] }],
    [null, { _self: ['hash(1)'] }],
  ])(
    '%j gets the rejects of the closest, even where unknown keys are kept',
    async (params, rejects) => {
      expect(
        (await apiOf(method, { unknownParams: 'keep' }).safeCall('t.m', params)).error.rejects,
      ).toEqual(rejects);
    },
  );

  test('cannot set a parameter', () => {
    expect(() =>
      provide('m')
        .param('a', 'any')
        .signature((s) => s.set('a', 1))
        .callback(() => {}),
    ).toThrow('already a parameter');
  });
});

describe('relations', () => {
  const base = provide('m').param('a', { default: 1 }).param('b', { integer: true });
  test.each([
    ['exclusive', { a: 1, b: 0 }, ['exclusive(a, b)']],
    ['exclusive', { a: null, b: 1 }, undefined],
    ['together', { b: 1 }, ['together(a, b)']],
    ['together', {}, undefined],
    ['atLeastOne', {}, ['at_least_one(a, b)']],
    ['atLeastOne', { b: 0 }, undefined],
  ])('%s with %j', (relation, params, rejects) => {
    const api = apiOf(base[relation]('a', 'b').callback(() => {}));
    expect(api.safeCall('t.m', params).error?.rejects._self).toEqual(rejects);
  });

  test('a check sees only valid output', () => {
    const api = apiOf(base.check(({ a, b }) => a < b, 'a must be below b').callback(() => {}));
    expect(api.safeCall('t.m', { b: 2 }).ok).toBe(true);
    expect(api.safeCall('t.m', { b: 1 }).error.issues).toEqual([
      { path: [], rule: 'validate', message: 'a must be below b' },
    ]);
    expect(api.safeCall('t.m', { b: 'x' }).error.rejects).toEqual({ b: ['integer(1)'] });
  });

  test('name real parameters', () => {
    expect(() => base.exclusive('a', 'c').callback(() => {})).toThrow(
      'names c, which is not a parameter',
    );
  });
});

describe('a stream', () => {
  function stream(items, options) {
    const events = [];
    const method = provide('m')
      .returns('integer')
      .callback(async function* () {
        try {
          for (const item of items) {
            events.push('pull');
            yield await item;
          }
        } finally {
          events.push('close');
        }
      });
    return { events, items: apiOf(method).call('t.m', {}, options) };
  }

  test('is pulled lazily, and closed by a bad item', async () => {
    const { events, items } = stream([1, 'x', 3]);
    expect(events).toEqual([]);
    expect([(await items.next()).value, events]).toEqual([1, ['pull']]);
    await expect(items.next()).rejects.toThrow('An item of t.m failed validation');
    expect(events).toEqual(['pull', 'pull', 'close']);
  });

  test('is closed by an abort while no one pulls', async () => {
    const controller = new AbortController();
    const { events, items } = stream([1, 2], { signal: controller.signal });
    await items.next();
    controller.abort('stop');
    await vi.waitFor(() => expect(events).toEqual(['pull', 'close']), 20_000);
    await expect(items.next()).rejects.toBe('stop');
  });

  test('stops waiting at an abort', async () => {
    const controller = new AbortController();
    const pending = stream([new Promise(() => {})], { signal: controller.signal }).items.next();
    controller.abort('stop');
    await expect(pending).rejects.toBe('stop');
  });
});

test('checkReturns: false skips result checks, but not transformations or parameters', () => {
  const api = apiOf(
    [
      provide('m')
        .param('x', 'string')
        .returns('integer')
        .callback(({ x }) => x),
      provide('n')
        .returns(v.pipe(v.number(), v.transform(String)))
        .callback(() => 1),
    ],
    { checkReturns: false },
  );
  expect([api.call('t.m', { x: 'a' }), api.call('t.n')]).toEqual(['a', '1']);
  expect(() => api.call('t.m', { x: 1 })).toThrow(BadRequest);
});

test('a dry run never reaches a method that has not promised one, even as a sibling', () => {
  const callback = vi.fn();
  const api = apiOf([
    provide('real').callback(callback),
    provide('dry')
      .dryRun()
      .callback((_, call) => call.dryRun),
    provide('read')
      .readonly()
      .callback((_, { call }) => call('t.real')),
  ]);
  const dryRun = (name) => api.call(name, {}, { dryRun: true });
  expect(dryRun('t.dry')).toBe(true);
  for (const name of ['t.real', 't.read'])
    expect(() => dryRun(name)).toThrow('Method t.real does not support a dry run');
  expect(callback).not.toHaveBeenCalled();
});

test('log and progress reach a caller who listens', () => {
  const api = apiOf(
    provide('m').callback((_, { log, progress }) => {
      log.warn('careful');
      log.debug('unheard');
      progress({ done: 1 });
    }),
  );
  const heard = vi.fn();
  api.call('t.m');
  api.call('t.m', {}, { log: { warn: heard }, progress: heard });
  expect(heard.mock.calls).toEqual([['careful'], [{ done: 1 }]]);
});

test('the manual shows the whole contract', () => {
  const method = provide('m')
    .deprecated('Use n.')
    .signature((s) => s.param('a', { string: true }).param('b', { string: true }).set('mode', 'x'))
    .exclusive('a', 'b')
    .check(() => true, 'a must be free')
    .returns(['string', 'integer'])
    .throws('Gone', { status: 410, description: 'It is gone.', data: 'date' })
    .use((_, next) => next())
    .readonly()
    .tags('old', 'slow')
    .meta({ owner: 'core', hook: () => {} })
    .callback(async function* () {});
  expect(renderText(toManifest(apiOf(method)), { target: 'T.m' })).toMatchInlineSnapshot(`
    "Test.T.m

    Deprecated: Use n.
    Signature 1: sets mode to x
      a: optional, string
      b: optional, string
    Rule: give at most one of a, b
    Rule: a must be free
    Return type: stream of [string, integer]
    Errors:
      Gone: status 410, data: date
        It is gone.
    Marks: read-only, runs behind middleware
    Tags: old, slow
    Meta:
      owner: core
    "
  `);
});
