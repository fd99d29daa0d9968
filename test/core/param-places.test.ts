import { describe, expect, test } from 'vitest';
import { createApi, provide, topic } from '../../src/index.js';
import { readManifest } from '../../src/manifest/read-manifest.js';
import { toManifest } from '../../src/manifest/to-manifest.js';

const declare = (route, places) =>
  provide('m')
    .params(
      Object.fromEntries(Object.keys(places).map((name) => [name, 'string' as const])),
      places,
    )
    .route(route)
    .callback(() => {});

describe('the place of a parameter', () => {
  test.each([
    ['POST /a', { a: { header: true } }, /header must be a string/],
    ['POST /a', { a: { query: 'a' } }, /query must be/],
    ['POST /a', { a: { header: 'X Y' } }, '"X Y" cannot be the name of a header'],
    ['POST /a', { a: { cookie: '' } }, '"" cannot be the name of a cookie'],
    ['POST /a', { a: { header: 'A', body: true } }, 'both the header and the body'],
    ['POST /a', { a: { header: 'A' }, b: { header: 'a' } }, 'a and b both take the header a'],
    ['POST /a', { a: { body: true }, b: { body: true } }, 'a and b both take the body'],
    ['POST /{a}', { a: { query: true } }, 'a is in its path, so it cannot have the option query'],
    ['GET /a', { a: { body: true } }, 'a GET has no body for a'],
    ['PUT /a', { a: { body: true }, b: {} }, 'a takes the whole body, so put b in the path'],
  ])('%s with %j is refused', (route, params, message) => {
    expect(() => declare(route, params)).toThrow(message);
  });

  test('is the same in every signature', () => {
    const method = provide('m')
      .signature((one) => one.param('a', 'string', { header: 'A' }))
      .signature((one) => one.param('a', 'integer'))
      .route('POST /a');
    expect(() => method.callback(() => {})).toThrow('a must come from the same place');
  });

  test('is in the manifest, and is checked when that is read', () => {
    const places = {
      a: { header: 'X-A' },
      b: { cookie: 'b' },
      c: { query: true },
      d: { body: true },
    };
    const methods = [declare('POST /a', places)];
    const manifest = toManifest(createApi({ name: 'A', topics: { T: topic({ methods }) } }));
    const read = (text) => readManifest(JSON.parse(text), 'a.json');
    const text = JSON.stringify(manifest);
    expect(read(text).topics[0]?.methods[0]?.params).toMatchObject(Object.values(places));
    expect(() => read(text.replace('X-A', 'X\\nA'))).toThrow(/header/);
  });
});
