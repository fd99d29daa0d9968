// What the document tells a client to send is read as meant, and every answer fits the document.
import { type } from 'arktype';
import { Schema } from 'effect';
import fc from 'fast-check';
import { MethodError, provide } from 'mcbain';
import { toManifest, toOpenAPI } from 'mcbain/describe';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { apiOf } from '../../support/apis.js';
import { addressOf, bodyOf, expectListed, fits, schemaOf } from '../../support/by-the-document.js';
import { checkedDocument } from '../../support/openapi.js';
import { served } from '../../support/servers.js';

function siteOf(methods, options = {}) {
  const api = apiOf(methods);
  const handler = createHandler(api, { onError() {}, ...options });
  const send = (path, init) => handler(new Request(`http://localhost${path}`, init));
  return { document: toOpenAPI(toManifest(api)), send };
}

// Each kind is one type, as a spec of valibot and of Zod, with its values as JSON has them.
const kind = (valibot, zod, values) => ({
  valibot,
  zod,
  values,
  [fc.toStringMethod]: () => valibot.type,
});
const piece = fc.constantFrom(...'a 1 é 😀 , & = + % " [ ] { } / ? # true null'.split(' '), ' ');
const text = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''));
const TEXT = kind(v.string(), z.string(), text);
const scalar = fc.constantFrom(
  TEXT,
  kind(v.number(), z.number(), fc.constantFrom(0, -1.5, 42, 1e-7, 2.5e30)),
  kind(v.boolean(), z.boolean(), fc.boolean()),
  kind(v.picklist(['1', 'b']), z.enum(['1', 'b']), fc.constantFrom('1', 'b')),
  kind(v.bigint(), z.bigint(), fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n }).map(String)),
  kind(v.date(), z.date(), fc.constantFrom('2020-02-03T04:05:06.007Z', '1969-12-31T00:00:00.000Z')),
);
const listOf = (one) =>
  kind(v.array(one.valibot), z.array(one.zod), fc.array(one.values, { maxLength: 3 }));
const pairOf = ([a, b]) =>
  kind(v.tuple([a.valibot, b.valibot]), z.tuple([a.zod, b.zod]), fc.tuple(a.values, b.values));
const recordOf = (one) =>
  kind(
    v.record(v.string(), one.valibot),
    z.record(z.string(), one.zod),
    fc.dictionary(fc.constantFrom('k', '$error', 'a b'), one.values, { maxKeys: 2 }),
  );
const objectOf = ([a, b]) =>
  kind(
    v.object({ a: a.valibot, b: v.nullish(b.valibot) }),
    z.object({ a: a.zod, b: b.zod.nullish() }),
    fc.record({ a: a.values, b: fc.option(b.values) }, { requiredKeys: ['a'] }),
  );
const eitherOf = ([a, b]) =>
  kind(v.union([a.valibot, b.valibot]), z.union([a.zod, b.zod]), fc.oneof(a.values, b.values));

function kindsOfDepth(depth) {
  if (depth === 0) return scalar;
  const inner = kindsOfDepth(depth - 1);
  const object = fc.tuple(inner, inner).map(objectOf);
  return fc.oneof(
    scalar,
    object,
    inner.map(listOf),
    inner.map(recordOf),
    fc.tuple(inner, inner).map(pairOf),
    fc.tuple(scalar, object).map(eitherOf),
  );
}

const cases = fc.record({
  one: kindsOfDepth(2),
  library: fc.constantFrom('valibot', 'zod'),
  seed: fc.nat(),
});
const samplesOf = ({ values }, seed) =>
  fc.sample(values, { seed, numRuns: 4 }).map((value) => JSON.parse(JSON.stringify(value)));

/** A multipart form is listed for its files, though it cannot carry a list of lists. */
const canCarry = (type, x) => type !== 'multipart/form-data' || ![x].flat().some(Array.isArray);

test('generated parameters are read as meant, wherever the document puts them', async () => {
  const counts = {};
  const property = fc.asyncProperty(cases, async ({ one, library, seed }) => {
    const method = (name) => provide(name).param('x', one[library]).returns(one[library]);
    const { document, send } = siteOf(
      [
        method('plain').route('GET /query').route('GET /path/{x}').route('POST /body'),
        method('upload').param('file', v.optional(v.file())).route('POST /upload'),
      ].map((builder) => builder.callback(({ x }) => x)),
    );
    async function expectEcho(place, operation, x, ...request) {
      const answer = await expectListed(document, operation, await send(...request));
      expect(JSON.parse(answer), `${place} ${request[0]} ${JSON.stringify(x)}`).toEqual(x);
      counts[place] = (counts[place] ?? 0) + 1;
    }
    for (const x of samplesOf(one, seed))
      for (const [path, { get, post }] of Object.entries(document.paths)) {
        // OpenAPI has no spelling for `null` between brackets.
        const isSpelt = !get?.parameters[0].style || !Object.values(x).includes(null);
        if (get && isSpelt && fits(document, schemaOf(get.parameters[0]), x))
          await expectEcho(path, get, x, addressOf(path, get.parameters, { x }));
        for (const [type, media] of Object.entries(post?.requestBody.content ?? {}))
          if (fits(document, media.schema, { x }) && canCarry(type, x))
            await expectEcho(type, post, x, path, {
              method: 'POST',
              ...bodyOf(type, media, { x }),
            });
      }
  });
  await fc.assert(property, { seed: 25, numRuns: 100, endOnFailure: true });
  expect(Object.keys(counts)).toHaveLength(5);
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(250);
});

test('generated streams fit, with an item that is undefined and an error at the end', async () => {
  const property = fc.asyncProperty(cases, async ({ one, library, seed }) => {
    const item = library === 'zod' ? one.zod.optional() : v.optional(one.valibot);
    const { document, send } = siteOf(
      provide('m')
        .param('items', listOf(one)[library])
        .returns(item)
        .callback(async function* ({ items }) {
          yield* [...items, undefined];
          throw new Error('Torn');
        }),
    );
    const request = bodyOf('application/json', {}, { items: samplesOf(one, seed) });
    const response = await send('/t/m', { method: 'POST', ...request });
    const lines = await expectListed(document, document.paths['/t/m'].post, response);
    expect(lines.trim().split('\n')).toHaveLength(6);
  });
  await fc.assert(property, { seed: 25, numRuns: 40, endOnFailure: true });
});

const csv = new File(['a'], 'a.csv', { type: 'text/csv' });
const effect = Schema.standardSchemaV1;

test.each([
  ['a file with its own type', v.file(), csv, 200],
  ['a file that is not declared', undefined, csv, 200],
  ['nothing, for an unknown result', v.unknown(), undefined, 204],
  ['nothing, for an undefinedable result', v.undefinedable(v.string()), undefined, 204],
  ['nothing, inside a nullable', v.nullable(v.optional(v.string())), undefined, 204],
  ['a key of Zod', z.object({ a: z.string().or(z.undefined()) }), { a: undefined }, 200],
  ['an unknown key of Zod', z.object({ a: z.unknown() }), { a: undefined }, 200],
  ['a transformed key', z.object({ a: z.string().transform(() => {}) }), { a: '' }, 200],
  ['an element of Zod', z.array(z.string().optional()), [undefined], 200],
  ['a value in a map of Zod', z.map(z.string(), z.int().optional()), new Map([['a']]), 200],
  ['an element of Zod 3', z3.tuple([z3.string().optional()]), [undefined], 200],
  ['a key of ArkType', type({ a: 'string | undefined' }), { a: undefined }, 200],
  [
    'a key of Effect',
    effect(Schema.Struct({ a: Schema.UndefinedOr(Schema.String) })),
    { a: undefined },
    200,
  ],
])('the answer is listed for %s', async (_, spec, result, status) => {
  const builder = spec ? provide('m').returns(spec) : provide('m');
  const { document, send } = siteOf(builder.callback(() => result));
  const response = await send('/t/m', { method: 'POST' });
  expect(response.status).toBe(status);
  await expectListed(document, document.paths['/t/m'].post, response);
  expect(JSON.stringify(document)).not.toContain('"~');
});

test('a key that cannot be undefined stays required', () => {
  const spec = z.object({ a: z.string().optional().default('a'), b: z.any(), c: z.null() });
  const method = provide('m').returns(spec);
  const { returns } = toManifest(apiOf(method.callback(() => ({})))).topics[0].methods[0];
  expect(returns.required).toEqual(['a', 'c']);
});

test('an error of context fits beside a declared one of its status', async () => {
  const context = () => {
    throw new MethodError('Unauthorized', { status: 401 });
  };
  const method = provide('m').throws('Expired', { status: 401 });
  const { document, send } = siteOf(
    method.callback(() => 1),
    { context },
  );
  const response = await send('/t/m', { method: 'POST' });
  expect(response.status).toBe(401);
  await expectListed(document, document.paths['/t/m'].post, response);
});

test('a redirect has a Location and no result', async () => {
  const method = provide('m').route('GET /pdf', { status: 302 });
  const { paths } = await checkedDocument(apiOf(method.callback(() => {})));
  const { headers, content } = paths['/pdf'].get.responses[302];
  expect([Object.keys(headers), content]).toEqual([['Location'], undefined]);
});

test.each([
  ['a coerced number', z.coerce.number().default(20), 5, { a: 1 }],
  ['a number with a fallback', v.fallback(v.number(), 1), 5, { a: 1 }],
  ['a string or undefined', v.union([v.string(), v.undefined()]), 'a', 5],
  ['an unknown value', v.unknown(), 'a', 5],
  ['a required list', v.array(v.string()), ['a'], []],
])('a query offers for %s only what it can carry', (_, spec, good, bad) => {
  const method = provide('m').param('x', spec).route('GET /x');
  const { document } = siteOf(method.callback(() => {}));
  const [{ schema }] = document.paths['/x'].get.parameters;
  expect([good, bad].map((value) => fits(document, schema, value))).toEqual([true, false]);
});

test.each(['/api', '/api/v1/'])(
  'under %s, the server and a path make an address',
  async (basePath) => {
    const url = await served(apiOf(provide('m').callback(() => 1)), { basePath });
    const { servers } = await (await fetch(`${url}/openapi.json`)).json();
    expect(new URL(servers[0].url, `${url}/openapi.json`).href).toBe(url);
  },
);
