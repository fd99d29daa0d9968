import { provide } from 'mcbain';
import { createHandler } from 'mcbain/http';
import { hashFromJson } from 'mcbain/schemas';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';

const nested = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
const parsed = v.pipe(v.string(), v.parseJson());
const later = v.checkAsync(async () => true);

describe.each([
  ['hashFromJson', hashFromJson()],
  ['v.parseJson', parsed],
  ['v.transform(JSON.parse)', v.pipe(v.string(), v.transform(JSON.parse))],
  ['v.parseJson behind a wrapper', v.message(v.pipe(v.string(), v.parseJson()), 'no')],
  ['v.parseJson in an async pipe', v.pipeAsync(v.string(), later, v.parseJson())],
])('%s', (_, spec) => {
  const pause = async (_, next) => next(await undefined);
  const api = apiOf(
    provide('m')
      .use(pause)
      .undoable()
      .param('x', spec)
      .callback(() => 1),
  );

  test('is held to 256 levels in code', async () => {
    const rejects = async (depth) =>
      (await api.safeCall('t.m', { x: nested(depth) })).error?.rejects;
    expect(await rejects(256)).toBeUndefined();
    expect(await rejects(257)).toEqual({ x: { _self: ['max_depth(256)'] } });
    expect(await rejects(100_000)).toEqual({ x: { _self: ['max_depth(256)'] } });
  });

  test.each([
    [undefined, 64],
    [{ nesting: 5 }, 5],
  ])('is held to the limits %j over HTTP', async (limits, most) => {
    const handle = createHandler(api, { limits });
    const post = (depth) =>
      handle(
        new Request('http://localhost/t/m', {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify({ x: nested(depth) }),
        }),
      );
    const [within, beyond] = await Promise.all([post(most), post(most + 1)]);
    expect([within.status, beyond.status]).toEqual([200, 400]);
    expect(await beyond.text()).toContain(`more than ${most} levels deep`);
  });
});

test('hashFromJson has the limit in v.parse too', () => {
  expect(v.is(hashFromJson(), nested(256))).toBe(true);
  expect(v.is(hashFromJson(), nested(257))).toBe(false);
});
