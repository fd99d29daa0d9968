import { createApi, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { ADAPTERS } from '../../support/servers.js';

const echo = provide('echo')
  .param('any', v.optional(v.any()))
  .param('text', v.nullish(v.string()))
  .param('either', v.optional(v.union([v.string(), v.number()])))
  .param('rows', v.optional(v.array(v.object({ at: v.date(), big: v.bigint() }))))
  .readonly()
  .callback((params, { response }) => {
    response.headers.set('cache-control', 'max-age=60');
    return params;
  });
const save = provide('save').callback(() => 'saved');
const byId = provide('byId')
  .param('id', 'string')
  .route('GET /t/{id}')
  .callback(() => 'a route');
const api = createApi({ name: 'A', topics: { T: topic({ methods: [echo, save, byId] }) } });

describe.each(Object.keys(ADAPTERS))('through %s', async (adapter) => {
  const url = await ADAPTERS[adapter](api, {});
  const client = createClient(url, { native: true });

  test.each([
    {},
    { text: '' },
    { text: null },
    { text: 'null' },
    { text: 'a+b &é#?%\ud800' },
    { either: '5' },
    { either: 5 },
    { any: [[], {}, null, '1', 1] },
    { rows: [{ at: new Date(0), big: 5n }] },
  ])('%o arrives as by POST', async (params) => {
    expect(await client.call('t.echo', params, { get: true })).toEqual(params);
  });

  test('the answer may be cached', async () => {
    let caching = '';
    const onResponse = ({ headers }) => {
      caching = headers.get('cache-control');
    };
    await client.call('t.echo', {}, { get: true, onResponse });
    expect(caching).toBe('max-age=60');
  });

  test.each([
    ['t.save', {}, 405, 'get needs a method that is .readonly()'],
    ['t.ecko', {}, 404, 'a method named ecko'],
    ['t.echo', { text: 5 }, 400, 'Parameters failed validation'],
  ])('%s with %o is refused', async (name, params, status, text) => {
    const { error } = await client.safeCall(name, params, { get: true });
    expect([error.status, error.message]).toEqual([status, expect.stringContaining(text)]);
  });
});
