import { diffManifests, toManifest, toOpenAPI } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf, echo, tryParams } from '../support/apis.js';

test.each([{ toString: 1 }, [{ toString: 1 }], Object.create(null)].map((key) => [key]))(
  'a key of a map that cannot become text is rejected (%#)',
  (key) => {
    const { error } = tryParams({ x: v.map(v.string(), v.number()) }, { x: new Map([[key, 1]]) });
    expect(error.status).toBe(400);
  },
);

function manifestWith(schema) {
  const manifest = structuredClone(toManifest(apiOf(echo({ x: 'string' }))));
  manifest.topics[0].methods[0].params[0].schema = schema;
  return manifest;
}

test.each([
  (part) => ({ $ref: '#/$defs/a', $defs: { a: part } }),
  (part) => ({ type: 'object', properties: { a: part } }),
  (part) => ({ type: 'array', prefixItems: [part] }),
  (part) => ({ anyOf: [part, { type: 'null' }] }),
  (part) => ({ allOf: [part] }),
])('true and false are read as schemas (%#)', (around) => {
  const levels = (was, now) =>
    diffManifests(manifestWith(around(was)), manifestWith(around(now))).map(({ level }) => level);
  expect(levels({}, true)).toEqual([]);
  expect(levels({ type: 'string' }, true)).toEqual(levels({ type: 'string' }, {}));
  expect(levels({ type: 'string' }, false)).toEqual(levels({ type: 'string' }, { not: {} }));
  expect(toOpenAPI(manifestWith(around(true))).paths).toHaveProperty(['/t/m']);
});
