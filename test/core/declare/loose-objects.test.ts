import { type } from 'arktype';
import { provide } from 'mcbain';
import { diffManifests, toManifest, toOpenAPI } from 'mcbain/describe';
import { createEndpoint } from 'mcbain/endpoint';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { apiOf } from '../../support/apis.js';

const taking = (spec, more = (builder) => builder, options = {}) =>
  apiOf(
    more(provide('m').params(spec)).callback((params) => params),
    options,
  );
const EVENT = { id: 'a', live: true };

test.each(
  [
    v.looseObject({ id: v.string() }),
    v.objectWithRest({ id: v.string() }, v.boolean()),
    v.pipe(
      v.looseObject({ id: v.string() }),
      v.check((event) => event.live === true),
    ),
    z.looseObject({ id: z.string() }),
    z
      .looseObject({ id: z.string() })
      .refine((event) => event.live)
      .readonly(),
    z.object({ id: z.string() }).catchall(z.boolean()),
    z3.object({ id: z3.string() }).passthrough(),
    z3.object({ id: z3.string() }).catchall(z3.boolean()).refine(Boolean),
    type({ id: 'string', '[string]': 'unknown' }),
  ].map((spec) => [spec]),
)('a loose object keeps other parameters (%#)', (spec) => {
  expect(taking(spec).call('t.m', EVENT)).toEqual(EVENT);
  expect(taking(spec, undefined, { unknownParams: 'strip' }).call('t.m', EVENT)).toEqual(EVENT);
  expect(toManifest(taking(spec)).topics[0].methods[0].otherParams).toBeDefined();
});

test.each(
  [
    v.object({ id: v.string() }),
    z.object({ id: z.string() }),
    z.strictObject({ id: z.string() }),
    z3.object({ id: z3.string() }),
    type({ id: 'string' }),
  ].map((spec) => [spec]),
)('any other object refuses them (%#)', (spec) => {
  expect(taking(spec).safeCall('t.m', EVENT).error.rejects).toEqual({ live: ['unknown(1)'] });
});

const Counts = z.object({ id: z.string() }).catchall(z.number());

test('the spec of the other keys checks them, and not the parameters declared beside it', () => {
  const api = taking(Counts, (builder) =>
    builder.param('note', 'string').signature((s) => s.param('on', 'boolean').set('by', 'on')),
  );
  const params = { id: 'a', note: 'b', on: true, cups: 2 };
  expect(api.call('t.m', params)).toEqual({ ...params, by: 'on' });
  expect(Object.keys(api.safeCall('t.m', { ...params, cups: 'x' }).error.rejects)).toEqual([
    'cups',
  ]);
});

test('other parameters are decoded by their spec', async () => {
  const endpoint = createEndpoint(taking(Counts), { transport: 'test' });
  const reply = await endpoint.invoke({
    method: 't.m',
    params: new URLSearchParams('id=1&cups=2'),
  });
  expect(JSON.parse(reply.json)).toEqual({ id: '1', cups: 2 });
});

test('OpenAPI and a diff know of them', () => {
  const loose = toManifest(taking(Counts));
  const { content } = toOpenAPI(loose).paths['/t/m'].post.requestBody;
  expect(content['application/json'].schema.additionalProperties).toMatchObject({ type: 'number' });
  expect(diffManifests(loose, toManifest(taking(z.object({ id: z.string() }))))).toContainEqual(
    expect.objectContaining({
      level: 'breaking',
      message: 'no longer takes parameters of any name',
    }),
  );
});
