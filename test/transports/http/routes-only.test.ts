import { createApi, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler } from 'mcbain/http';
import { describe, expect, test, vi } from 'vitest';
import { ADAPTERS } from '../../support/servers.js';

const reached = vi.fn();
const base = () => provide().use((call, next) => reached(call.method) ?? next());
const methods = {
  show: base()
    .route('GET /items/{id}')
    .param('id', 'string')
    .example({ params: { id: 'a' }, result: 'a' })
    .callback(({ id }) => id),
  tag: base()
    .route('POST /stock/{name}/tag')
    .param('name', 'string')
    .callback((_, { call }) => call('stock.unrouted')),
  // OpenAPI cannot tell this route from that of `show`.
  deep: base()
    .route('GET /items/{+id}')
    .param('id', 'string')
    .callback(({ id }) => id),
  unrouted: provide()
    .readonly()
    .callback(() => 'sibling'),
};
const api = createApi({ name: 'Shop', topics: { stock: topic({ methods }) } });

describe.each(Object.entries(ADAPTERS))('defaultAddresses: false, on %s', async (_, start) => {
  const url = await start(api, { defaultAddresses: false });
  const post = (body) => ({
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });

  test('serves the routes, whose methods may call any sibling', async () => {
    expect(await (await fetch(`${url}/items/7`)).json()).toBe('7');
    expect(await (await fetch(`${url}/stock/a/tag`, post({}))).json()).toBe('sibling');
    expect((await fetch(`${url}/items/7`, post({}))).status).toBe(405);
  });

  test.each([
    ['/stock/show', post({ id: 'a' })],
    ['/stock/show?id=a', {}],
    ['/stock/shw', post({})],
    ['/stock/unrouted', {}],
    ['/stock/show', { method: 'OPTIONS' }],
    ['/complete.json', post({ method: 'stock.show', keys: ['id'], word: '', params: {} })],
    ['/rpc.json', post({ jsonrpc: '2.0', id: 1, method: 'stock.show' })],
    ['/mcp', post({})],
  ])('has nothing at %s, and suggests no name', async (path, init) => {
    reached.mockClear();
    const problem = await (await fetch(url + path, init)).json();
    expect(problem).toMatchObject({ status: 404, detail: expect.stringContaining('No route has') });
    expect(problem.suggestion).toBeUndefined();
    expect(reached).not.toHaveBeenCalled();
  });

  test.each([false, true])('tells the client why its call fails, with get: %s', async (get) => {
    reached.mockClear();
    for (const name of ['stock.show', 'stock.a.tag', 'items.a'])
      await expect(createClient(url).call(name, { id: 'a' }, { get })).rejects.toThrow(
        'takes no calls by name',
      );
    expect(reached).not.toHaveBeenCalled();
  });

  test('describes only what it serves', async () => {
    const read = async (path) => (await fetch(url + path)).text();
    const { paths } = JSON.parse(await read('/openapi.json'));
    expect(Object.keys(paths)).toEqual(['/items/{id}', '/stock/{name}/tag']);
    for (const path of ['/', '/openapi.json', '/manifest.json']) {
      expect(await read(path)).toContain('stock.show');
      expect(await read(path)).not.toMatch(/unrouted|mcbain call URL stock/);
    }
  });
});

test('by default, the documents have calls by name', async () => {
  for (const path of ['/', '/openapi.json']) {
    const text = await (await createHandler(api)(new Request(`http://localhost${path}`))).text();
    expect(text).toContain('unrouted');
    expect(text).toContain('mcbain call URL stock');
  }
});

test.each([{ jsonRpc: true }, { mcp: true }, { mcp: { readonly: true } }])(
  'defaultAddresses: false refuses %j',
  (options) => {
    expect(() => createHandler(api, { defaultAddresses: false, ...options })).toThrow(
      'calls methods by name',
    );
  },
);

test('defaultAddresses: false refuses an API without routes', () => {
  const topics = { stock: topic({ methods: { unrouted: methods.unrouted } }) };
  expect(() =>
    createHandler(createApi({ name: 'Shop', topics }), { defaultAddresses: false }),
  ).toThrow('leaves nothing to serve');
});
