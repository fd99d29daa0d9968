import { provide } from 'mcbain';
import { renderText, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import myApi from '../../examples/my-api/index.js';
import { apiOf, echo } from '../support/apis.js';

const methodOf = (method) => toManifest(apiOf(method)).topics[0].methods[0];
const schemaOf = (x) => methodOf(echo({ x })).params[0].schema;

test('the manifest is plain, versioned JSON', () => {
  const manifest = toManifest(myApi);
  expect(JSON.parse(JSON.stringify(manifest))).toStrictEqual(manifest);
  expect(manifest).toMatchObject({ manifestVersion: 1, name: 'MyAPI', separator: '.' });
  expect(manifest.topics[0].methods[0].params[0]).toEqual({
    name: 'one',
    required: true,
    schema: { type: 'integer' },
  });
});

const Tree = v.object({ children: v.array(v.lazy(() => Tree)) });
const rules = (...names) => names.map((rule) => expect.objectContaining({ rule }));

test.each([
  [
    { length_between: [3, 9], min_length: 4 },
    { type: 'string', minLength: 4, maxLength: 9, 'x-nullish': true },
  ],
  [
    { values: 'string', max_length: 2 },
    { type: 'array', items: { type: 'string' }, maxItems: 2, 'x-nullish': true },
  ],
  [
    { integer: true, value_between: [1, 5], default: 2 },
    { type: 'integer', minimum: 1, maximum: 5, default: 2, 'x-nullish': true },
  ],
  [
    { min_digits: 1, matches: /a/i },
    { type: 'string', 'x-rules': rules('matches(/a/i)', 'min_digits(1)'), 'x-nullish': true },
  ],
  [
    v.pipe(v.string(), v.regex(/a/), v.regex(/b/)),
    { type: 'string', pattern: 'a', 'x-rules': rules('matches(/b/)') },
  ],
  [
    v.pipe(v.string(), v.transform(Number), v.minValue(1)),
    { type: 'string', 'x-rules': rules('transform(1)', 'min_value(1)') },
  ],
  [
    v.optional(v.bigint(), 5n),
    { type: 'string', pattern: '^-?\\d+$', 'x-type': 'bigint', default: '5' },
  ],
  [v.date(), { type: 'string', format: 'date-time', 'x-type': 'date' }],
  [v.nullable(v.string()), { anyOf: [{ type: 'string' }, { type: 'null' }] }],
  [
    v.optional(v.nullable(v.string(), 'for null')),
    { anyOf: [{ type: 'string' }, { type: 'null' }] },
  ],
  [v.function(), { 'x-type': 'function' }],
  [
    v.lazy(() => Tree),
    {
      $ref: '#/$defs/shape1',
      $defs: { shape1: expect.objectContaining({ required: ['children'] }) },
    },
  ],
])('schema %#', (spec, schema) => expect(schemaOf(spec)).toEqual(schema));

test('a default function is not called', () => {
  const now = vi.fn(() => 1);
  expect(schemaOf(v.optional(v.number(), now))).toEqual({
    type: 'number',
    'x-default': 'computed',
  });
  expect(now).not.toHaveBeenCalled();
});

test('the default of a secret is kept back', () => {
  const key = v.pipe(v.optional(v.string(), 'hunter2'), v.metadata({ secret: true }));
  const method = provide('m')
    .param('token', { default: 'hunter2' }, { secret: true })
    .param('login', v.optional(v.object({ key }), { key: 'hunter2' }))
    .callback(() => {});
  expect(JSON.stringify(methodOf(method))).not.toContain('hunter2');
});

test('no spec makes the manifest or the manual throw', () => {
  const endless = () => v.object({ next: v.lazy(() => endless()) });
  const specs = [
    endless(),
    v.lazy((input) => input.schema),
    v.lazyAsync(async () => v.string()),
    v.literal(Symbol('s')),
    v.picklist([1n, 2n]),
    v.map(v.date(), v.set(v.symbol())),
    v.instance(URL),
    v.intersect([Tree, v.looseObject({})]),
    v.optional(v.number(), Number.POSITIVE_INFINITY),
    v.pipe(v.date(), v.minValue(new Date(0)), v.metadata({ self: globalThis })),
  ];
  const manifest = toManifest(
    apiOf(
      specs.map((spec, index) =>
        provide(`m${index}`)
          .param('x', spec)
          .returns(spec)
          .callback(() => {}),
      ),
    ),
  );
  expect(JSON.parse(JSON.stringify(manifest))).toStrictEqual(manifest);
  expect(renderText(manifest, { target: 'T' }).match(/\* m\d/g)).toHaveLength(specs.length);
});

test("metadata of the author's own is not taken for options", () => {
  const spec = v.pipe(
    v.string(),
    v.metadata({ source: 'database', position: 'top', aliases: ['a b'], complete: true }),
  );
  expect(toManifest(apiOf(echo({ x: spec }))).topics[0].methods[0].params).toEqual([
    { name: 'x', required: true, schema: { type: 'string' } },
  ]);
});
