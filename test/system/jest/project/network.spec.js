const { BadRequest } = require('mcbain');
const { createClient } = require('mcbain/client');
const { createHandler, serve } = require('mcbain/http');
const { api } = require('./api.js');

let server;
beforeAll(async () => {
  server = await serve(api, { port: 0, signals: [], jsonRpc: true, mcp: true });
});
afterAll(() => server.close());

const WAYS = {
  serve: (options) => createClient(server.url, options),
  createHandler: (options) =>
    createClient('http://localhost', {
      ...options,
      fetch: (url, init) => createHandler(api, { jsonRpc: true })(new Request(url, init)),
    }),
};

describe.each(Object.entries(WAYS))('%s', (_, connect) => {
  test.each([false, true])('answers, with batch: %s', async (batch) => {
    const client = connect({ batch });
    const [good, bad] = await Promise.all([
      client.call('t.add', { one: 1, two: 4 }),
      client.safeCall('t.add', { one: 1 }),
    ]);
    expect(good).toBe(5);
    expect(bad.error).toBeInstanceOf(BadRequest);
  });

  test('sends native values', async () => {
    const at = new Date(0);
    expect(await connect({ native: true }).call('t.echo', { at })).toEqual({
      at,
      tags: new Set(['a']),
      bytes: new Uint8Array([104, 105]),
    });
  });

  test('streams', async () => {
    const items = [];
    for await (const item of await connect().call('t.count')) items.push(item);
    expect(items).toEqual([1, 2]);
  });

  test('takes an upload', async () => {
    expect(await connect().call('t.upload', { file: new File(['hi'], 'a.txt') })).toBe('hi');
  });
});

test('answers an MCP call', async () => {
  const params = { name: 't_add', arguments: { one: 1, two: 4 } };
  const response = await fetch(`${server.url}/mcp`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'application/json, text/event-stream' },
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params }),
  });
  expect(await response.text()).toContain('"text":"5"');
});

test('serves the reference page', async () => {
  const response = await fetch(server.url, { headers: { accept: 'text/html' } });
  expect(await response.text()).toContain('<strong>two</strong>');
});
