import { provide } from 'mcbain';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import conduit from '../../../examples/conduit/index.js';
import fileTool from '../../../examples/file-tool/index.js';
import library from '../../../examples/library/index.js';
import myApi from '../../../examples/my-api/index.js';
import { apiOf, echo } from '../../support/apis.js';
import { checkedDocument, lintErrors } from '../../support/openapi.js';
import served from '../../support/served-api.js';

const idsOf = ({ paths }) =>
  Object.values(paths).flatMap((item) => Object.values(item).map(({ operationId }) => operationId));
const method = (name) =>
  provide(name)
    .readonly()
    .callback(() => 1);

test.each([myApi, library, fileTool, conduit, served])(
  'Redocly finds no error in $name',
  async (api) => {
    expect(idsOf(await checkedDocument(api)).length).toBeGreaterThan(0);
  },
);

test('the linter does find errors', async () => {
  const { servers, ...broken } = await checkedDocument(myApi);
  expect(await lintErrors(broken)).toEqual([expect.stringContaining('no-empty-servers')]);
});

test.each([
  [undefined, '/'],
  ['https://a.test/api/', 'https://a.test/api'],
])('the server for %s is %s', async (url, listed) => {
  expect((await checkedDocument(myApi, { url })).servers).toEqual([{ url: listed }]);
});

test('ids are unique and fit in a URL', async () => {
  const api = apiOf(['café', 'cafe', '合'].map(method));
  expect(idsOf(await checkedDocument(api)).join(' ')).toBe(
    't.cafe t.cafe.get t.cafe_2 t.cafe.get_2 t._u5408 t._u5408.get',
  );
});

test("an author's own metadata becomes an extension", async () => {
  const { paths } = await checkedDocument(apiOf(echo({ x: z.string().meta({ widget: 'area' }) })));
  expect(paths['/t/m'].post.requestBody.content['application/json'].schema.properties.x).toEqual({
    type: 'string',
    'x-widget': 'area',
  });
});

test('awkward specs pass', async () => {
  const specs = {
    mixed: v.picklist(['a', 1]),
    choice: { one_of: ['a', 'b'] },
    never: v.optional(v.never()),
    map: v.map(v.date(), v.set(v.bigint())),
    pair: v.strictTuple([v.string(), v.nullish(v.blob())]),
    fallback: v.fallback(v.pipe(v.string(), v.title('../a b#')), 'x'),
    proto: v.pipe(v.object({ type: v.string() }), v.title('__proto__')),
    later: v.pipe(v.string(), v.transform(Number), v.pipe(v.number(), v.title('Число'))),
  };
  const { components } = await checkedDocument(apiOf(echo(specs)));
  expect(Object.keys(components.schemas)).toEqual(expect.arrayContaining(['.._a_b_', '__proto__']));
});
