import { createApi, provide, topic } from 'mcbain';
import { createHandler, serve } from 'mcbain/http';
import { createMcpHandler } from 'mcbain/mcp';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import conduit from '../../../examples/conduit/index.js';
import { CLIENTS, publishOnConduit, strictClient, textOf } from '../../support/mcp.js';
import { folderWith } from '../../support/projects.js';
import { ADAPTERS, raw, served } from '../../support/servers.js';

const accept = 'application/json, text/event-stream';
const LIST = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/list' });

function counter() {
  let setups = 0;
  const who = provide('who')
    .param('any', v.optional(v.unknown()))
    .callback(
      (_, { context, headers }) => `${context.setups} ${context.from} ${headers.get('x-me')}`,
    );
  const other = provide('other').callback(() => 1);
  return createApi({
    name: 'Test',
    topics: { T: topic({ methods: [who, other] }) },
    setup: () => ({ setups: ++setups }),
  });
}

describe.each(Object.entries(ADAPTERS))('%s', (_, start) => {
  test('is off unless asked for', async () => {
    const url = await start(counter());
    expect((await raw(`${url}/mcp`, { headers: { accept }, body: LIST })).text).toContain(
      'Illegal namespace mcp',
    );
  });

  test.each(Object.entries(CLIENTS))(
    'gives %s the setup, context and headers',
    async (_, connect) => {
      const context = (request) => ({ from: request.method });
      const url = await start(counter(), { mcp: { only: ['t.who'] }, context });
      expect((await raw(`${url}/t/who`)).text).toBe('"1 POST null"');
      const { call, tools, seen } = await connect({
        url: `${url}/mcp`,
        headers: { 'x-me': 'Ann' },
      });
      expect(Object.keys(tools)).toEqual(['t_who']);
      expect(textOf(await call('t_who'))).toBe('1 POST Ann');
      expect(seen.errors).toEqual([]);
    },
  );

  test('checks the Host, the Origin and the body', async () => {
    const limits = { body: 200, batch: 2 };
    const url = await start(counter(), { mcp: true, cors: ['https://app.example'], limits });
    const ask = async (headers, body = LIST, method = 'POST') =>
      (await raw(`${url}/mcp`, { headers: { accept, ...headers }, body, method })).status;
    expect(await ask({})).toBe(200);
    expect(await ask({ origin: new URL(url).origin })).toBe(200);
    expect(await ask({ origin: 'https://app.example' })).toBe(200);
    expect(await ask({ origin: 'https://other.example' })).toBe(403);
    expect(await ask({ origin: 'null' })).toBe(403);
    expect(await ask({ host: 'other.example' })).toBe(403);
    expect(await ask({ 'content-type': 'text/plain' })).toBe(415);
    expect(await ask({}, LIST.padEnd(201))).toBe(413);
    expect(await ask({}, `[${[LIST, LIST, LIST]}]`)).toBe(413);
    for (const body of ['{', '', 'null', '[]', '{"method":{}}'])
      expect(await ask({}, body)).toBe(400);
    expect(await ask({}, '', 'GET')).toBe(405);
  });
});

test('the list of tools is guarded like any description', async () => {
  const guardDocs = ({ headers }) => headers['x-me'] === 'Ann' || 'no';
  const url = `${await served(counter(), { mcp: true, guardDocs })}/mcp`;
  expect((await raw(url, { headers: { accept }, body: LIST })).status).toBe(403);
  expect((await strictClient({ url, headers: { 'x-me': 'Ann' } })).tools).toHaveProperty('t_who');
  expect(() => createHandler(counter(), { mcp: true, docs: false })).toThrow('use guardDocs');
  expect(() => createHandler(counter(), { mcp: 'yes' })).toThrow('expected an object');
});

test('a subscription does not hold up a shutdown', async () => {
  const onError = vi.fn();
  const server = await serve(counter(), {
    port: 0,
    signals: [],
    closeTimeout: 0,
    mcp: true,
    onError,
  });
  const { client } = await CLIENTS['client 2, 2026-07-28']({ url: `${server.url}/mcp` });
  await client.listen({ toolsListChanged: true });
  await server.close();
  expect(onError).not.toHaveBeenCalled(); // it would be told of a request that was cut off
});

test('arguments that nest too deeply are refused', async () => {
  const url = `${await served(counter(), { mcp: true, limits: { nesting: 3 } })}/mcp`;
  const { call } = await strictClient({ url });
  expect(textOf(await call('t_who', { any: [[[[]]]] }))).toContain('more than 3 levels');
});

test('createMcpHandler answers nothing but MCP, and blocks DNS rebinding', async () => {
  const handler = createMcpHandler(counter(), { cors: ['https://app.example'] });
  const ask = (url, method, more, body) =>
    handler(
      new Request(url, {
        method,
        body,
        headers: { accept, 'content-type': 'application/json', ...more },
      }),
    );
  expect((await ask('http://api.example/manifest.json', 'GET')).status).toBe(405);
  expect((await ask('http://api.example/t/other', 'POST', {}, '{}')).status).toBe(400);
  expect(await (await ask('http://api.example/any', 'POST', {}, LIST)).text()).toContain('t_who');
  const rebound = { origin: 'http://other.example' };
  expect((await ask('http://other.example/mcp', 'POST', rebound, LIST)).status).toBe(403);
  const asking = { origin: 'https://app.example', 'access-control-request-method': 'POST' };
  const preflight = await ask('http://api.example/mcp', 'OPTIONS', asking);
  expect(preflight.headers.get('access-control-allow-origin')).toBe('https://app.example');
  await handler.close();
});

test.each(Object.entries(CLIENTS))('%s publishes on Conduit', async (_, connect) => {
  vi.stubEnv('CONDUIT_DB', `${folderWith()}/conduit.db`);
  const url = `${await served(conduit, { mcp: true })}/mcp`;
  const open = (token) => connect({ url, headers: token && { authorization: `Token ${token}` } });
  const { refused, published } = await publishOnConduit(open, 'ann');
  expect(textOf(refused)).toMatch(/^Unauthorized/);
  expect(published.structuredContent.article).toMatchObject({
    slug: 'by-ann',
    author: { username: 'ann' },
  });
});
