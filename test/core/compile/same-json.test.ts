import fc from 'fast-check';
import { provide } from 'mcbain';
import { createEndpoint } from 'mcbain/endpoint';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { compileJson, jsonProgramOf } from '../../../src/core/compile/emit-json.js';
import { objectNode, toNode } from '../../../src/core/specs/to-node.js';
import { interpret } from '../../../src/core/validate/validator.js';
import { isoOf } from '../../../src/core/values/iso-date.js';
import { jsonOf } from '../../../src/endpoint/output/json.js';
import { stringify } from '../../../src/manifest/values/encode.js';
import { apiOf } from '../../support/apis.js';
import { params } from './arbitraries.js';

const outcomeOf = (write) => {
  try {
    return write();
  } catch (error) {
    return error.constructor;
  }
};

function expectSameJson(node, value) {
  const expected = outcomeOf(() => stringify(value));
  expect(outcomeOf(() => jsonOf(value, false, compileJson(node)))).toBe(expected);
  expect(outcomeOf(() => jsonOf(value))).toBe(expected);
  expect(
    outcomeOf(() => stringify(value)),
    'the value afterwards',
  ).toBe(expected);
}

test('the generated code gives the same JSON as the replacer, for values that fit a spec or not', () => {
  let generated = 0;
  fc.assert(
    fc.property(params, fc.nat(), ({ specs, values }, seed) => {
      const node = objectNode(Object.entries(specs), { unknown: 'strip' });
      if (jsonProgramOf(node)) generated++;
      for (const value of fc.sample(values, { seed, numRuns: 6 })) {
        expectSameJson(node, value);
        expectSameJson(node, interpret(node)(value).value);
      }
    }),
    { seed: 7, numRuns: 600 },
  );
  expect(generated).toBeGreaterThan(400);
});

const ROWS = {
  valibot: v.array(
    v.object({
      at: v.date(),
      tags: v.array(v.string()),
      by: v.nullable(v.object({ on: v.array(v.date()) })),
    }),
  ),
  Zod: z.array(
    z.object({
      at: z.date(),
      tags: z.array(z.string()),
      by: z.object({ on: z.array(z.date()) }).nullable(),
    }),
  ),
  rules: {
    values: {
      keys: { at: 'date', tags: { values: 'string' }, by: { keys: { on: { values: 'date' } } } },
    },
  },
};

test.each(Object.entries(ROWS))(
  'so it does wherever rows of %s were changed after their check',
  (_, spec) => {
    const node = toNode(spec, { unknown: 'strip' });
    expect(String(jsonProgramOf(node))).toContain('"on"');
    const odd = fc.oneof(
      fc.anything({
        withBigInt: true,
        withDate: true,
        withMap: true,
        withSet: true,
        withTypedArray: true,
        withBoxedValues: true,
        withNullPrototype: true,
        withSparseArray: true,
      }),
      fc.constantFrom(() => 'shown', { toJSON: () => 1n }, new Date(Number.NaN), [].values()),
    );
    const keys = fc.constantFrom('at', 'tags', 'by', 'on', 0, 2, 'more', 'toJSON', '__proto__');
    fc.assert(
      fc.property(fc.date(), fc.nat(5), keys, odd, (date, place, key, value) => {
        const row = { at: new Date(date), tags: ['a'], by: { on: [date] } };
        const rows = [row];
        const target = [rows, row, row.tags, row.by, row.by.on, row.at][place];
        Object.defineProperty(target, key, {
          value,
          enumerable: true,
          writable: true,
          configurable: true,
        });
        expectSameJson(node, rows);
      }),
      { seed: 7, numRuns: 1500 },
    );
  },
);

test('a date is written as toJSON writes it', () => {
  const days = Array.from(
    { length: 146_097 + 400 },
    (_, day) => new Date(day * 86_400_000 - (day % 2)),
  );
  const others = fc.sample(fc.date({ min: new Date(-1e13), max: new Date(3e14) }), {
    seed: 7,
    numRuns: 20_000,
  });
  expect([...days, ...others].filter((date) => isoOf(date) !== date.toJSON())).toEqual([]);
});

test('what middleware adds to a checked result is sent', async () => {
  const method = provide('m')
    .returns(v.object({ at: v.date() }))
    .use(async (_, next) => Object.assign(await next(), { seen: new Set([1n]) }))
    .callback(() => ({ at: new Date(0), hash: 'x' }));
  const { json } = await createEndpoint(apiOf(method), { transport: 'queue' }).invoke({
    method: 't.m',
  });
  expect(json).toBe('{"at":"1970-01-01T00:00:00.000Z","seen":["1"]}');
});
