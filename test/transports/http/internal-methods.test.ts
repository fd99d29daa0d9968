import { createApi } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createEndpoint } from 'mcbain/endpoint';
import { createHandler } from 'mcbain/http';
import { createMcpHandler } from 'mcbain/mcp';
import { beforeAll, describe, expect, test } from 'vitest';
import { INTERNAL_WORDS, internalApi } from '../../support/internal-api.js';
import { strictClient, textOf } from '../../support/mcp.js';
import { ADAPTERS, raw, served } from '../../support/servers.js';

const api = internalApi();
const rpc = (url, method) =>
  raw(`${url}/rpc.json`, { body: JSON.stringify({ jsonrpc: '2.0', id: 1, method }) });
const complete = (url, method) =>
  raw(`${url}/complete.json`, { body: JSON.stringify({ method, keys: ['id'] }) });
const DOCUMENTS = ['/', '/manifest.json', '/openapi.json'];

describe.each(Object.entries(ADAPTERS))('through %s', (_, start) => {
  let [url, open] = ['', ''];
  beforeAll(async () => {
    url = await start(api, { jsonRpc: true, cors: ['*'] });
    open = await start(api, { jsonRpc: true, internal: true });
  });

  test('only a sibling reaches an internal method, unless the server offers it', async () => {
    const statuses = async (base) => [
      (await raw(`${base}/t/purge`)).status,
      (await fetch(`${base}/t/purge`)).status,
      (await fetch(`${base}/purge/a`)).status,
      (await complete(base, 't.purge')).status,
      JSON.parse((await rpc(base, 't.purge')).text).error?.code,
    ];
    expect(await statuses(url)).toEqual([404, 404, 404, 404, -32601]);
    await expect(createClient(url).call('t.purge', {}, { get: true })).rejects.toMatchObject({
      status: 404,
    });
    expect(await statuses(open)).toEqual([200, 200, 200, 200, undefined]);
    await expect(createClient(url, { batch: true }).call('t.purge')).rejects.toMatchObject({
      status: 404,
    });
    expect(await (await fetch(`${url}/things/1`)).json()).toBe('wiped');
  });

  test('no 405, Allow or preflight gives it away', async () => {
    const shared = await fetch(`${url}/things/1`, { method: 'DELETE' });
    expect([shared.status, shared.headers.get('allow')]).toEqual([405, 'GET, HEAD']);
    for (const path of ['/t/purge', '/purge/a'])
      expect((await fetch(url + path, { method: 'PUT' })).status).toBe(404);
    const headers = { origin: 'https://a.example', 'access-control-request-method': 'DELETE' };
    const preflight = await fetch(`${url}/things/1`, { method: 'OPTIONS', headers });
    expect(preflight.headers.get('access-control-allow-methods')).toBe('GET, POST');
  });

  test('no suggestion names it', async () => {
    const answers = (base) =>
      Promise.all([
        raw(`${base}/t/purg`),
        raw(`${base}/vaul/x`),
        rpc(base, 't.purg'),
        complete(base, 't.purg'),
      ]);
    for (const { text } of await answers(url)) expect(text).not.toMatch(INTERNAL_WORDS);
    for (const { text } of await answers(open)) expect(text).toMatch(INTERNAL_WORDS);
  });

  test.each(DOCUMENTS)('%s does not show it, in any language', async (path) => {
    for (const language of ['en', 'fr']) {
      const read = async (base) =>
        (await fetch(base + path, { headers: { 'accept-language': language } })).text();
      expect(await read(url)).not.toMatch(INTERNAL_WORDS);
      expect(await read(open)).toMatch(/purge/);
    }
  });
});

test("a secret in the path of an internal route stays out of observers' events", async () => {
  const events = [];
  const observers = [{ end: ({ method, error }) => events.push([method, error.message]) }];
  const url = await served(createApi({ name: 'Test', topics: { In: api }, observers }));
  await fetch(`${url}/purge/hunter2`);
  expect(events).toHaveLength(1);
  expect(JSON.stringify(events)).not.toContain('hunter2');
});

describe('MCP', () => {
  const toolsAt = async (url, fetch?) =>
    Object.keys((await strictClient({ url: `${url}/mcp`, fetch })).tools).sort();
  const ALL = ['t_purge', 't_show', 'vault_rotate'];

  test.each([
    [{ mcp: true }, ['t_show']],
    [{ mcp: true, internal: true }, ALL],
    [{ mcp: { internal: false }, internal: true }, ['t_show']],
  ])('a server with %j has the tools %j', async (options, tools) => {
    expect(await toolsAt(await served(api, options))).toEqual(tools);
  });

  test.each([
    [{}, ['t_show']],
    [{ internal: true }, ALL],
  ])('a handler with %j has the tools %j', async (options, tools) => {
    const handler = createMcpHandler(api, options);
    const fetch = (url, init) => handler(new Request(url, init));
    expect(await toolsAt('http://localhost', fetch)).toEqual(tools);
  });

  test.each([{}, { internal: true }])('search, manuals and call lack it, with %j', async (own) => {
    const url = await served(api, { ...own, mcp: { search: true, internal: false } });
    const { call, client } = await strictClient({ url: `${url}/mcp` });
    const { resources } = await client.listResources();
    const shown = await Promise.all([
      call('search', { query: 'data' }),
      call('describe', {}),
      call('describe', { name: 't' }),
      call('describe', { name: 't.purg' }),
      call('call', { method: 't.purg' }),
      ...resources.map(({ uri }) => client.readResource({ uri })),
    ]);
    expect(JSON.stringify([resources, shown])).not.toMatch(INTERNAL_WORDS);
    expect(textOf(await call('call', { method: 't.purge' }))).toMatch(/^NotFound/);
  });
});

test.each([
  [{ internal: 'yes' }, 'internal must be'],
  [{ mcp: { internal: true } }, 'mcp.internal needs internal: true'],
])('%j is refused', (options, message) => {
  expect(() => createHandler(api, options)).toThrow(message);
});

test.each(['t.purge', 'vault'])('only is refused if it lists %s, and internal is off', (name) => {
  const options = { transport: 'queue', only: ['t', name] };
  expect(() => createEndpoint(api, options)).toThrow(`only lists ${name}, which is internal`);
  expect(() => createEndpoint(api, { ...options, internal: true })).not.toThrow();
});
