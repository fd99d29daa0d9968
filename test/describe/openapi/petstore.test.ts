import { createHandler } from 'mcbain/http';
import { expect, test } from 'vitest';
import { checkedDocument } from '../../support/openapi.js';
import petstore from '../../support/petstore.js';

const { paths } = await checkedDocument(petstore);
const operations = Object.entries(paths).flatMap(([path, item]) =>
  Object.entries(item).map(([verb, operation]) => ({ ...operation, verb, path })),
);

test('all 19 operations have their parameters in the right places', () => {
  const lines = operations.map(({ verb, path, parameters = [], requestBody }) =>
    [
      verb,
      path,
      ...parameters.map((one) => `${one.in}:${one.name}`),
      ...Object.keys(requestBody?.content ?? {}),
    ].join(' '),
  );
  expect(lines.sort()).toEqual([
    'delete /pet/{petId} path:petId header:api_key',
    'delete /store/order/{orderId} path:orderId',
    'delete /user/{username} path:username',
    'get /pet/findByStatus query:status',
    'get /pet/findByTags query:tags',
    'get /pet/{petId} path:petId',
    'get /store/inventory',
    'get /store/order/{orderId} path:orderId',
    'get /user/login query:username query:password',
    'get /user/logout',
    'get /user/{username} path:username',
    'post /pet application/json',
    'post /pet/{petId} path:petId query:name query:status',
    'post /pet/{petId}/uploadImage path:petId query:additionalMetadata application/octet-stream */*',
    'post /store/order application/json',
    'post /user application/json',
    'post /user/createWithList application/json',
    'put /pet application/json',
    'put /user/{username} path:username application/json',
  ]);
  expect(paths['/user/createWithList'].post.requestBody).toEqual({
    required: true,
    content: {
      'application/json': {
        schema: { type: 'array', items: { $ref: '#/components/schemas/User' } },
      },
    },
  });
});

const json = (value) => ({
  body: JSON.stringify(value),
  headers: { 'content-type': 'application/json' },
});

test.each([
  ['POST /pet/7?name=Rex&status=sold', {}, { petId: 7, name: 'Rex', status: 'sold' }],
  [
    'POST /pet/7/uploadImage?additionalMetadata=side',
    { body: new Uint8Array([0, 255]), headers: { 'content-type': 'application/octet-stream' } },
    { petId: 7, additionalMetadata: 'side', image: [0, 255] },
  ],
  ['POST /user/createWithList', json([{ id: 1 }, { id: 2 }]), { users: [{ id: 1 }, { id: 2 }] }],
  ['PUT /user/old', json({ username: 'new' }), { username: 'old', user: { username: 'new' } }],
  ['DELETE /pet/7', { headers: { api_key: 'k' } }, { petId: 7, apiKey: 'k' }],
])('%s reaches its method', async (line, init, expected) => {
  const [method, path] = line.split(' ');
  const response = await createHandler(petstore)(
    new Request(`http://localhost${path}`, { method, ...init }),
  );
  expect(await response.json()).toEqual(expected);
});
